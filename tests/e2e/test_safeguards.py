"""The brake, protected accounts, the watch, and a person's word through approve and cancel."""

import pytest

from staff import DAY, HOUR, event, moment

THREE = ["alice,Terminated,", "bob,Terminated,", "carol,Terminated,"]


def test_an_input_past_the_brake_is_held_whole(staff):
    staff.product.set("policy", max_per_hour=2)
    assert set(staff.roster(*THREE, expect=3).outcomes.values()) == {"held"}
    staff.roster(*THREE, expect=3, shift=DAY)
    staff.run("work", shift=DAY)
    assert staff.sandbox.writes() == [] and set(staff.jobs().values()) == {"brake"}
    staff.run("status", "--check", expect=3)

    staff.run("cancel", "carol")
    staff.run("approve", "alice")
    assert staff.gone() == {"alice"}
    staff.run("approve", "--all")
    staff.roster(*THREE)
    assert staff.gone() == {"alice", "bob"}
    staff.run("status", "--check")


def test_the_brake_counts_across_inputs_for_an_hour(staff):
    staff.product.set("policy", max_per_hour=2)
    staff.send(event("offboard", "alice"))
    staff.send(event("offboard", "bob"))
    staff.send(event("offboard", "carol"), expect=3, shift=HOUR - 120)
    staff.send(event("offboard", "malice"), shift=HOUR + 60)
    assert staff.gone() == {"alice", "bob", "malice"} and staff.jobs() == {"carol": "brake"}


def test_only_accounts_with_something_to_remove_count(staff):
    staff.product.set("policy", max_per_hour=1)
    staff.run("apply", "alice", "carol")
    staff.roster(*THREE, "bob@example.com,Terminated,", *[f"former{n},Terminated," for n in range(10)])
    assert staff.gone() == {"alice", "bob", "carol"}


def test_the_brake_holds_on_the_day_and_after_an_outage(staff):
    staff.product.set("policy", max_per_hour=2)
    staff.product.set("site main", retries=0)
    staff.roster(*[row + moment(DAY) for row in THREE])
    staff.sandbox.down()
    staff.run("work", shift=2 * DAY, expect=75)
    staff.sandbox.up()
    staff.run("work", shift=3 * DAY, expect=3)
    assert staff.gone() == set()


def test_a_corrected_roster_clears_what_the_brake_held(staff):
    staff.product.set("policy", max_per_hour=2)
    staff.roster(*THREE, expect=3)
    staff.roster("alice,Active,", f"bob,Terminated,{moment(9 * DAY)}", "carol,Terminated,", expect=3)
    staff.run("approve", "--all")
    assert staff.gone() == {"carol"} and staff.jobs() == {"bob": "scheduled"}


def test_hooks_side_by_side_share_one_allowance(staff):
    staff.product.set("policy", max_per_hour=2)
    names = ["alice", "bob", "carol", "malice", "alice2"]
    hooks = [staff.product.start("hook", stdin=event("offboard", name)) for name in names]
    assert sorted(hook.wait().code for hook in hooks) == [0, 0, 3, 3, 3]
    assert len(staff.gone()) == 2


@pytest.mark.parametrize("name", ["admin", "anonymous", "offboarder", "offboarder@example.com", "CI-Deploy"])
def test_a_protected_account_is_touched_by_no_route(staff, name):
    staff.product.set("policy", protected="svc-*, ci-*")
    assert staff.send(event("offboard", name), expect=3).one["outcome"] == "held"
    staff.run("approve", name, expect=3)
    staff.run("apply", name, expect=3)
    staff.run("apply", name, "--at", moment(HOUR))
    staff.run("work", shift=DAY, expect=3)
    assert staff.sandbox.writes() == []


def test_a_protected_account_does_not_stop_the_others(staff):
    staff.roster("admin,Terminated,", "bob,Terminated,", expect=3)
    assert staff.gone() == {"bob"} and staff.jobs() == {"admin": "protected"}


def test_an_ambiguous_email_waits_for_the_map(staff):
    staff.sandbox.site.users["carol"].email = staff.sandbox.site.users["bob"].email = "team@example.com"
    staff.send(event("offboard", "team@example.com"), expect=3)
    assert staff.jobs() == {"team@example.com": "ambiguous"} and staff.gone() == set()
    staff.product.set("identity", map_file=staff.product.write("map.csv", "team@example.com,carol\n"))
    staff.run("approve", "team@example.com")
    assert staff.gone() == {"carol"}


def test_the_watch_checks_daily_and_then_ends(staff):
    staff.product.set("policy", watch_days=3)
    staff.send(event("offboard", "bob"))
    staff.let_back_in("bob")
    staff.sandbox.log.clear()
    staff.run("work", shift=DAY - HOUR)
    assert staff.sandbox.log == []
    assert staff.run("work", shift=DAY + HOUR).one["outcome"] == "offboarded"
    assert staff.gone() == {"bob"}

    staff.run("work", shift=4 * DAY)
    staff.let_back_in("bob")
    staff.run("work", shift=6 * DAY)
    assert staff.gone() == set()


@pytest.mark.parametrize("end", ["cancel", "reactivate"])
def test_the_watch_can_be_ended(staff, end):
    staff.send(event("offboard", "bob"))
    staff.run(*(["cancel", "bob"] if end == "cancel" else ["hook"]), stdin=event("reactivate", "bob"))
    staff.let_back_in("bob")
    staff.run("work", shift=2 * DAY)
    assert staff.gone() == set()


def test_the_watch_holds_a_name_with_a_new_owner(staff):
    staff.send(event("offboard", "bob"))
    staff.sandbox.site.add_user("bob", "another.bob@example.com")
    staff.let_back_in("bob")
    staff.run("work", shift=2 * DAY, expect=3)
    assert staff.gone() == set() and staff.jobs() == {"bob": "rehire"}


def test_all_never_brings_a_date_forward_but_a_name_does(staff):
    staff.send(*[event("offboard", name, effective=moment(DAY)) for name in ("alice", "bob", "carol")])
    staff.run("approve", "--all")
    assert staff.gone() == set()
    staff.run("approve", "bob")
    staff.run("cancel", "--all")
    staff.run("work", shift=2 * DAY)
    assert staff.gone() == {"bob"}


@pytest.mark.parametrize("command", ["approve", "cancel"])
def test_a_decision_needs_a_job(staff, command):
    staff.run(command, expect=2)
    assert "nothing to" in staff.run(command, "bob", expect=3).stderr
    assert staff.sandbox.log == []


def test_a_job_cancelled_while_its_account_is_read_is_not_carried_out(staff):
    staff.sandbox.before("GET", "bob", lambda _: staff.run("cancel", "bob"), times=1)
    staff.send(event("offboard", "bob"))
    assert staff.sandbox.writes() == []
