"""Permissions and projects: shared objects, from which only the leaver is taken."""

import pytest

from checks import describe, fails, kinds, leaves, offboards, set_quirks
from sandbox import Fault, Response, add_crowd

both_apis = pytest.mark.parametrize("profile", ["v2-scim", "legacy"])


@both_apis
def test_every_type_of_resource_and_any_spelling_of_her_name(sandbox, product):
    sandbox.site.grant("bundles", "alice", resource="release_bundle")
    sandbox.site.grant("imported", "Alice")
    if sandbox.quirks.v2_permissions:
        sandbox.site.grant("edges", "alice", resource="destination")
        sandbox.site.grant("edges", "alice", resource="not_invented_yet")
    offboards(product, sandbox)


@both_apis
def test_a_group_with_her_name_keeps_its_grant(sandbox, product):
    sandbox.site.add_group("alice")
    sandbox.site.grant("libs-release", "alice", to="groups")
    offboards(product, sandbox)


@both_apis
def test_fields_that_we_do_not_know_are_kept(sandbox, product):
    sandbox.site.permissions["libs-release"]["artifact"]["conditions"] = {"mfa": True, "weight": 0.1,
                                                                          "by": None}
    offboards(product, sandbox)


@both_apis
def test_a_permission_is_rewritten_once_for_a_batch_and_only_if_it_names_a_leaver(sandbox, product):
    product.run("apply", "alice", "carol", "malice", expect=0)
    paths = [request.path for request in sandbox.requests("PUT|PATCH|POST|DELETE", "/permissions")]
    assert paths and len(paths) == len(set(paths))
    assert all("libs-release" in path for path in paths)


@both_apis
def test_an_administrators_edit_between_survey_and_write_is_kept(sandbox, product):
    def edit(_):
        sandbox.site.grant("libs-release", "bob", ["MANAGE"])
        del sandbox.site.permissions["libs-release"]["artifact"]["actions"]["users"]["malice"]
    sandbox.after("GET", "/permissions/libs-release$", edit, times=1)
    product.run("apply", "alice", expect=0)
    users = sandbox.site.permissions["libs-release"]["artifact"]["actions"]["users"]
    assert users["bob"] == ["MANAGE"] and "malice" not in users and "alice" not in users


@both_apis
@pytest.mark.parametrize("fault", [Fault.THROTTLED, Fault.UNAVAILABLE, Fault.RESET], ids=str)
def test_a_rewrite_is_not_retried_from_a_stale_read(sandbox, product, fault):
    def edit_and_fail(_):
        for resource in "artifact", "build":
            sandbox.site.grant("libs-release", "bob", ["MANAGE"], resource=resource)
        sandbox.fail("PUT", "/permissions/libs-release", fault, times=int(sandbox.quirks.v2_permissions))
        return fault
    sandbox.before("PUT", "/permissions/libs-release", edit_and_fail, times=1)
    product.run("apply", "alice", expect=0)
    assert sandbox.access_left("alice") == {}
    for resource in sandbox.site.permissions["libs-release"].values():
        assert resource["actions"]["users"]["bob"] == ["MANAGE"]


@both_apis
def test_a_permission_deleted_during_the_run_is_not_created_again(sandbox, product):
    sandbox.after("GET", "/permissions/libs-release$",
                  lambda _: sandbox.site.permissions.pop("libs-release"), times=1)
    product.run("apply", "alice", expect=0)
    assert "libs-release" not in sandbox.site.permissions


@both_apis
def test_a_permission_that_names_only_her_keeps_its_targets(sandbox, product):
    sandbox.site.grant("personal", "alice")
    offboards(product, sandbox)


@both_apis
def test_a_site_that_refuses_a_permission_naming_nobody(sandbox, product):
    sandbox.quirks.permission_needs_principal = True
    sandbox.site.grant("personal", "alice")
    leaves(product, sandbox, "permissions")
    assert sandbox.access_of("alice")["permissions"] == ["personal/artifact"]


@both_apis
def test_a_permission_that_cannot_be_edited(sandbox, product):
    sandbox.site.read_only_permissions.add("libs-release")
    assert "libs-release" in str(leaves(product, sandbox, "permissions")["remaining"])


@pytest.mark.parametrize("kind, method, path", [("permissions", "PUT", "/permissions/"),
                                                ("projects", "DELETE", "/projects/")])
def test_a_removal_that_only_claims_to_work(sandbox, product, kind, method, path):
    sandbox.fail(method, path, Fault.IGNORED)
    leaves(product, sandbox, kind)


@pytest.mark.parametrize("kind, path", [
    ("permissions", "/permissions$"), ("permissions", "/permissions/libs-release$"),
    ("projects", "/projects$"), ("projects", "/projects/payments/users")])
@pytest.mark.parametrize("answer", [403, 500, Response.error(200, shape="html"), Response.of({"other": 1}),
                                    Response.error(404, shape="html")],
                         ids=["403", "500", "html", "wrong-shape", "proxy-404"])
def test_what_cannot_be_read_is_not_called_clean(sandbox, product, kind, path, answer):
    product.set("site main", retries=0)
    sandbox.fail("GET", path, answer)
    leaves(product, sandbox, kind)


@pytest.mark.parametrize("kind, path", [("permissions", "/permissions/libs-release$"),
                                        ("projects", "/projects/payments/users")])
def test_a_removal_that_cannot_be_read_back_is_not_verified(sandbox, product, kind, path):
    product.set("site main", retries=0)
    sandbox.after("PUT|DELETE", f"/{kind}/", lambda _: sandbox.fail("GET", path, 500), times=1)
    assert kind in kinds(fails(product, sandbox).one["remaining"])


@pytest.mark.parametrize("quirks", [{"project_members": "array"}, {"project_groups_key": "groups"},
                                    {"permission_user_filter": True}, {"v2_permissions": False}],
                         ids=describe)
def test_sites_that_shape_these_in_their_own_way(sandbox, product, quirks):
    set_quirks(sandbox, quirks)
    offboards(product, sandbox)


def test_a_site_without_projects(sandbox, product):
    sandbox.quirks.projects = False
    sandbox.site.projects.clear()
    offboards(product, sandbox)


def test_grants_that_outlived_a_deleted_account_are_removed(sandbox, product):
    sandbox.quirks.delete_clears_access = False
    sandbox.site.delete_user("alice")
    product.run("verify", "alice", expect=1)
    assert product.json("apply", "alice", expect=3).one["outcome"] == "no-account"
    assert sandbox.access_of("alice") == {}


@pytest.mark.parametrize("profile, quirks", [
    *(("v2-scim", {"cursor_end": end, "cursor_inclusive": inclusive})
      for end in ("absent", "null", "empty", "repeated") for inclusive in (False, True)),
    ("v1", {"v1_paging": True}), ("v1", {"v1_paging": False})], ids=describe)
def test_paging_reaches_the_last_entry_and_ends(sandbox, product, quirks):
    set_quirks(sandbox, {"page_cap": 3, **quirks})
    last = add_crowd(sandbox.site, 10, permissions=10)[-1]
    if sandbox.quirks.has_permissions:
        for number in range(4):
            sandbox.site.grant(f"z &+={number}", last)
    offboards(product, sandbox, f"{last}@example.com", login=last)


def test_a_list_that_never_gets_past_its_first_page_is_not_called_complete(sandbox, product):
    set_quirks(sandbox, {"page_cap": 2, "cursor_ignored": True})
    leaves(product, sandbox, "permissions")


def test_a_later_page_that_fails(sandbox, product):
    sandbox.quirks.page_cap = 2
    sandbox.before("GET", "/permissions$", lambda request: "cursor" in request.query and Response.error(404))
    leaves(product, sandbox, "permissions")
