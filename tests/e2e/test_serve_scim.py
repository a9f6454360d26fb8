"""The SCIM service, driven as Okta and Entra ID document it."""

from urllib.parse import quote

import pytest

from service import SECRET, Service, add_source, await_gone, job_count, leaver, sign

CORE = "urn:ietf:params:scim:schemas:core:2.0:"
MESSAGES = "urn:ietf:params:scim:api:messages:2.0:"
ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User"
OBJECT_ID = "0f9a7c31d2e84b56a1c07e5d3b2f8a64"
DEACTIVATE = {"op": "replace", "path": "active", "value": False}


class Provider:
    def __init__(self, service, secret=SECRET):
        self.service, self.secret = service, secret

    def send(self, method, path, body=None, expect=200):
        answer = self.service.request(method, f"/scim/v2{path}", body, sign("bearer", b"", self.secret))
        assert answer.status == expect, answer
        if expect == 204:
            return None
        assert answer.headers["Content-Type"] == "application/scim+json"
        if expect >= 400:
            assert answer.json["schemas"] == [MESSAGES + "Error"] and answer.json["status"] == str(expect)
        return answer.json

    def find(self, condition, kind="Users"):
        listing = self.send("GET", f"/{kind}?filter={quote(condition)}&startIndex=1&count=100")
        assert listing["schemas"] == [MESSAGES + "ListResponse"]
        assert listing["totalResults"] == listing["itemsPerPage"] == len(listing["Resources"])
        return [resource["id"] for resource in listing["Resources"]]

    def create(self, name, **attributes):
        user = {"schemas": [CORE + "User"], "userName": name, "active": True, **attributes}
        return self.send("POST", "/Users", user, 201)["id"]

    def patch(self, user, *operations, expect=200):
        body = {"schemas": [MESSAGES + "PatchOp"], "Operations": operations}
        return self.send("PATCH", f"/Users/{user}", body, expect)


@pytest.fixture
def provider(product):
    add_source(product, "idp", "scim")
    add_source(product, "hr", "native")
    with Service(product, "--verbose") as service:
        yield Provider(service)


def test_oktas_conversation(sandbox, product, provider):
    others = sandbox.snapshot(without=["bob", "carol"])
    assert provider.send("GET", "/Users?startIndex=1&count=2")["Resources"] == []
    assert provider.send("GET", "/Groups?startIndex=1&count=100")["totalResults"] == 0
    assert provider.find('userName eq "bob@example.com"') == []
    assert provider.send("GET", "/Users/no-such-id", expect=404)["detail"]
    sent = {"schemas": [CORE + "User"], "userName": "Bob@example.com", "externalId": "00u7", "active": True,
            "name": {"givenName": "Bøb", "familyName": "Example"}, "groups": [],
            "emails": [{"primary": True, "value": "bob@example.com", "type": "work"}]}
    bob = provider.send("POST", "/Users", {**sent, "password": "his-real-password"}, 201)
    assert bob == {**sent, "id": bob["id"], "meta": bob["meta"]}
    assert bob == provider.send("GET", f"/Users/{bob['id']}")
    twin = {**sent, "userName": "bob@EXAMPLE.com"}
    assert provider.send("POST", "/Users", twin, 409)["scimType"] == "uniqueness"
    assert provider.find('userName eq "BOB@EXAMPLE.COM"') == [bob["id"]]
    carol = provider.create("carol")
    provider.create("dave")
    assert provider.send("PUT", f"/Users/{bob['id']}", {**bob, "title": "Lead"})["title"] == "Lead"
    provider.patch(carol, {"op": "replace", "value": {"password": "her-real-password"}})
    assert job_count(product) == 0 and not sandbox.writes()

    assert provider.send("PUT", f"/Users/{bob['id']}", {**bob, "active": False})["active"] is False
    assert provider.patch(carol, {"op": "replace", "value": {"active": False}})["active"] is False
    provider.service.await_jobs("watching", 2)
    assert sandbox.access_left("bob") == sandbox.access_left("carol") == {}
    assert provider.send("GET", f"/Users/{carol}")["active"] is False
    assert provider.patch(carol, {"op": "replace", "value": {"active": True}})["active"] is True
    provider.service.await_jobs("watching", 1)
    assert sandbox.access_left("carol") == {} and sandbox.snapshot(without=["bob", "carol"]) == others
    kept = b"".join(path.read_bytes() for path in product.state_dir.iterdir() if path.is_file())
    assert b"00u7" in kept and b"real-password" not in kept and "real-password" not in provider.service.log


def test_entras_conversation(sandbox, product, provider):
    others = sandbox.snapshot(without=["bob"])
    assert provider.find('userName eq "5d1f0c52-77aa-4c11-9d60-2b8e4f6a9c03"') == []
    bob = provider.create("bob@example.com", externalId="bob-x", **{ENTERPRISE: {"department": "QA"}})
    user = provider.patch(
        bob, {"op": "Replace", "path": 'emails[type eq "work"].value', "value": "b+1@example.com"},
        {"op": "Add", "path": "name.familyName", "value": "Example"},
        {"op": "Replace", "path": f"{ENTERPRISE}:employeeNumber", "value": "77"},
        {"op": "Remove", "path": f"{ENTERPRISE}:department"},
        {"op": "replace", "value": {"name.givenName": "Bob", "displayName": "Bob E"}},
        {"op": "Replace", "path": "active", "value": "True"})
    assert user["emails"] == [{"type": "work", "value": "b+1@example.com"}] and user["active"] is True
    assert user["name"] == {"familyName": "Example", "givenName": "Bob"}
    assert user[ENTERPRISE] == {"employeeNumber": "77"}
    for condition in ('externalId eq "bob-x"', "externalId eq bob-x", f'id eq "{bob}"',
                      'emails[type eq "work"].value eq "B+1@example.com"', 'USERNAME EQ "bob@example.com"'):
        assert provider.find(condition) == [bob]

    assert provider.find('displayName eq "Staff / EU"', "Groups") == []
    group = provider.send("POST", "/Groups", {"displayName": "Staff / EU", "members": []}, 201)["id"]
    for operation in "Add", "Remove":
        body = {"Operations": [{"op": operation, "path": "members", "value": [{"value": bob}]}]}
        provider.send("PATCH", f"/Groups/{group}", body, 204)
    assert provider.find('displayName eq "Staff / EU"', "Groups") == [group]
    provider.send("PATCH", f"/Groups/{group}", {"Operations": [DEACTIVATE]}, 204)
    provider.send("DELETE", f"/Groups/{group}", expect=204)
    assert job_count(product) == 0

    provider.patch(bob, {"op": "Replace", "path": "userName", "value": OBJECT_ID + "bob@example.com"},
                   {"op": "Replace", "path": "active", "value": "False"})
    provider.service.await_jobs("watching", 1)
    assert sandbox.access_left("bob") == {} and sandbox.snapshot(without=["bob"]) == others
    assert provider.create("bob@example.com") != bob
    provider.send("DELETE", f"/Users/{bob}", expect=204)
    provider.send("GET", f"/Users/{bob}", expect=404)
    provider.send("DELETE", f"/Users/{bob}", expect=404)
    assert job_count(product) == 1


def test_every_spelling_of_a_departure(sandbox, provider):
    spellings = [DEACTIVATE, {"op": "Replace", "path": "active", "value": "False"},
                 {"op": "Add", "path": "active", "value": "false"}, {"op": "add", "value": {"active": False}},
                 {"op": "REPLACE", "value": {"Active": "FALSE"}},
                 {"op": "replace", "path": CORE + "User:active", "value": False}, None]
    for number, operation in enumerate(spellings):
        sandbox.site.add_user(f"leaver{number}")
        user = provider.create(f"leaver{number}")
        if operation:
            assert provider.patch(user, operation)["active"] is False
        else:
            provider.send("DELETE", f"/Users/{user}", expect=204)
    await_gone(sandbox, *(f"leaver{number}" for number in range(len(spellings))))


def test_a_departure_is_not_lost_with_a_faulty_neighbour(sandbox, provider):
    bob, carol = provider.create("bob"), provider.create("carol")
    provider.create("alice")
    provider.patch(bob, {"op": "replace", "path": "emails[", "value": "x"}, DEACTIVATE)
    provider.patch(carol, {"op": "replace", "path": "userName", "value": "alice"}, DEACTIVATE)
    provider.service.await_jobs("watching", 2)
    assert sandbox.access_left("bob") == sandbox.access_left("carol") == {} != sandbox.access_left("alice")


def test_what_is_no_departure(product, provider):
    hire = provider.create("carol", active=False)
    provider.send("PUT", f"/Users/{hire}", {"userName": "carol", "active": False, "title": "Starts in May"})
    bob = provider.create("bob")
    provider.patch(bob, {"op": "remove", "path": "active"})
    provider.patch(bob, {"op": "replace", "path": 'roles[value eq "x"].active', "value": False})
    provider.patch(bob, DEACTIVATE, {**DEACTIVATE, "value": True})
    provider.patch(bob, {**DEACTIVATE, "value": "perhaps"}, expect=400)
    provider.send("PUT", f"/Users/{bob}", {"userName": "bob"})
    provider.patch("bob", DEACTIVATE, expect=404)
    for secret in "", "wrong":
        Provider(provider.service, secret).patch(bob, DEACTIVATE, expect=401)
        Provider(provider.service, secret).send("GET", "/Users", expect=401)
    assert job_count(product) == 0


def test_active_true_for_someone_who_never_left_keeps_hrs_date(provider):
    bob = provider.create("bob")
    provider.service.deliver("hr", leaver("bob", effective="2099-01-01"))
    provider.patch(bob, {**DEACTIVATE, "value": True})
    assert provider.service.metrics()['jobs{state="scheduled"}'] == 1


def test_a_repeat_does_not_undo_a_restore_but_a_second_departure_does(sandbox, product, provider):
    bob = provider.create("bob")
    provider.patch(bob, DEACTIVATE)
    provider.service.await_jobs("watching", 1)
    product.run("restore", "bob", expect=0)
    provider.patch(bob, DEACTIVATE)
    assert job_count(product) == 1 and "account" in sandbox.access_left("bob")
    provider.patch(bob, {**DEACTIVATE, "value": True})
    provider.patch(bob, DEACTIVATE)
    await_gone(sandbox, "bob")


def test_renames(sandbox, provider):
    bob, renamed = provider.create("bob"), provider.create("alice2")
    provider.patch(bob, {"op": "Replace", "path": "userName", "value": OBJECT_ID + "bob"})
    provider.patch(renamed, {"op": "Replace", "path": "userName", "value": "carol"})
    for user in bob, renamed:
        provider.patch(user, DEACTIVATE)
    await_gone(sandbox, "bob", "carol")
    provider.service.await_jobs("held", 1)
    assert "account" in sandbox.access_left("alice2")


def test_paging_and_discovery(provider):
    ids = [provider.create(f"user{number}") for number in range(5)]
    for query, start, expected in [("", 1, ids), ("startIndex=3&count=2", 3, ids[2:4]), ("count=0", 1, []),
                                   ("startIndex=-4&count=-1", 1, []), ("startIndex=9", 9, [])]:
        page = provider.send("GET", f"/Users?{query}")
        assert (page["totalResults"], page["startIndex"]) == (5, start)
        assert [user["id"] for user in page["Resources"]] == expected
    assert provider.send("GET", "/ServiceProviderConfig")["patch"]["supported"]
    schemas = provider.send("GET", "/Schemas")["Resources"]
    for kind in provider.send("GET", "/ResourceTypes")["Resources"]:
        assert provider.send("GET", f"/Schemas/{kind['schema']}") in schemas


def test_bad_requests_change_nothing(provider):
    bob = provider.create("bob")
    before = provider.send("GET", "/Users")
    for body in ("", "{", "[]", "[" * 99, {}, {"userName": 7}, {"userName": "a/b"}, {"userName": "a\0b"},
                 {"userName": "x" * 256}, {"userName": "x", "notes": "x" * 66_000}):
        provider.send("POST", "/Users", body, 400)
        provider.send("PUT", f"/Users/{bob}", body, 400)
        provider.send("PATCH", f"/Users/{bob}", body, 400)
    title = {"op": "add", "path": "title", "value": "x"}
    provider.patch(bob, title, {"op": "move", "path": "title"}, expect=400)
    provider.patch(bob, *[title] * 1001, expect=400)
    provider.patch(bob, {**title, "value": "x" * (1 << 20)}, expect=413)
    for condition in 'userName co "b"', 'title eq "x"', 'userName eq "a" or userName eq "bob"', "":
        refusal = provider.send("GET", f"/Users?filter={quote(condition)}", expect=400)
        assert refusal["scimType"] == "invalidFilter"
    assert provider.find("""userName eq "' OR 1=1 --" """) == provider.find('userName eq "%"') == []
    provider.send("GET", "/Users?count=many", expect=400)
    provider.send("DELETE", "/Users", expect=405)
    provider.send("GET", "/Bulk", expect=404)
    assert provider.send("GET", "/Users") == before


def test_two_providers_are_kept_apart_and_survive_a_restart(sandbox, product):
    add_source(product, "one", "scim")
    add_source(product, "two", "scim", secret="the-second-providers-token")
    with Service(product) as service:
        bob = Provider(service).create("bob")
    with Service(product) as service:
        Provider(service, "the-second-providers-token").patch(bob, DEACTIVATE, expect=404)
        Provider(service).patch(bob, DEACTIVATE)
        await_gone(sandbox, "bob")
    add_source(product, "two", "scim")
    assert "its own" in product.run("serve", expect=2).stderr
