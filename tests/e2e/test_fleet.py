"""A host with [forward] and no token, and the central service that it delivers to."""

import socket

import pytest

from sandbox import Response
from service import SECRET, Service, add_source, await_gone, encode, free_port, job_count, leaver


@pytest.fixture
def central(product):
    add_source(product, "fleet", "native")
    product.set("receiver", listen=f"127.0.0.1:{free_port()}")
    return product


def forward(member, central):
    member.set("forward", url=f"http://{central.sections['receiver']['listen']}/hooks/fleet", retries=0,
               secret_file=member.secret("fleet.secret", SECRET))
    return member


@pytest.fixture
def member(make_product, central):
    return forward(make_product(), central)


def test_userdel_offboards_through_a_central_service_that_was_down(sandbox, make_product, hooked):
    central = make_product(sandbox)
    add_source(central, "fleet", "native")
    central.set("receiver", listen=f"127.0.0.1:{free_port()}")
    del hooked.product.sections["site main"]
    (hooked.product.folder / "main.token").unlink()
    forward(hooked.product, central)
    others = sandbox.snapshot(without=["alice"])

    hooked.run("userdel", "alice")
    assert hooked.offboard("work", "--json", expect=75).one["outcome"] == "retrying"
    assert not sandbox.log
    with Service(central):
        assert hooked.offboard("work", "--now", "--json", expect=0).one["outcome"] == "forwarded"
        await_gone(sandbox, "alice")
    assert sandbox.snapshot(without=["alice"]) == others


def test_forwarded_is_never_shown_as_verified(sandbox, central, member):
    with Service(central) as service:
        shown = member.run("apply", "bob", "--reason", "resigned", expect=0).stdout
        assert "forwarded" in shown and "offboarded" not in shown and "verified in" not in shown
        service.await_jobs("watching", 1)
        assert sandbox.access_left("bob") == {}
        assert f"on {socket.gethostname()}: resigned" in central.json("status", "bob").stdout
        assert member.json("work", "--now", shift=2 * 86400, expect=0).lines == []


def test_only_the_services_own_word_counts_as_acceptance(sandbox, central, member):
    url = member.sections["forward"]["url"]
    sandbox.fail("POST", "/login", Response.of({}))
    with Service(central):
        for keys in ({"secret_file": member.write("wrong", "not-the-fleets-secret")}, {"url": url + "x"},
                     {"url": f"{sandbox.url}/login"}):
            forward(member, central).set("forward", **keys)
            assert member.json("apply", "bob", expect=1).one["outcome"] == "retrying"
            member.run("status", "--check", expect=3)
        assert job_count(central) == 0
        assert forward(member, central).json("work", "--now", expect=0).one["outcome"] == "forwarded"
        member.run("status", "--check", expect=0)
        await_gone(sandbox, "bob")


def test_the_central_policy_holds_a_mass_departure_whole(sandbox, central, member):
    central.set("policy", max_per_hour=2)
    with Service(central) as service:
        member.run("apply", "alice", "bob", "carol", expect=0)
        service.await_jobs("held", 3)
    assert not sandbox.writes()


def test_a_late_delivery_does_not_undo_a_restore(sandbox, central, member):
    member.run("apply", "bob", expect=75)
    central.run("apply", "bob", expect=0)
    central.run("restore", "bob", expect=0)
    with Service(central):
        assert member.json("work", "--now", expect=0).one["outcome"] == "forwarded"
    central.run("work", expect=0)
    assert "account" in sandbox.access_left("bob")


def test_what_waits_on_the_host_is_not_sent(central, member):
    member.set("policy", protected="carol")
    with Service(central):
        member.run("hook", stdin=encode(leaver("bob", effective="2099-01-01")), expect=0)
        member.run("hook", "--dry-run", stdin=encode(leaver("alice")), expect=0)
        member.run("apply", "carol", expect=3)
        assert job_count(central) == 0


def test_a_hosts_own_service_forwards(sandbox, central, member):
    with Service(central), Service(member):
        member.run("hook", "--queue", stdin=encode(leaver("bob")), expect=0)
        await_gone(sandbox, "bob")
