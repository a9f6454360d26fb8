"""HTTP itself: TLS, proxies, connections, retries and limits."""

import pytest

from checks import fails, offboards
from sandbox import Fault, Response, add_crowd
from sandbox.faults import TRANSIENT

# Never resolved or contacted: requests for it go to the sandbox, which also acts as a proxy.
REMOTE = "http://jfrog.invalid"


def test_a_private_ca_must_be_named(make_sandbox, make_product, authority):
    sandbox = make_sandbox(tls=authority.server_context())
    product = make_product(sandbox)
    assert "ca_file" in fails(product, sandbox).output
    assert sandbox.log == []
    product.set("site main", ca_file=authority.ca_file)
    offboards(product, sandbox)


def test_a_certificate_for_another_host_is_refused(make_sandbox, make_product, authority):
    sandbox = make_sandbox(tls=authority.server_context(name="DNS:other.example.com"))
    assert "certificate" in fails(make_product(sandbox, ca_file=authority.ca_file), sandbox).output
    assert sandbox.log == []


def test_a_client_certificate(make_sandbox, make_product, authority):
    sandbox = make_sandbox(tls=authority.server_context(require_client=True))
    product = make_product(sandbox, ca_file=authority.ca_file, retries=0)
    fails(product, sandbox)
    product.set("site main", client_cert=authority.client_cert, client_key=authority.client_key)
    offboards(product, sandbox)


def test_plain_http_beyond_loopback_must_be_allowed(sandbox, product):
    product.set("site main", url=REMOTE, proxy=sandbox.url)
    assert "allow_http" in fails(product, sandbox).output
    assert sandbox.log == []
    product.set("site main", allow_http=True)
    offboards(product, sandbox)
    assert all(request.proxied for request in sandbox.log)


@pytest.mark.parametrize("url", ["http://127.0.0.1.invalid", "http://localhost.invalid",
                                 "http://127.0.0.1@jfrog.invalid"])
def test_a_host_that_only_looks_like_loopback(sandbox, product, url):
    product.set("site main", url=url, proxy=sandbox.url)
    fails(product, sandbox)
    assert sandbox.log == []


def test_the_environments_proxy_counts_only_for_an_operator(sandbox, product):
    product.set("site main", allow_http=True)
    env = {"http_proxy": sandbox.url}
    product.run("hook", stdin='{"action": "offboard", "user": "bob"}', env=env, expect=0)
    assert sandbox.log and not any(request.proxied for request in sandbox.log)
    sandbox.log.clear()
    product.run("apply", "alice", env=env, expect=0)
    assert all(request.proxied for request in sandbox.log)


@pytest.mark.parametrize("parallel", [1, 8])
def test_requests_run_side_by_side_on_reused_connections(make_sandbox, make_product, parallel):
    sandbox = make_sandbox(latency=0.02 if parallel > 1 else 0)
    add_crowd(sandbox.site, 40, permissions=40)
    offboards(make_product(sandbox, parallel=parallel), sandbox)
    assert parallel / 2 < max(request.in_flight for request in sandbox.log) <= parallel
    assert len({request.connection for request in sandbox.log}) <= parallel


@pytest.mark.parametrize("fault", [*TRANSIENT, Fault.RESET], ids=lambda fault: fault.name)
@pytest.mark.parametrize("method", ["GET", "PATCH|DELETE|PUT"], ids=["reads", "writes"])
def test_a_passing_fault_is_retried(sandbox, product, fault, method):
    product.set("site main", timeout=0.5)
    rule = sandbox.fail(method, "", fault, times=2)
    offboards(product, sandbox)
    assert rule.fired == 2


def test_retry_after_is_honoured(sandbox, product):
    sandbox.fail("GET", "/projects$", Response(429, headers={"Retry-After": "1"}), times=1)
    offboards(product, sandbox)
    first, second = sandbox.requests("GET", "/projects$")[:2]
    assert second.received - first.answered >= 0.99


def test_an_absurd_retry_after_leaves_the_job_for_later(sandbox, product):
    sandbox.fail(".*", "", Response(429, headers={"Retry-After": "86400"}))
    assert product.json("apply", "alice", expect=75).one["outcome"] == "retrying"


def test_fewer_requests_are_in_flight_while_the_server_pushes_back(make_sandbox, make_product):
    sandbox = make_sandbox(latency=0.005)
    add_crowd(sandbox.site, 200, permissions=200)
    sandbox.before("GET", "/permissions/.", lambda request: request.in_flight > 4 and Fault.THROTTLED)
    offboards(make_product(sandbox, retries=10), sandbox)
    assert sum(request.status == 429 for request in sandbox.log) < 100


def test_retries_are_counted_and_a_refusal_is_not_repeated(sandbox, product):
    product.set("site main", retries=1)
    sandbox.fail("GET", "/permissions/docker-dev$", 503)
    sandbox.fail("GET", "/permissions/libs-release$", 403)
    product.run("verify", "alice", expect=1)
    assert len(sandbox.requests("GET", "docker-dev")) == 2
    assert len(sandbox.requests("GET", "libs-release")) == 1


@pytest.mark.parametrize("outage", ["refused", "stalled"])
def test_a_site_out_of_reach_keeps_the_job(sandbox, product, outage):
    product.set("site main", retries=0, timeout=0.2)
    if outage == "refused":
        sandbox.down()
    sandbox.fail(".*", "", Fault.STALLED)
    assert product.json("apply", "alice", expect=75).one["outcome"] == "retrying"
    sandbox.heal()
    sandbox.up()
    product.set("site main", timeout=None)
    assert product.json("work", "--now", expect=0).one["outcome"] == "offboarded"
    assert sandbox.access_of("alice") == {}


def test_a_site_that_dies_under_a_batch_is_not_asked_about_everyone(sandbox, product):
    names = add_crowd(sandbox.site, 300)
    product.set("site main", retries=1)
    sandbox.fail(".*", "", 503, skip=30)
    assert set(product.json("apply", *names, expect=75).outcomes.values()) == {"retrying"}
    assert len(sandbox.log) < 300


@pytest.mark.parametrize("body", [lambda: b" " * (129 << 20) + b"[]", lambda: b"[" * 100_000],
                         ids=["size", "depth"])
def test_an_answer_past_the_limits_is_refused(sandbox, product, body):
    sandbox.fail("GET", "/projects$", Response(200, body()))
    assert fails(product, sandbox).code == 1
    sandbox.heal()


def test_a_site_that_dies_under_one_leaver_is_not_waited_for_at_every_step(sandbox, product):
    product.set("site main", retries=1, timeout=0.2)
    sandbox.after("DELETE", "", lambda _: sandbox.fail(".*", "", Fault.STALLED), times=1)
    assert product.json("apply", "alice", expect=75).one["outcome"] == "retrying"
    assert sum(request.answered is None for request in sandbox.log) <= 12


def test_one_route_that_is_down_does_not_keep_a_batch_from_the_others(sandbox, product):
    names = add_crowd(sandbox.site, 60, permissions=5)
    product.set("site main", retries=0)
    sandbox.fail("DELETE", "/apiKey/", 503)
    product.run("apply", *names, expect=75)
    assert {kind for name in names for kind in sandbox.access_of(name)} == {"api-key"}
