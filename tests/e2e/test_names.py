"""Who is meant: odd names, emails, look-alikes, and accounts that must never be touched."""

import pytest

from checks import DIALECTS, changes_nothing, describe, notes, offboards, set_quirks
from sandbox import add_leaver

every_dialect = pytest.mark.parametrize("profile", DIALECTS)


@every_dialect
@pytest.mark.parametrize("name", ["Dave.SMITH", "dave+ci@example.com", "dave smith", "dave&admin=true",
                                  "zoë"])
def test_awkward_names(sandbox, product, name):
    add_leaver(sandbox.site, "dave")
    add_leaver(sandbox.site, "dave ci@example.com")
    add_leaver(sandbox.site, name)
    offboards(product, sandbox, name)


@pytest.mark.parametrize("profile", ["v2-scim", "legacy"])
def test_a_site_that_reads_even_an_encoded_plus_as_a_space(sandbox, product):
    sandbox.quirks.legacy_plus = "space-even-encoded"
    add_leaver(sandbox.site, "dave+ci")
    add_leaver(sandbox.site, "dave ci")
    others = sandbox.snapshot(without=["dave+ci"])
    result = product.json("apply", "dave+ci")
    assert sandbox.snapshot(without=["dave+ci"]) == others
    assert result.code != 0 or sandbox.access_left("dave+ci") == {}, result


@pytest.mark.parametrize("profile", ["legacy"])
def test_a_name_that_the_site_cannot_address_is_not_taken_for_no_account(sandbox, product):
    sandbox.quirks.legacy_plus = "space-even-encoded"
    add_leaver(sandbox.site, "dave+ci")
    assert product.json("apply", "dave+ci").one["outcome"] in ("incomplete", "held")


@every_dialect
def test_groups_and_permissions_with_spaces(sandbox, product):
    sandbox.site.add_group("test - ldap")
    sandbox.site.users["alice"].groups.add("test - ldap")
    if sandbox.quirks.has_permissions:
        sandbox.site.grant("Any Remote", "alice")
        sandbox.site.grant("c++ & more?", "alice")
    offboards(product, sandbox)


@pytest.mark.parametrize("name", ["", " ", ".", "..", "../groups/readers", "bob/", "bob/groups", "bob\\x",
                                  "bob\r\nHost: x", "bob\x1b[2J", "bob\x7f", b"bob\xff", "x" * 256],
                         ids=ascii)
def test_a_name_that_could_bend_a_url_is_refused_before_any_request(sandbox, product, name):
    result = product.run("apply", "carol", name, expect=2)
    assert sandbox.log == []
    assert "\x1b" not in result.output


@every_dialect
@pytest.mark.parametrize("name", ["?deleteAll=1", "bob?x", "bob#x", "%62ob", "%2e%2e", "bob;x", "*",
                                  'bob" or "'])
def test_url_syntax_in_a_name_stays_part_of_the_name(sandbox, product, name):
    before = sandbox.snapshot()
    assert product.run("apply", name).code in (2, 3)
    assert sandbox.snapshot() == before
    assert not any("deleteAll" in request.query for request in sandbox.log)


@every_dialect
@pytest.mark.parametrize("name", ["alic", "lice", "example.com", "bob@example", "ob@example.com"])
def test_part_of_a_name_is_nobody(sandbox, product, name):
    before = sandbox.snapshot()
    assert product.json("apply", name, expect=3).one["outcome"] == "no-account"
    assert sandbox.snapshot() == before


@every_dialect
def test_an_email_finds_its_account_and_the_result_says_how(sandbox, product):
    sandbox.site.users["bob"].email = "Robert@Example.com"
    assert "email" in offboards(product, sandbox, "robert@example.COM", login="bob")["matched_by"]


@every_dialect
def test_an_email_shared_by_two_accounts_is_held(sandbox, product):
    result = changes_nothing(product, sandbox, "--json", "apply", "alice@example.com", expect=3)
    assert result.one["outcome"] == "held"
    assert "ci-deploy" in result.stdout


@every_dialect
def test_an_exact_login_wins_over_accounts_that_share_the_email(sandbox, product):
    add_leaver(sandbox.site, "dave@example.com")
    add_leaver(sandbox.site, "ci-dave", "dave@example.com")
    assert "login" in offboards(product, sandbox, "dave@example.com")["matched_by"]


def test_a_listed_domain_is_stripped_and_no_other(sandbox, product):
    product.set("identity", strip_domains="example.com")
    assert product.json("apply", "bob@example.org", expect=3).one["outcome"] == "no-account"
    assert product.json("apply", "bob@notexample.com", expect=3).one["outcome"] == "no-account"
    offboards(product, sandbox, "alice@example.com", login="alice")


def test_the_map_wins_over_an_email_that_someone_gave_themselves(sandbox, product):
    sandbox.site.users["carol"].email = "robert@example.com"
    product.set("identity", map_file=product.write("map.csv", "robert@example.com,bob\n"))
    assert "map" in offboards(product, sandbox, "robert@example.com", login="bob")["matched_by"]


def test_a_line_of_a_list_is_one_name_spaces_and_all(sandbox, product):
    sandbox.site.add_user("bob carol", "both@example.com")
    others = sandbox.snapshot(without=["bob carol"])
    result = product.json("apply", "--from", "-", stdin="Bob Carol\nalice stays\n", expect=3)
    assert result.outcomes == {"Bob Carol": "offboarded", "alice stays": "no-account"}
    assert sandbox.access_left("bob carol") == {} and sandbox.snapshot(without=["bob carol"]) == others


def test_a_mapped_login_without_an_account_is_pointed_out(sandbox, product):
    product.set("identity", map_file=product.write("map.csv", "robert@example.com,bobb\n"))
    assert "map_file gives the login bobb" in product.run("apply", "robert@example.com", expect=3).stdout
    assert sandbox.access_left("bob")


def test_an_unreadable_account_keeps_an_email_from_being_called_unique(sandbox, product):
    product.set("site main", retries=0)
    sandbox.fail("GET", "/users/ci-deploy$", 500)
    assert product.run("apply", "alice@example.com").code in (1, 75)
    assert sandbox.writes() == []


@every_dialect
@pytest.mark.parametrize("name", ["admin", "ANONYMOUS", "offboarder", "admin@example.com", "svc-build"])
def test_protected_accounts_are_refused(sandbox, product, name):
    add_leaver(sandbox.site, "svc-build")
    product.set("policy", protected="SVC-*, ci-bot")
    assert "protected" in changes_nothing(product, sandbox, "apply", name, expect=3).output


def test_a_protected_name_keeps_its_tokens_even_without_an_account(sandbox, product):
    sandbox.site.add_token("svc-build")
    product.set("policy", protected="svc-*")
    changes_nothing(product, sandbox, "apply", "svc-build", expect=3)


def test_the_platforms_own_tokens_are_never_revoked(sandbox, product):
    changes_nothing(product, sandbox, "apply", "_system_", expect=3)


@pytest.mark.parametrize("quirks", [{}, {"tokens_me": False}], ids=describe)
@pytest.mark.parametrize("reference", [False, True])
def test_the_tokens_own_user_is_refused_however_the_token_is_spelled(make_sandbox, make_product, quirks,
                                                                     reference):
    sandbox = make_sandbox(reference_token=reference)
    set_quirks(sandbox, quirks)
    changes_nothing(make_product(sandbox), sandbox, "apply", "offboarder", expect=3)


@pytest.mark.parametrize("profile", ["v1", "legacy"])
def test_the_user_whose_password_we_hold_is_refused(sandbox, make_product):
    product = make_product(sandbox, token_file=None, user="Offboarder")
    product.set("site main", password_file=product.secret("password", sandbox.password))
    changes_nothing(product, sandbox, "apply", "offboarder", expect=3)


def test_accounts_that_share_the_email_are_named_when_they_were_seen(sandbox, product):
    add_leaver(sandbox.site, "dave@example.com")
    add_leaver(sandbox.site, "ci-dave", "dave@example.com")
    lines = product.json("apply", "dave@example.com", "bob@example.com", expect=0).lines
    assert "ci-dave" in notes(next(line for line in lines if line["username"] == "dave@example.com"))
    assert sandbox.access_of("ci-dave")["tokens"]
