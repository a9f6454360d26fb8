"""Offboarding removes all of one person's access and nothing of anyone else's, on every kind of site."""

import pytest

from checks import DIALECTS, changes_nothing, fails, kinds, notes, offboards, success_on
from sandbox import PROFILES
from sandbox.state import ROLE_FLAGS

every_profile = pytest.mark.parametrize("profile", PROFILES)
every_dialect = pytest.mark.parametrize("profile", DIALECTS)


@every_profile
def test_nothing_is_left_and_nobody_else_changes(sandbox, product):
    had = set(sandbox.access_of("alice"))
    line = offboards(product, sandbox)
    assert kinds(line["steps"]) >= had
    assert line["site"] == "main"


@every_profile
def test_password_ui_and_profile_are_switched_off_whether_or_not_the_site_can_disable(sandbox, product):
    offboards(product, sandbox)
    flags = sandbox.site.users["alice"].flags
    assert flags["internal_password_disabled"] and flags["disable_ui_access"]
    assert not flags["profile_updatable"]


@every_profile
def test_a_second_run_changes_nothing(sandbox, product):
    offboards(product, sandbox)
    finished = sandbox.snapshot()
    assert product.json("apply", "alice", expect=0).one["outcome"] == success_on(sandbox)
    assert sandbox.snapshot() == finished


@every_profile
@pytest.mark.parametrize("own_flag", [False, True])
def test_a_member_of_an_admin_group(sandbox, product, own_flag):
    sandbox.site.users["alice"].groups.add("platform-admins")
    sandbox.site.users["alice"].flags["admin"] = own_flag
    offboards(product, sandbox)


@every_dialect
def test_an_admin(sandbox, product):
    sandbox.site.users["alice"].flags["admin"] = True
    offboards(product, sandbox)


def test_every_role_flag_is_cleared(sandbox, product):
    sandbox.site.users["alice"].flags.update(dict.fromkeys(ROLE_FLAGS, True))
    offboards(product, sandbox)


@pytest.mark.parametrize("status", ["invited", "locked", "disabled"])
def test_an_account_in_any_state_is_emptied_and_disabled(sandbox, product, status):
    sandbox.site.users["alice"].status = status
    offboards(product, sandbox)


@every_dialect
def test_an_account_with_no_email_groups_or_tokens(sandbox, product):
    sandbox.quirks.sparse_users = True
    sandbox.site.add_user("dave")
    offboards(product, sandbox, "dave")


@pytest.mark.parametrize("profile", ["v2", "legacy"])
def test_a_site_that_cannot_disable_gives_a_warning_or_on_request_a_failure(sandbox, product):
    assert "locked" in product.run("apply", "alice", expect=0).output
    product.set("policy", require_disabled=True)
    assert product.json("apply", "bob", expect=1).one["outcome"] == "locked-down"
    assert sandbox.access_of("bob") == {"account": ["enabled"]}
    product.run("verify", "bob", expect=1)


@every_profile
def test_several_people_at_once(sandbox, product):
    names = ["alice", "bob", "carol"]
    others = sandbox.snapshot(without=names)
    assert product.json("apply", *names, expect=0).outcomes == dict.fromkeys(names, success_on(sandbox))
    assert [sandbox.access_left(name) for name in names] == [{}] * 3
    assert sandbox.snapshot(without=names) == others


def test_one_persons_failure_does_not_stop_the_others(sandbox, product):
    sandbox.site.add_token("bob", 4 * 3600, revocable=False)
    outcomes = product.json("apply", "admin", "bob", "nobody", "carol", expect=1).outcomes
    assert (outcomes["bob"], outcomes["carol"]) == ("incomplete", "offboarded")
    assert outcomes["nobody"] == "no-account"
    assert sandbox.access_of("carol") == {}


def test_one_person_named_in_several_ways(sandbox, product):
    result = product.json("apply", "bob", "BOB", "bob@example.com", expect=0)
    assert {(line["username"], line["outcome"]) for line in result.lines} == {("bob", "offboarded")}
    assert sandbox.access_of("bob") == {}


def test_names_come_from_standard_input(sandbox, product):
    product.run("apply", "--from", "-", stdin=b"\xef\xbb\xbfalice\r\n\r\n bob \r\n", expect=0)
    assert sandbox.access_of("alice") == sandbox.access_of("bob") == {}


def test_every_site_is_offboarded(sandbox, product, make_sandbox):
    old = make_sandbox("legacy")
    product.add_site(old, "old")
    lines = product.json("apply", "alice", expect=0).lines
    assert {line["site"]: line["outcome"] for line in lines} == {"main": "offboarded", "old": "locked-down"}
    assert sandbox.access_left("alice") == old.access_left("alice") == {}


def test_a_site_that_is_down_does_not_spare_the_others(sandbox, product, make_sandbox):
    other = make_sandbox()
    product.add_site(other, "other")
    product.set("site main", retries=0)
    sandbox.down()
    lines = product.json("apply", "alice", expect=75).lines
    assert {line["site"]: line["outcome"] for line in lines} == {"main": "retrying", "other": "offboarded"}
    assert other.access_of("alice") == {}
    sandbox.up()
    product.run("work", "--now", expect=0)
    assert sandbox.access_of("alice") == {}


def test_one_site_can_be_chosen(sandbox, product, make_sandbox):
    other = make_sandbox()
    product.add_site(other, "other")
    changes_nothing(product, sandbox, "apply", "alice", "--site", "other", expect=0)
    assert other.access_of("alice") == {}
    changes_nothing(product, sandbox, "apply", "alice", "--site", "typo", expect=2)


def test_an_account_on_only_one_of_two_sites_is_a_success(sandbox, product, make_sandbox):
    product.add_site(make_sandbox(company=False), "empty")
    lines = product.json("apply", "alice", expect=0).lines
    assert {line["site"]: line["outcome"] for line in lines} == {"main": "offboarded", "empty": "no-account"}


def test_an_oidc_mapping_is_reported_and_kept(sandbox, product):
    sandbox.site.oidc_mappings["github"] = [{"name": "deploy-as-her", "token_spec": {"username": "alice"}},
                                            {"name": "deploy-as-other", "token_spec": {"username": "alice2"}}]
    said = notes(offboards(product, sandbox))
    assert "deploy-as-her" in said and "deploy-as-other" not in said


def test_what_cannot_be_known_is_said(sandbox, product):
    said = notes(offboards(product, sandbox))
    assert "short-lived" in said and "SSH" in said and "session" in said


@pytest.mark.parametrize("profile", ["v1"])
def test_a_missing_part_of_the_api_is_said(sandbox, product):
    assert "permission" in notes(offboards(product, sandbox))


@every_profile
def test_a_server_that_answers_200_and_does_nothing(sandbox, product):
    sandbox.quirks.ignore_writes = True
    line = fails(product, sandbox).one
    assert line["outcome"] == "incomplete"
    assert kinds(line["remaining"]) >= {"account", "groups"}
