"""Each sender's authentication and handshake."""

import base64
import hmac
import time
from datetime import datetime, timezone

import pytest

from service import SECRET, Service, add_source, await_gone, encode, job_count, leaver, sign

WHEN = "2026-01-05T09:00:00.000Z"


def okta_event(kind, login, uuid="b1", published=WHEN):
    record = {"uuid": uuid, "published": published, "eventType": kind, "outcome": {"result": "SUCCESS"},
              "actor": {"type": "User", "alternateId": "carol@example.com"},
              "target": [{"id": f"00u-{login}", "type": "User", "alternateId": login}]}
    return {"eventType": "com.okta.event_hook", "eventId": f"delivery-{uuid}", "data": {"events": [record]}}


# Each says that bob has left; some know him only as employee 77.
DEPARTURES = {
    "native": leaver("bob"),
    "okta": okta_event("user.lifecycle.deactivate", "bob@example.com"),
    "bamboohr": {"employees": [{"id": "77", "action": "Updated", "timestamp": WHEN,
                                "changedFields": ["Status"],
                                "fields": {"Work Email": "bob@example.com", "Status": "Inactive",
                                           "Employment Status": "Terminated"}}]},
    "hibob": {"companyId": 1, "type": "employee.left", "triggeredAt": "2026-01-05T09:00:00", "version": "v2",
              "data": {"employeeId": "77"}},
    "gusto": {"uuid": "g1", "event_type": "employee.termination_effective", "entity_type": "Employee",
              "entity_uuid": "77", "timestamp": 1767603600},
    "keycloak": {"uid": "k1", "id": "k2", "type": "admin.USER-UPDATE", "time": 1767603600000,
                 "resourceType": "USER", "operationType": "UPDATE", "resourcePath": "users/u7",
                 "details": {"userId": "u7", "username": "bob"},
                 "representation": '{"username": "bob", "enabled": false}'},
    "csv": "email,status\r\nbob@example.com,Terminated\r\ncarol@example.com,Active\r\n",
}


def forgeries(kind, body):
    good = sign(kind, body)
    yield {}
    yield sign(kind, body, SECRET[:-1])
    yield sign(kind, body, SECRET + "0")
    for name, value in good.items():
        yield {key: text for key, text in good.items() if key != name}
        yield {**good, name: ""}
        yield {**good, name: value[:-2]}
    if "Authorization" not in good:
        yield sign(kind, body + b" ")
        yield sign("bearer", body)
    if kind in ("native", "bamboohr"):
        yield sign(kind, body, age=400)
        yield sign(kind, body, age=-400)


@pytest.mark.parametrize("kind", DEPARTURES)
def test_only_the_senders_own_proof_offboards(sandbox, product, kind):
    add_source(product, "hr", kind)
    product.set("identity", map_file=product.write("ids.csv", "77,bob\n"))
    body, others = encode(DEPARTURES[kind]), sandbox.snapshot(without=["bob"])
    with Service(product, "--verbose") as service:
        for headers in forgeries(kind, body):
            assert service.request("POST", "/hooks/hr", body, headers).status == 401, headers
        assert job_count(product) == 0 and not sandbox.writes()
        assert "bob" not in service.log
        assert service.deliver("hr", body).status == 200
        await_gone(sandbox, "bob")
    assert sandbox.snapshot(without=["bob"]) == others


def test_oktas_conversation(sandbox, product):
    add_source(product, "okta", secret="Basic b2t0YTpub3QtcmVhbC1hdC1hbGw=")
    proof = {"Authorization": "Basic b2t0YTpub3QtcmVhbC1hdC1hbGw="}
    challenge = {"x-okta-verification-challenge": 'a"b\\<c>'}
    with Service(product) as service:
        for headers in challenge, {**challenge, **proof}:
            assert service.request("GET", "/hooks/okta", None, headers).json == {"verification": 'a"b\\<c>'}
        assert service.request("GET", "/hooks/okta", None, {**challenge, "Authorization": "x"}).status == 401
        assert service.request("GET", "/hooks/okta").status == 400

        def send(*event):
            answer = service.request("POST", "/hooks/okta", okta_event(*event), proof)
            assert (answer.status, answer.body) == (200, b"")

        send("user.account.lock", "carol@example.com", "c1")
        send("user.lifecycle.reactivate", "carol@example.com", "c3", "2026-01-06T09:00:00.000Z")
        send("user.lifecycle.deactivate", "carol@example.com", "c2")  # overtaken by her return
        for _ in "first", "retry":
            send("user.lifecycle.deactivate", "bob@example.com")
        service.await_jobs("watching", 1)
    assert sandbox.access_left("bob") == {} and "account" in sandbox.access_left("carol")


def test_hibobs_ping_needs_no_signature_and_stores_nothing(product):
    add_source(product, "hibob")
    add_source(product, "gusto")
    with Service(product) as service:
        for ping in "Ping test", '{"text":"Ping test"}', '{\n "text": "Ping test"\n}\n':
            assert service.request("POST", "/hooks/hibob", ping).status == 200
            assert service.deliver("hibob", ping).status == 200
            assert service.request("POST", "/hooks/gusto", ping).status == 401
        assert service.request("POST", "/hooks/hibob", {"text": "Ping test", "type": "x"}).status == 401
    assert job_count(product) == 0


def test_bamboohrs_time_in_each_spelling(product):
    add_source(product, "bamboohr", max_signature_age=600)
    body = encode({"employees": []})
    with Service(product) as service:
        def status(stamp):
            code = hmac.digest(SECRET.encode(), body + stamp.encode(), "sha256").hex().upper()
            headers = {"X-BambooHR-Timestamp": stamp, "X-BambooHR-Signature": code}
            return service.request("POST", "/hooks/bamboohr", body, headers).status

        for age, expected in (500, 200), (700, 401):
            then = time.time() - age
            iso = datetime.fromtimestamp(int(then), timezone.utc).isoformat()
            for stamp in f"{then:.0f}", f"{then:.3f}", f"{then * 1000:.0f}", iso, iso[:19] + "Z", iso[:19]:
                assert status(stamp) == expected, stamp
        assert status("yesterday") == 401


@pytest.mark.parametrize("size", [24, 31, 32])
def test_standard_webhooks_keys_and_lists_of_signatures(product, size):
    secret = "whsec_" + base64.b64encode(bytes(range(size))).decode()
    add_source(product, "native", secret=secret)
    with Service(product) as service:
        headers = sign("native", body := encode(leaver("bob")), secret)
        right = headers["webhook-signature"]
        for signature, status in (f"v1,AAAA v1a,BBBB {right}", 200), (right.replace("v1,", "v2,"), 401):
            headers["webhook-signature"] = signature
            assert service.request("POST", "/hooks/native", body, headers).status == status


def test_a_sender_that_cannot_sign_may_be_given_a_bearer_secret(sandbox, product):
    add_source(product, "native", auth="bearer")
    with Service(product) as service:
        assert service.request("POST", "/hooks/native", leaver("bob"), sign("bearer", b"")).status == 200
        await_gone(sandbox, "bob")


@pytest.mark.parametrize("kind", ["native", "okta"])
def test_rotating_a_secret(product, kind):
    new = "the-secret-that-comes-next"
    add_source(product, kind)
    add_source(product, "other", kind, secret="the-secret-of-another-source")
    with Service(product) as service:
        def statuses():
            return [service.deliver(kind, DEPARTURES[kind], secret).status
                    for secret in (SECRET, new, "the-secret-of-another-source")]

        assert statuses() == [200, 401, 401]
        product.write(f"{kind}.secret", f"\ufeff{new} \r\n\r\n{SECRET}\r\n")
        assert service.reload() and statuses() == [200, 200, 401]
        product.write(f"{kind}.secret", new)
        assert service.reload() and statuses() == [401, 200, 401]
        product.write(f"{kind}.secret", "")
        assert not service.reload() and statuses() == [401, 200, 401]


@pytest.mark.parametrize("content, complaint", [
    (None, "secret_file is missing"), (" \n", "empty"), ("a\nb\nc\n", "two"), ("whsec_!!", "base64"),
    ("whsec_", "base64"), (f"# from HR\n{SECRET}", "comment")])
def test_a_source_without_a_usable_secret_refuses_to_start(product, content, complaint):
    product.set("receiver", listen="127.0.0.1:0")
    product.set("source hr", format="native", secret_file=content and product.write("secret", content))
    result = product.run("serve", expect=2)
    assert "source hr" in result.stderr and complaint in result.stderr and "listening" not in result.stderr


def test_a_source_may_be_kept_for_the_hook_command(product):
    product.set("source roster", format="csv", receive=False)
    with Service(product) as service:
        assert service.deliver("roster", DEPARTURES["csv"]).status == 404


def test_an_unreadable_delivery_is_refused_and_needs_a_person(sandbox, product):
    add_source(product, "native")
    with Service(product, "--verbose") as service:
        for body in b"", b'{"action": "offboard", "user": "bob", "private-matter', b"\0\xff", b"[" * 9999:
            assert service.deliver("native", body).status == 400
        service.deliver("native", {"action": "private-matter", "user": "bob"})
        assert "native" in product.run("status", "--check", expect=3).output
        assert "private-matter" not in service.log and not sandbox.writes()
        assert service.deliver("native", leaver("bob")).json["accepted"] == 1
        service.await_jobs("watching", 1)
        product.run("status", "--check", expect=0)
