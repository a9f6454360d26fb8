"""The service as a whole: the worker inside it, signals, TLS, metrics, and what survives a kill."""

import resource
import signal
import ssl
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta, timezone

import pytest

from flood import flood
from product import wait_for
from sandbox import Fault, add_crowd
from sandbox.certificates import Authority
from service import Service, add_source, await_gone, encode, free_port, leaver, ledger_rows, sign

DAY = 86400


@pytest.fixture(autouse=True)
def source(product):
    add_source(product, "native")


def test_a_stalled_jfrog_delays_no_answer_and_no_stop(sandbox, product):
    product.set("site main", timeout=600)
    stall = sandbox.fail(".*", "", Fault.STALLED)
    with Service(product) as service:
        assert service.deliver("native", leaver("alice")).status == 200
        wait_for(lambda: stall.fired)
        assert service.deliver("native", leaver("bob")).status == 200
        assert service.request("GET", "/healthz").status == 200
    assert "without waiting" not in service.log
    sandbox.heal()
    with Service(product):
        await_gone(sandbox, "alice", "bob")


def test_scheduled_jobs_run_on_time_and_not_before(sandbox, product):
    soon = datetime.now(timezone.utc).replace(microsecond=0) + timedelta(seconds=3)
    with Service(product) as service:
        service.deliver("native", [leaver("bob", effective=soon.isoformat()),
                                   leaver("carol", effective=(soon + timedelta(days=1)).isoformat())])
        wait_for(sandbox.writes)
        assert time.time() >= soon.timestamp()
        await_gone(sandbox, "bob")
    assert "account" in sandbox.access_left("carol")


def test_the_watch_runs_inside(sandbox, product):
    product.run("hook", stdin=encode(leaver("bob")), expect=0)
    sandbox.site.add_token("bob")
    with Service(product, shift=DAY + 3600):
        await_gone(sandbox, "bob")


def test_jobs_from_other_processes(sandbox, product):
    with Service(product) as service:
        product.run("hook", "--queue", stdin=encode(leaver("bob")), expect=0)
        wait_for(lambda: "bob on main: offboarded" in service.running.stdout)
        assert sandbox.access_left("bob") == {}


def test_userdel_reaches_it_through_the_spool(sandbox, hooked):
    with Service(hooked.product):
        hooked.run("userdel", "carol")
        await_gone(sandbox, "carol")


def test_an_urgent_event_overtakes_a_batch(sandbox, product):
    names = add_crowd(sandbox.site, 60, permissions=3)
    product.set("site main", timeout=600)
    product.set("policy", max_per_hour=1000)
    stall = sandbox.fail("GET", "permissions/permission0", Fault.STALLED)
    with Service(product) as service:
        service.deliver("native", [leaver(name) for name in names])
        wait_for(lambda: stall.fired)
        service.deliver("native", leaver("bob"))
        wait_for(lambda: not {"account", "tokens", "groups"} & set(sandbox.access_left("bob")))
        assert "permissions" in sandbox.access_left(names[0])


def test_the_brake_and_protection_apply(sandbox, product):
    product.set("policy", max_per_hour=1)
    with Service(product) as service:
        service.deliver("native", [leaver("bob"), leaver("carol")])
        service.deliver("native", leaver("admin"))
        service.await_jobs("held", 3)
        assert not sandbox.writes()
        product.run("approve", "bob")
        await_gone(sandbox, "bob")


def test_an_event_that_cannot_be_stored_gets_503(sandbox, product):
    with Service(product) as service:
        assert service.deliver("native", leaver("alice")).status == 200
        service.await_jobs("watching", 1)
        # Writes fail as on a full disk; the log, which is shorter, goes on.
        resource.prlimit(service.running.process.pid, resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
        assert service.deliver("native", leaver("bob")).status == 503
        assert service.request("GET", "/healthz").status == 503
        resource.prlimit(service.running.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        assert service.deliver("native", leaver("carol")).status == 200
        assert service.request("GET", "/healthz").status == 200
        await_gone(sandbox, "carol")
    assert "account" in sandbox.access_left("bob")


def test_every_acknowledged_event_survives_a_kill(sandbox, product):
    names = [f"person{number:05}" for number in range(10_000)]
    for name in names:
        sandbox.site.add_token(name)
    product.set("policy", max_per_hour=len(names))
    service = Service(product)
    sent = flood(service, "native", names,
                 progress=lambda count: count == len(names) // 2 and service.running.process.kill())
    service.running.wait(-signal.SIGKILL)
    assert len(names) // 2 <= len(sent.acknowledged) < len(names) and not sent.refused
    stored = {subject for subject, in ledger_rows(product, "SELECT subject FROM jobs")}
    assert stored >= set(sent.acknowledged)
    with Service(product):
        await_gone(sandbox, *sent.acknowledged)
    assert all(sandbox.access_left(name) for name in set(names) - stored)


def test_sigterm_lets_a_request_finish(sandbox, product):
    body = encode(leaver("bob"))
    with Service(product) as service:
        connection = service.connect()
        connection.request("POST", "/hooks/native", body[:5],
                           {"Content-Length": str(len(body)), **sign("native", body)})
        service.request("GET", "/healthz")
        service.running.process.terminate()
        connection.send(body[5:])
        assert connection.getresponse().status == 200
        service.running.wait(0)
    product.run("work", expect=0)
    assert sandbox.access_left("bob") == {}


def test_a_reload_takes_up_sources_policy_token_and_address(sandbox, product):
    product.write("main.token", "an-expired-token")
    with Service(product) as service:
        service.deliver("native", leaver("bob"))
        service.await_jobs("failed", 1)
        product.add_site(sandbox)
        add_source(product, "second", "native")
        product.set("policy", protected="carol")
        product.set("receiver", listen=f"127.0.0.1:{free_port()}")
        assert service.reload()
        await_gone(sandbox, "bob")
        assert service.deliver("second", leaver("carol")).status == 200
        service.await_jobs("held", 1)
        for section, key, value in [("policy", "protectd", "x"), ("main", "timezone", "Asia/Tokyo"),
                                    ("identity", "map_file", "missing.csv")]:
            product.set(section, **{key: value})
            assert not service.reload() and service.request("GET", "/healthz").status == 200
            product.set(section, **{key: None})


def test_an_edit_of_the_identity_map_needs_no_reload(sandbox, product):
    product.set("identity", map_file=product.write("ids.csv", "e1,alice\n"))
    with Service(product) as service:
        product.write("ids.csv", "e1,alice\nrobert@example.org,bob\n")
        service.deliver("native", leaver("robert@example.org"))
        await_gone(sandbox, "bob")


def test_tls_and_a_renewed_certificate(sandbox, product, tmp_path):
    trust = ssl.create_default_context()

    def renew(folder):
        folder.mkdir()
        authority = Authority(folder)
        authority.server_context()
        product.set("receiver", tls_cert=folder / "server.pem", tls_key=folder / "server.key")
        trust.load_verify_locations(authority.ca_file)
        return authority

    renew(tmp_path / "first")
    with Service(product, tls=trust) as service, ThreadPoolExecutor() as pool:
        assert service.deliver("native", leaver("bob")).status == 200
        await_gone(sandbox, "bob")
        authority = renew(tmp_path / "second")
        traffic = pool.submit(lambda: {service.deliver("native", leaver("bob")).status for _ in range(30)})
        assert service.reload() and traffic.result() == {200}
        service.tls = ssl.create_default_context(cafile=authority.ca_file)
        assert service.request("GET", "/healthz").status == 200
        assert service.deliver("native", b" " * (17 << 20)).status == 413
        product.set("receiver", tls_key=authority.client_key)
        assert not service.reload() and service.request("GET", "/healthz").status == 200
    assert "its own key" in product.run("serve", expect=2).stderr


@pytest.mark.parametrize("listen, complaint", [("8780", "IP address and a port"), ("127.0.0.1:70000", "port"),
                                               ("127.0.0.1:", "port"), ("192.0.2.1:8780", "tls_cert")])
def test_a_bad_address_refuses_to_start(product, listen, complaint):
    product.set("receiver", listen=listen)
    assert complaint in product.run("serve", expect=2).stderr


def test_a_taken_port_and_a_missing_site_refuse_to_start(product, make_product):
    with Service(product) as service:
        product.set("receiver", listen=f"127.0.0.1:{service.port}")
        assert "cannot listen" in product.run("serve", expect=1).stderr
    assert "[site]" in make_product().run("serve", expect=2).stderr


def test_metrics(sandbox, product):
    with Service(product) as service:
        service.deliver("native", [leaver("bob"), leaver("carol", effective="2099-01-01")])
        service.await_jobs("watching", 1)
        metrics = service.metrics()
        assert metrics['jobs{state="scheduled"}'] == 1 and metrics["oldest_job_age_seconds"] == 0
        assert metrics["event_to_verified_seconds_count"] == 1
        assert metrics['event_to_verified_seconds_bucket{le="600"}'] == 1
        assert 0 < metrics["event_to_verified_seconds_sum"] < 600
        expiry = metrics['token_expiry_timestamp_seconds{site="main"}']
        assert expiry == pytest.approx(time.time() + 365 * DAY, abs=600)

        product.set("site main", retries=0)
        service.reload()
        sandbox.down()
        service.deliver("native", leaver("alice"))
        service.await_jobs("retrying", 1)
        metrics = service.metrics()
        assert metrics["oldest_job_age_seconds"] > 0
        assert metrics['problem{kind="source",section="native"}'] == 0
        assert not any(name in key for key in metrics for name in ("alice", "bob", "carol"))
