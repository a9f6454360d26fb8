"""Before any answer is believed, the site must be JFrog and the caller an admin."""

import pytest

from checks import DIALECTS, changes_nothing, fails, kinds, notes, offboards
from sandbox import PROFILES, Response
from sandbox.tokens import ADMIN_SCOPE, READER_SCOPE, SCIM_SCOPE, USER_SCOPE


def refused(product, sandbox):
    """Neither a person with access nor a name without any is called done. Returns what is said."""
    for name in "alice", "nobody":
        result = fails(product, sandbox, name)
        assert product.run("verify", name).code in (1, 2, 75)
    assert product.run("doctor").code in (1, 2, 75)
    return result.output


@pytest.mark.parametrize("profile", PROFILES)
def test_a_token_that_is_not_an_admins(sandbox, product):
    product.add_site(sandbox, token=sandbox.site.add_token("bob").value)
    assert "admin" in refused(product, sandbox)
    assert sandbox.writes() == []


@pytest.mark.parametrize("scope", [READER_SCOPE, SCIM_SCOPE, f"{USER_SCOPE} {READER_SCOPE}"])
@pytest.mark.parametrize("reference", [False, True])
def test_a_token_that_can_read_users_but_is_no_admins(sandbox, product, scope, reference):
    product.add_site(sandbox, token=sandbox.site.add_token("bob", scope=scope, reference=reference).value)
    assert "admin" in refused(product, sandbox)


def test_a_reader_token_on_a_site_with_few_admin_calls(make_sandbox, make_product):
    sandbox = make_sandbox(legacy=False, v2_permissions=False, oidc=False, iam=False, scim=False)
    product = make_product(sandbox, token=sandbox.site.add_token("bob", scope=READER_SCOPE).value)
    refused(product, sandbox)


def test_an_admins_identity_token_is_enough(sandbox, product):
    product.add_site(sandbox, token=sandbox.site.add_token(sandbox.user, reference=True).value)
    offboards(product, sandbox)


def test_an_admin_token_of_a_name_without_an_account_is_enough(sandbox, product):
    product.add_site(sandbox, token=sandbox.site.add_token("transient", scope=ADMIN_SCOPE).value)
    offboards(product, sandbox)
    changes_nothing(product, sandbox, "apply", "transient", expect=3)


@pytest.mark.parametrize("profile", DIALECTS)
def test_an_expired_token(sandbox, product):
    product.add_site(sandbox, token=sandbox.site.add_token(sandbox.user, -1, scope=ADMIN_SCOPE).value)
    assert "expired" in refused(product, sandbox)


def test_a_token_that_access_refuses_does_not_settle_for_the_legacy_api(sandbox, product):
    token = sandbox.site.add_token(sandbox.user, scope=ADMIN_SCOPE, legacy=True)
    product.add_site(sandbox, token=token.value)
    assert "audience" in refused(product, sandbox)


def test_a_token_revoked_during_the_run(sandbox, product):
    own = sandbox.site.tokens.with_value(sandbox.token)
    sandbox.before("GET", "/permissions/.", lambda _: sandbox.site.tokens.remove(own), times=1)
    result = product.json("apply", "alice")
    assert result.code in (1, 75) and result.one["outcome"] in ("incomplete", "retrying")


@pytest.mark.parametrize("profile", ["v1", "v1-no-token-list", "legacy"])
def test_a_password_works_where_the_site_takes_one(sandbox, make_product):
    product = make_product(sandbox, token_file=None, user=sandbox.user)
    product.set("site main", password_file=product.secret("password", sandbox.password))
    offboards(product, sandbox)


def test_a_password_does_not_settle_for_the_legacy_api_where_access_wants_a_token(sandbox, make_product):
    product = make_product(sandbox, token_file=None, user=sandbox.user)
    product.set("site main", password_file=product.secret("password", sandbox.password))
    assert "token" in refused(product, sandbox)


@pytest.mark.parametrize("profile", ["legacy"])
def test_a_wrong_password_is_not_tried_until_the_account_locks(sandbox, make_product):
    product = make_product(sandbox, token_file=None, user=sandbox.user)
    product.set("site main", password_file=product.secret("password", "not-the-password"))
    fails(product, sandbox)
    assert sandbox.site.failed_logins <= 2


def test_a_wrong_url(sandbox, product):
    product.set("site main", url=sandbox.url + "/elsewhere")
    assert "url" in refused(product, sandbox).lower()


@pytest.mark.parametrize("answer", [Response.error(200, "Sign in", "html"), Response.error(404, shape="html"),
                                    Response.of({}), Response.of([]), Response(200), Response(204)],
                         ids=["html", "html-404", "object", "array", "empty", "204"])
def test_a_server_that_gives_one_answer_to_everything(sandbox, product, answer):
    sandbox.fail(".*", "", answer)
    refused(product, sandbox)


def test_a_redirect_to_a_page_is_not_followed(sandbox, product):
    sandbox.quirks.inactive_tenant = True
    assert "reactivate" in refused(product, sandbox)
    assert sandbox.requests(path="reactivate") == []


@pytest.mark.parametrize("profile", DIALECTS)
@pytest.mark.parametrize("shape", ["html", "empty", "access"])
def test_a_404_for_an_account_that_the_site_lists_is_not_believed(sandbox, product, shape):
    sandbox.fail(".*", "/[uU]sers/alice$", Response.error(404, shape=shape))
    fails(product, sandbox)


def test_an_answer_about_someone_else_is_not_acted_on(sandbox, product):
    sandbox.fail("GET", "/v2/users/alice$", Response.of({"username": "bob", "groups": ["developers"]}))
    fails(product, sandbox)


@pytest.mark.parametrize("failure", [500, 403])
def test_a_failing_v2_api_is_not_taken_for_a_legacy_site(sandbox, product, failure):
    product.set("site main", retries=0)
    sandbox.fail(".*", "^/access/", failure)
    fails(product, sandbox)


@pytest.mark.parametrize("profile", ["legacy"])
def test_an_unlicensed_site(sandbox, product):
    sandbox.quirks.legacy_unlicensed = True
    assert "Artifactory Pro" in refused(product, sandbox)


@pytest.mark.parametrize("profile, api", [("v2-scim", "v2"), ("v1", "v1"), ("legacy", "legacy")])
def test_the_dialect_can_be_named(sandbox, product, api):
    product.set("site main", api=api)
    offboards(product, sandbox)


@pytest.mark.parametrize("profile, api", [("legacy", "v2"), ("v2-scim", "v1"), ("v1", "legacy")])
def test_the_wrong_dialect_is_an_error(sandbox, product, api):
    product.set("site main", api=api)
    refused(product, sandbox)


@pytest.mark.parametrize("suffix", ["/", "/artifactory", "/artifactory/", "/ui/"])
def test_a_url_as_people_copy_it(sandbox, product, suffix):
    product.set("site main", url=sandbox.url + suffix)
    offboards(product, sandbox)


@pytest.mark.parametrize("shape", ["access", "artifactory", "oauth", "scim", "html"])
def test_each_shape_of_error_becomes_a_sentence(sandbox, product, shape):
    sandbox.fail("PUT", "/permissions/", Response.error(400, "Closed for stocktaking", shape))
    said = product.run("apply", "alice", expect=1).output
    assert "400" in said and "{" not in said and "<" not in said
    assert ("HTML" if shape == "html" else "Closed for stocktaking") in said


def test_a_servers_words_cannot_drive_the_terminal_or_echo_the_token(sandbox, product):
    sandbox.fail("PUT", "/permissions/", Response.error(400, f"\x1b[2J\x9b2J bad token {sandbox.token}"))
    said = product.run("apply", "alice", "--verbose", expect=1).output
    assert "\x1b" not in said and "\x9b" not in said and sandbox.token[:100] not in said


@pytest.mark.parametrize("shape", ["html", "empty", "artifactory"])
def test_a_new_site_reached_past_its_router_is_not_taken_for_a_legacy_one(sandbox, product, shape):
    sandbox.fail(".*", "^/access/", Response.error(404, shape=shape))
    assert "8082" in refused(product, sandbox)


def test_a_new_site_whose_access_service_denies_the_api_is_cut_with_a_warning(make_sandbox, make_product):
    sandbox = make_sandbox("legacy", version="7.77.3", not_found_body="access")
    sandbox.fail(".*", "^/access/", Response.error(404, shape="access"))
    product = make_product(sandbox)
    assert "may be hidden" in product.run("doctor", "--quiet").stdout
    line = offboards(product, sandbox)
    assert line["outcome"] == "locked-down" and "may be hidden" in notes(line)

    product.set("site main", api="legacy")
    assert "may be hidden" not in notes(offboards(product, sandbox, "bob"))


@pytest.mark.parametrize("shape", ["html", "access"])
def test_a_site_old_enough_for_the_legacy_api_may_still_owe_a_second_token_list(make_sandbox, make_product,
                                                                                shape):
    sandbox = make_sandbox(version="7.41.7", token_lists_differ=True, projects=False, iam=False)
    sandbox.fail(".*", "^/access/", Response.error(404, shape=shape))
    assert "tokens" in kinds(fails(make_product(sandbox), sandbox).one["remaining"])


@pytest.mark.parametrize("reference", [False, True])
def test_an_auditor_who_can_read_every_account_is_no_admin(make_sandbox, make_product, reference):
    sandbox = make_sandbox(auditors_read_users=True, legacy=False, v2_permissions=False, iam=False)
    sandbox.site.users["bob"].flags["platform_auditor"] = True
    product = make_product(sandbox, token=sandbox.site.add_token("bob", reference=reference).value)
    assert "not an admin's" in refused(product, sandbox)


def test_an_admin_through_a_group_is_admin_enough(sandbox, product):
    sandbox.site.users["bob"].groups.add("platform-admins")
    product.add_site(sandbox, token=sandbox.site.add_token("bob").value)
    offboards(product, sandbox)
