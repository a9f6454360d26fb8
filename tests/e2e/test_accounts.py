"""The ladder of ways to disable an account, and the rules that sites put on editing one."""

import pytest

from checks import DIALECTS, describe, fails, kinds, leaves, notes, offboards, set_quirks
from sandbox import Fault, add_crowd
from sandbox.tokens import SCIM_SCOPE

SCIM = "/scim/v2/"


@pytest.mark.parametrize("profile, quirks", [
    ("v2", {"patch_status": "rejected"}), ("v2", {"patch_status": "honoured"}),
    ("v2", {"v1_users": True}), ("v2", {"v1_users": True, "patch_status": "rejected"}),
    ("v2", {"v1_users_internal": True}),
    *(("v2", {"scim_unlicensed_status": status}) for status in (400, 401, 403, 501)),
    ("v2-scim", {"scim_foreign_user_status": 404, "patch_status": "honoured"}),
    ("v2-scim", {"scim_needs_own_token": True, "patch_status": "honoured"}),
    ("v2-scim", {"status_hides_disabled": True}), ("v2-scim", {"update_reenables": True}),
    ("v2-scim", {"disabled_users_frozen": True}), ("v2-scim", {"patch_needs_password": True}),
    ("v2-scim", {"v2_admin_rules": False}), ("v2-scim", {"read_status": 201}),
    ("v2-scim", {"null_groups": True}), ("v2-scim", {"sparse_users": True}),
    ("v2-scim", {"never_logged_in": "1970-01-01T00:00:00.000Z"}),
    ("v2-scim", {"leaving_foreign_group_rejected": True}), ("v2-scim", {"access_plus_is_space": True}),
    ("v2-scim", {"not_found_body": "artifactory"}), ("v2-scim", {"not_found_body": "empty"}),
    ("v2-scim", {"saas": True}),
    ("v1", {"v1_patch_status": "ignored"}), ("v1", {"v1_patch_status": "rejected"}),
    ("v1", {"disabled_users_frozen": True}), ("v1", {"update_reenables": True}),
    ("v1", {"null_groups": True}),
    ("legacy", {"legacy_post_resets": False}), ("legacy", {"legacy_shows_status": True}),
    ("legacy", {"legacy_create_rejected": True})], ids=describe)
def test_sites_that_treat_accounts_in_their_own_way(sandbox, product, quirks):
    set_quirks(sandbox, quirks)
    sandbox.site.users["alice"].groups.add("platform-admins")
    offboards(product, sandbox)
    product.run("verify", "alice", expect=0)


@pytest.mark.parametrize("quirks", [{"legacy": False}, {"legacy_unlicensed": True}], ids=describe)
def test_a_v2_site_whose_legacy_api_is_off(sandbox, product, quirks):
    set_quirks(sandbox, quirks)
    sandbox.site.users["alice"].api_key = False
    offboards(product, sandbox)


@pytest.mark.parametrize("status", [400, 404])
def test_scim_refusing_one_user_is_still_tried_for_the_next(sandbox, product, status):
    sandbox.quirks.scim_foreign_user_status = status
    names = add_crowd(sandbox.site, 40)
    sandbox.site.users[names[-1]].realm = "scim"
    outcomes = product.json("apply", *names, expect=0).outcomes
    assert outcomes == {**dict.fromkeys(names, "locked-down"), names[-1]: "offboarded"}
    assert sandbox.access_of(names[0]) == {"account": ["enabled"]}
    assert sandbox.access_of(names[-1]) == {}


def test_scim_can_have_a_token_of_its_own(sandbox, product):
    sandbox.quirks.scim_needs_own_token = True
    token = sandbox.site.add_token("scim", scope=SCIM_SCOPE).value
    product.set("site main", scim_token_file=product.secret("scim.token", token))
    offboards(product, sandbox)


def test_a_dead_scim_token_is_not_taken_for_a_site_without_scim(sandbox, product):
    product.set("site main", scim_token_file=product.secret("scim.token", "no-longer-valid"))
    leaves(product, sandbox, "account")


@pytest.mark.parametrize("failure", [503, 429, Fault.RESET], ids=str)
def test_a_passing_scim_failure_is_not_taken_for_a_site_without_scim(sandbox, product, failure):
    product.set("site main", retries=0)
    sandbox.fail(".*", SCIM, failure)
    leaves(product, sandbox, "account")
    sandbox.heal()
    assert product.json("work", "--now", expect=0).one["outcome"] == "offboarded"
    assert sandbox.access_of("alice") == {}


def test_scim_that_only_claims_to_disable_never_gives_offboarded(sandbox, product):
    sandbox.fail("PATCH|PUT", SCIM, Fault.IGNORED)
    assert product.json("apply", "alice").one["outcome"] in ("locked-down", "incomplete")
    assert sandbox.access_of("alice") == {"account": ["enabled"]}


@pytest.mark.parametrize("profile", ["v2"])
def test_what_a_site_cannot_do_is_not_tried_for_everyone(sandbox, product):
    names = add_crowd(sandbox.site, 100)
    product.run("apply", *names, expect=0)
    assert len(sandbox.requests(path=SCIM)) + len(sandbox.requests(path="/v1/users")) < 50


@pytest.mark.parametrize("profile", ["v2"])
def test_a_lock_down_that_does_not_hold_is_a_failure(sandbox, product):
    sandbox.site.users["alice"].flags["watch_manager"] = False
    sandbox.fail("PATCH", "/users/alice$", Fault.IGNORED)
    leaves(product, sandbox, "account")


def test_a_role_flag_that_stays_is_a_failure(sandbox, product):
    sandbox.fail("PATCH", "/v2/users/alice$", Fault.IGNORED)
    leaves(product, sandbox, "flags")


def test_one_group_that_cannot_be_left_does_not_keep_her_in_the_others(sandbox, product):
    sandbox.quirks.ldap_groups_fixed = True
    sandbox.site.groups["developers"].realm = "ldap"
    leaves(product, sandbox, "groups")
    assert sandbox.access_of("alice")["groups"] == ["developers"]


@pytest.mark.parametrize("profile", ["legacy"])
def test_a_legacy_site_whose_groups_are_read_only(sandbox, product):
    sandbox.quirks.legacy_groups_read_only = True
    leaves(product, sandbox, "groups")


def test_a_group_deleted_during_the_run(sandbox, product):
    def delete_group(_):
        for user in sandbox.site.users.values():
            user.groups.discard("developers")
        del sandbox.site.groups["developers"]
    sandbox.before("PATCH", "/users/alice/groups", delete_group, times=1)
    product.run("apply", "alice", expect=0)
    assert sandbox.access_of("alice") == {}


@pytest.mark.parametrize("profile", DIALECTS)
def test_a_group_that_a_login_brings_back_during_the_run(sandbox, product):
    sandbox.before("GET", "/projects/.|/permissions/.",
                   lambda _: sandbox.site.users["alice"].groups.add("developers"), times=1)
    offboards(product, sandbox)


@pytest.mark.parametrize("profile", DIALECTS)
def test_no_group_is_ever_written(sandbox, product):
    offboards(product, sandbox)
    assert sandbox.requests("PUT|POST|DELETE", "/groups/") == []


@pytest.mark.parametrize("profile", DIALECTS)
def test_an_account_deleted_during_the_run_is_not_created_again(sandbox, product):
    sandbox.before("PUT|POST|PATCH|DELETE", "", lambda _: sandbox.site.delete_user("alice"), times=1)
    product.run("apply", "alice")
    assert "alice" not in sandbox.site.users
    assert sandbox.access_of("alice") == {}


def test_the_last_admin_is_reported_as_left(sandbox, product):
    for name in "admin", sandbox.user:
        sandbox.site.users[name].flags["admin"] = False
    sandbox.site.users["alice"].flags["admin"] = True
    assert "flags" in kinds(fails(product, sandbox).one["remaining"])
    assert set(sandbox.access_of("alice")) == {"flags"}


@pytest.mark.parametrize("failure", [Fault.IGNORED, 403], ids=str)
def test_an_iam_binding_that_stays(sandbox, product, failure):
    sandbox.fail("DELETE", "/iam_role/", failure)
    leaves(product, sandbox, "iam")


def test_an_iam_binding_that_cannot_be_read(sandbox, product):
    product.set("site main", retries=0)
    sandbox.fail(".*", "/iam_role/", 500)
    leaves(product, sandbox, "iam")


@pytest.mark.parametrize("profile", ["v2", "legacy"])
@pytest.mark.parametrize("realm", ["ldap", "saml"])
def test_a_lock_down_says_that_it_does_not_stop_a_directory_login(sandbox, product, realm):
    sandbox.site.users["alice"].realm = realm
    assert realm in notes(offboards(product, sandbox)).lower()


def test_a_change_of_groups_that_only_claims_to_work(sandbox, product):
    sandbox.fail("PATCH", "/groups", Fault.IGNORED)
    leaves(product, sandbox, "groups")


def test_admin_rights_that_no_flag_or_group_explains_are_access_left(sandbox, product):
    is_admin = sandbox.site.is_admin
    sandbox.site.is_admin = lambda user: user.name == "alice" or is_admin(user)
    assert "admin" in str(fails(product, sandbox).one["remaining"])
    assert sandbox.access_of("alice") == {}
    product.run("verify", "alice", expect=1)
