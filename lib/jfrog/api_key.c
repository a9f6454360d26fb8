/* The API key. An admin cannot read whether there is one, so it is always revoked. */
#include "jfrog/kinds.h"

#include "base/name.h"
#include "jfrog/users.h"

#include <string.h>

#define KEY_ITEM "API key"

void api_key_assume(struct person *person)
{
	if (person->account.login)
		person_sees(person, KIND_API_KEY, KEY_ITEM, NULL)->blind = true;
}

/* The legacy API may read even an encoded + as a space: dave+ci would lose "dave ci" their key. */
void api_key_check_names(struct site *site, const struct people *people)
{
	AUTO_CALLS struct calls calls = { 0 };

	for (size_t i = 0; i < people->count && site->api != API_LEGACY; i++)
		if (strchr(people->items[i]->name, '+') &&
		    person_has_removable(people->items[i], KIND_API_KEY) && site->legacy_tokens != SUPPORT_NO)
			calls_add(&calls, site, "GET", "/artifactory/api/security/users/{}",
			          people->items[i]->name)
				->person = people->items[i];
	calls_run(site, &calls, NULL);
	for (size_t i = 0; i < calls.count; i++) {
		struct call *call = calls.items[i];
		struct item *item = person_find(call->person, KIND_API_KEY, KEY_ITEM, NULL);

		if (name_equal(users_login_in(call_json(call)), call->person->name))
			continue;
		item_give_up(item);
		if (call->problem.kind == ERROR_TRANSIENT)
			problem_add(&item->failure, &call->problem);
		else
			problem_set(&item->failure, ERROR_REFUSED,
			            "this site reads the + in the name as a space: set "
			            "artifactory.security.api.plus.insteadof.space to false");
	}
}

void api_key_queue(struct site *site, struct person *person, struct item *item, struct calls *calls)
{
	/* With an empty name this would revoke the caller's own key; logins are never empty. */
	struct call *call =
		calls_add(calls, site, "DELETE", "/artifactory/api/security/apiKey/{}", person->name);

	call->person = person;
	call->item = item;
}

/* What JFrog answers for someone without a key is not known: any of 200, 400 and 404 is plausible. */
bool api_key_is_gone(struct site *site, const struct call *call)
{
	if (!call->problem.kind)
		return true;
	if (!call_is_unsupported(call) && call->request.status != 400)
		return false;
	call->item->harmless = true; /* so it is not reported as revoked */
	if (site->legacy_tokens == SUPPORT_NO)
		strings_add_once(&site->notes, "this site has no API for API keys");
	else
		strings_printf(&call->person->notes, "taken to have no API key, as its revocation gave %ld",
		               call->request.status);
	return true;
}
