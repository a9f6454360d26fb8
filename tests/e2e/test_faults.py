"""Whatever breaks and whenever the worker dies: leavers end with nothing, and it can all be put back."""

import json
import random
from queue import SimpleQueue

import pytest

from checks import DIALECTS, SUCCESSES, success_on
from sandbox import PROFILES, add_random


def queue(product, names):
    events = [{"action": "offboard", "user": name} for name in names]
    product.run("hook", "--queue", stdin=json.dumps(events), expect=0)


def run_until_request(product, sandbox, number, command=("work", "--now")):
    """Kill the command once the site has carried out that many requests, before it hears so."""
    started = SimpleQueue()
    rule = sandbox.after(".*", "", lambda _: started.get().process.kill(), times=1, skip=number)
    worker = product.start("--json", *command)
    started.put(worker)
    result = worker.wait()
    rule.times = rule.fired
    return result


def assert_restorable(product, sandbox, names, first_state):
    for name in names:
        product.run("restore", name, expect=0)
    assert sandbox.snapshot(credentials=False) == first_state


@pytest.mark.parametrize("profile", DIALECTS)
@pytest.mark.parametrize("phase", range(2))
def test_killed_at_every_request(make_sandbox, make_product, profile, phase):
    for number in range(phase, 200, 2):
        sandbox = make_sandbox(profile)
        sandbox.site.users["alice"].groups.add("platform-admins")
        first_state, others = sandbox.snapshot(credentials=False), sandbox.snapshot(without=["alice"])
        product = make_product(sandbox)
        queue(product, ["alice"])
        if run_until_request(product, sandbox, number).code == 0:
            break
        assert product.json("work", expect=0).one["outcome"] == success_on(sandbox)
        assert sandbox.access_left("alice") == {}
        assert sandbox.snapshot(without=["alice"]) == others
        assert_restorable(product, sandbox, ["alice"], first_state)
    assert 10 < number < 190


@pytest.mark.parametrize("profile", DIALECTS)
@pytest.mark.parametrize("deleted", [False, True])
def test_a_restore_killed_at_every_request_is_finished_by_the_next(make_sandbox, make_product, profile,
                                                                   deleted):
    for number in range(200):
        sandbox = make_sandbox(profile)
        sandbox.site.users["alice"].groups.discard("readers")  # which a new account joins by itself
        first, others = sandbox.access_of("alice"), sandbox.snapshot(without=["alice"])
        product = make_product(sandbox)
        product.run("apply", "alice", expect=0)
        if deleted:
            product.run("delete", "alice", "--yes", expect=0)
        finished = run_until_request(product, sandbox, number, ("restore", "alice")).code == 0
        if "also in the group readers" in product.run("restore", "alice", expect=0).stdout and deleted:
            sandbox.site.users["alice"].groups.remove("readers")
        assert sandbox.access_of("alice") == {kind: held for kind, held in first.items()
                                              if kind not in ("tokens", "api-key")}, number
        assert sandbox.snapshot(without=["alice"]) == others
        if finished:
            break
    assert 5 < number < 190


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("seed", range(2))
def test_random_sites_faults_and_kills(make_sandbox, make_product, profile, seed):
    dice = random.Random(f"{profile} {seed}")
    sandbox = make_sandbox(profile, company=False)
    leavers = add_random(sandbox.site, dice.getrandbits(32))[:3]
    first_state, others = sandbox.snapshot(credentials=False), sandbox.snapshot(without=leavers)
    product = make_product(sandbox, timeout=0.1, retries=3)
    queue(product, leavers)
    sandbox.fail_at_random(0.2, dice.getrandbits(32))

    done = set()
    for attempt in range(30):
        result = (run_until_request(product, sandbox, dice.randrange(40)) if attempt < 2
                  else product.json("work", "--now"))
        assert sandbox.snapshot(without=leavers) == others
        done |= {name for name, outcome in result.outcomes.items() if outcome in SUCCESSES}
        assert {name: sandbox.access_left(name) for name in done} == dict.fromkeys(done, {})
        if result.code == 0:
            break
    assert done == set(leavers)

    sandbox.heal()
    product.set("site main", timeout=None)
    assert_restorable(product, sandbox, leavers, first_state)
