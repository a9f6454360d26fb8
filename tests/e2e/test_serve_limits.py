"""Each limit that the receiver states."""

import select
from contextlib import ExitStack, closing

import pytest

from product import wait_for
from service import Service, add_source, await_gone, encode, job_count, leaver, sign

MIB = 1 << 20


@pytest.fixture(autouse=True)
def source(product):
    add_source(product, "native")


def head(length):
    return f"POST /hooks/native HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n".encode()


def status_of(connection):
    with connection:
        return int(connection.recv(4096).split()[1])


def test_size_of_a_body(sandbox, product):
    product.set("receiver", max_body_mib=1)
    with Service(product) as service:
        assert status_of(service.socket(head(1 << 40))) == 413
        for size in MIB + 1, 30 * MIB:
            assert service.deliver("native", encode(leaver("alice")).ljust(size)).status == 413
        with closing(service.connect()) as connection:
            connection.request("POST", "/hooks/native", iter([b" " * MIB] * 3))
            assert connection.getresponse().status == 413
        assert job_count(product) == 0
        assert service.deliver("native", encode(leaver("bob")).ljust(MIB)).status == 200
        await_gone(sandbox, "bob")


def test_size_of_the_headers(product):
    with Service(product) as service:
        assert service.request("GET", "/healthz", headers={"Cookie": "x" * 16_000}).status == 200
        assert service.request("GET", "/healthz", headers={"Cookie": "x" * 33_000}).status == 431


def test_unproven_bodies_share_a_bounded_room_and_small_ones_still_fit(product):
    product.set("receiver", max_body_mib=1)
    large = encode(leaver("bob")).ljust(MIB)
    with Service(product) as service:
        with ExitStack() as stack:
            # Four fill it, but one that is still being read may lose its room to our probe.
            answers = []
            while 429 not in answers and len(answers) < 16:
                stack.enter_context(service.socket(head(MIB) + b" " * (MIB - 1)))
                answers.append(service.deliver("native", large).status)
            assert answers[0] == 200 and answers[-1] == 429
            assert service.deliver("native", leaver("bob")).status == 200
        wait_for(lambda: service.deliver("native", large).status == 200)


@pytest.mark.parametrize("first, drip", [(b"", b""), (b"POST /hooks/", b"n"), (head(9)[:-2] + b"X: ", b"x"),
                                         (head(9999), b""), (head(9999), b" ")])
def test_slow_clients(product, first, drip):
    product.set("receiver", request_timeout=0.4)
    with Service(product) as service:
        slow = service.socket(first)
        assert service.request("GET", "/healthz").status == 200
        wait_for(lambda: select.select([slow], [], [], 0.05)[0] or slow.sendall(drip))
        assert status_of(slow) == 408


def test_an_idle_kept_connection_is_closed_without_an_answer(product):
    product.set("receiver", request_timeout=0.4)
    with Service(product) as service, closing(service.connect()) as connection:
        connection.request("GET", "/healthz")
        assert connection.getresponse().read() == b"ok\n"
        assert connection.sock.recv(100) == b""


def test_idle_connections_make_way_for_a_sender(product):
    product.set("receiver", max_connections=4)
    with Service(product) as service, ExitStack() as stack:
        idle = [stack.enter_context(service.socket()) for _ in range(10)]
        assert service.deliver("native", leaver("bob")).status == 200
        assert [status_of(connection) for connection in idle[:7]] == [429] * 7


def test_senders_keep_their_connections_when_all_are_taken(product):
    product.set("receiver", max_connections=2)
    body = encode(leaver("bob"))

    def send(connection):
        connection.request("POST", "/hooks/native", body, sign("native", body))
        with connection.getresponse() as response:
            return response.read() and response.status

    with Service(product) as service, closing(service.connect()) as one, closing(service.connect()) as two:
        assert send(one) == send(two) == 200
        assert status_of(service.socket()) == 429
        assert send(one) == send(two) == 200


def test_rate_of_a_source(product):
    product.set("receiver", max_per_second=1)
    add_source(product, "other", "native")
    with Service(product) as service:
        answers = [service.deliver("native", leaver(f"nobody{number}")) for number in range(30)]
        statuses = [answer.status for answer in answers]
        assert statuses[:10] == [200] * 10 and set(statuses) == {200, 429}
        assert answers[statuses.index(429)].headers["Retry-After"] == "1"
        assert job_count(product) == statuses.count(200)
        assert service.deliver("other", leaver("bob")).status == 200


def test_failed_attempts_neither_lock_a_sender_out_nor_fill_the_log(product):
    product.set("receiver", max_per_second=1)
    with Service(product) as service:
        statuses = [service.deliver("native", leaver("alice"), "wrong").status for _ in range(500)]
        assert statuses[:200] == [401] * 200 and set(statuses) == {401, 429}
        assert service.log.count("refused a request") == statuses.count(401)
        assert service.deliver("native", leaver("bob")).status == 200
        wait_for(lambda: service.request("GET", "/metrics").status == 429)


def test_unknown_addresses_and_methods(product):
    with Service(product) as service:
        for path in "/", "/hooks/", "/hooks/nativ", "/hooks/native2", "/hooks/native/x", "/scim/v2/Users":
            assert service.request("POST", path, "{}").status == 404
        for method, path in ("GET", "/hooks/native"), ("PUT", "/hooks/native"), ("POST", "/metrics"):
            answer = service.request(method, path)
            assert answer.status == 405 and answer.headers["Allow"]
