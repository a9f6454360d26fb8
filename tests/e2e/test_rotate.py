"""rotate-token: at every moment, the token file holds a token that works."""

from queue import SimpleQueue

import pytest

from checks import changes_nothing, offboards
from sandbox import Fault, Response
from sandbox.tokens import ADMIN_SCOPE

DAY = 86400


def saved(product, sandbox):
    value = (product.folder / "main.token").read_text().strip()
    product.secrets.add(value)
    return sandbox.site.tokens.with_value(value)


@pytest.mark.parametrize("profile", ["v2-scim", "v1", "v1-no-token-list"])
def test_the_token_is_replaced_and_the_old_one_revoked(sandbox, product):
    old = saved(product, sandbox)
    product.run("rotate-token", "--verbose", expect=0)
    new = saved(product, sandbox)
    assert sandbox.site.tokens.of(sandbox.user) == [new] and new != old
    assert (new.scope, new.expiry - new.issued_at) == (ADMIN_SCOPE, old.expiry - old.issued_at)
    assert (product.folder / "main.token").stat().st_mode & 0o777 == 0o600
    offboards(product, sandbox)


def test_a_token_that_does_not_know_its_id_is_revoked_by_value(make_sandbox, make_product):
    sandbox = make_sandbox(reference_token=True, tokens_me=False)
    product = make_product(sandbox)
    product.run("rotate-token", expect=0)
    assert sandbox.site.tokens.of(sandbox.user) == [saved(product, sandbox)]


def test_killed_at_every_request(make_sandbox, make_product):
    for number in range(100):
        sandbox, started = make_sandbox(company=False), SimpleQueue()
        product = make_product(sandbox)
        sandbox.after(".*", "", lambda _: started.get().process.kill(), times=1, skip=number)
        rotation = product.start("rotate-token")
        started.put(rotation)
        if rotation.wait().code == 0:
            break
        sandbox.heal()
        assert saved(product, sandbox)
        # If the kill came before the new token's answer, nobody has ever seen its value.
        unseen = sandbox.log[-1].method == "POST"
        product.run("rotate-token", expect=0)
        assert len(sandbox.site.tokens.of(sandbox.user)) == 1 + unseen
    assert 5 < number < 99


@pytest.mark.parametrize("answer", [403, Fault.IGNORED, Response.of({"token_id": "x"}), Fault.UNAVAILABLE],
                         ids=["refused", "useless", "empty", "down"])
def test_without_a_working_new_token_the_old_one_stays(sandbox, product, answer):
    old = saved(product, sandbox)
    sandbox.fail("POST", "/tokens$", answer)
    product.run("rotate-token", expect=1)
    assert sandbox.site.tokens.of(sandbox.user) == [old] == [saved(product, sandbox)]


def test_an_old_token_that_survives_is_a_failure_and_goes_next_time(sandbox, product):
    old = saved(product, sandbox)
    sandbox.fail("DELETE", "/tokens/", Fault.IGNORED, times=1)
    assert old.id in product.run("rotate-token", expect=1).stderr
    assert saved(product, sandbox) not in (old, None)
    product.run("rotate-token", expect=0)
    assert sandbox.site.tokens.of(sandbox.user) == [saved(product, sandbox)]


@pytest.mark.parametrize("profile", ["legacy"])
def test_a_site_without_the_token_api_says_what_to_do(sandbox, product):
    assert "main.token" in product.run("rotate-token", expect=1).stderr
    assert saved(product, sandbox).value == sandbox.token


def test_a_token_from_the_environment_or_shared_by_two_sites_is_left(sandbox, product, make_product):
    env = {"JF_URL": sandbox.url, "JF_ACCESS_TOKEN": sandbox.token}
    changes_nothing(make_product(), sandbox, "rotate-token", env=env, expect=2)
    product.set("site other", url=sandbox.url, token_file=product.folder / "main.token")
    changes_nothing(product, sandbox, "rotate-token", expect=2)


@pytest.mark.parametrize("reference", [False, True])
def test_status_warns_30_days_before_expiry_until_the_token_is_rotated(make_sandbox, make_product, reference):
    sandbox = make_sandbox(reference_token=reference)
    product = make_product(sandbox)
    product.run("doctor", expect=0)
    product.run("status", "--check", shift=334 * DAY, expect=0)
    assert "rotate-token" in product.run("status", "--check", shift=336 * DAY, expect=3).stdout
    assert "rotate-token" in product.run("doctor", shift=336 * DAY, expect=0).stdout
