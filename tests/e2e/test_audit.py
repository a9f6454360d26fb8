"""audit finds whom we missed, and never acts."""

import dataclasses
from datetime import datetime, timezone

import pytest

from checks import DIALECTS, changes_nothing, offboards

every_dialect = pytest.mark.parametrize("profile", DIALECTS)


def findings(product, sandbox, *arguments, expect=0):
    lines = changes_nothing(product, sandbox, "--json", "audit", *arguments, expect=expect).lines
    return {line["username"]: line["finding"] for line in lines}


@every_dialect
def test_leavers_who_have_access_again(sandbox, product):
    product.run("apply", "alice", "bob", "carol", "malice", expect=0)
    product.run("restore", "malice", expect=0)
    assert findings(product, sandbox, "--check") == {}
    sandbox.site.users["alice"].groups.add("readers")
    sandbox.site.add_token("bob")
    assert findings(product, sandbox, "--check", expect=3) == {"alice": "access-again", "bob": "access-again"}


def test_a_leavers_new_direct_grant_is_found(sandbox, product):
    offboards(product, sandbox)
    sandbox.site.grant("docker-dev", "alice")
    assert "permissions" in product.json("audit").one["detail"]


@every_dialect
def test_tokens_whose_subject_has_no_account(sandbox, product):
    sandbox.site.add_token("ghost")
    sandbox.site.add_token("ghost")
    sandbox.site.add_token("long-gone", -60)
    sandbox.site.add_token("svc-build")
    product.set("policy", protected="svc-*")
    assert product.json("audit", expect=0).one["username"] == "ghost"


@every_dialect
def test_dormant_accounts(sandbox, product):
    for token in sandbox.site.tokens:
        if token.owner not in ("carol", sandbox.user):
            sandbox.site.tokens.remove(token)
            sandbox.site.tokens.add(dataclasses.replace(token, issued_at=1_600_000_000))
    sandbox.site.users["bob"].last_logged_in = datetime.now(timezone.utc).isoformat(timespec="milliseconds")
    sandbox.site.add_user("never", groups=["readers"])
    product.run("apply", "malice", expect=0)
    expected = dict.fromkeys(["alice", "alice2", "ci-deploy", "never"], "dormant")
    assert findings(product, sandbox, "--dormant", "90") == expected
    product.run("audit", "--dormant", "3 months", expect=2)


@every_dialect
def test_accounts_that_match_a_leaver_or_no_one(sandbox, product):
    roster = product.write("staff.csv", "Work Email,Status,Termination Date\nalice@example.com,Active,\n"
                           "bob@example.com,Terminated,2026-01-05\ncarol@example.com,Terminated,2099-01-01\n"
                           "alice2@example.com,Terminated,2026-01-05\n")
    product.run("apply", "alice2", expect=0)
    assert findings(product, sandbox, "--roster", roster) == {"bob": "leaver-in-roster",
                                                              "malice": "not-in-roster"}


def test_the_output_is_a_list_for_apply(sandbox, product):
    for name in "ghost", "bob #1", 'a,"b', "email":
        sandbox.site.add_token(name)
    others = sandbox.snapshot(without=["ghost"])
    listed = product.run("audit", expect=0).stdout
    assert listed.count("on the command line") == 3
    product.run("apply", "--from", "-", stdin=listed, expect=3)
    assert sandbox.snapshot() == others


@pytest.mark.parametrize("path", ["/tokens$", "/v2/users/bob$", "/permissions/docker-dev$"])
def test_what_cannot_be_read_is_not_called_clean(sandbox, product, path):
    offboards(product, sandbox)
    sandbox.fail("GET", path, 403)
    result = product.run("audit", "--dormant", "30", expect=1)
    assert "403" in result.stderr and "nothing found" not in result.stdout
