"""A running `serve`, and the senders that talk to it. Signatures are made here, not by the product."""

import base64
import hmac
import http.client
import json
import re
import signal
import socket
import sqlite3
import ssl
import time
from contextlib import closing
from dataclasses import dataclass
from email.message import Message
from typing import Any, Optional

from product import PATIENCE, Product, Running, wait_for
from sandbox import Sandbox

SECRET = "shared-with-the-sender-0123456789"
Headers = dict[str, str]


def encode(body: Any) -> bytes:
    if isinstance(body, bytes):
        return body
    return (body if isinstance(body, str) else json.dumps(body)).encode()


def sign(scheme: str, body: bytes, secret: str = SECRET, age: float = 0) -> Headers:
    """The headers with which a sender of that format proves the body, signed `age` seconds ago."""
    key, stamp = secret.encode(), str(int(time.time() - age))
    if scheme == "native":
        key = base64.b64decode(secret[6:]) if secret.startswith("whsec_") else key
        code = base64.b64encode(hmac.digest(key, f"msg_1.{stamp}.".encode() + body, "sha256")).decode()
        return {"webhook-id": "msg_1", "webhook-timestamp": stamp, "webhook-signature": f"v1,{code}"}
    if scheme == "bamboohr":
        return {"X-BambooHR-Timestamp": stamp,
                "X-BambooHR-Signature": hmac.digest(key, body + stamp.encode(), "sha256").hex()}
    if scheme == "hibob":
        return {"Bob-Signature": base64.b64encode(hmac.digest(key, body, "sha512")).decode()}
    if scheme in ("gusto", "keycloak"):
        return {f"X-{scheme.title()}-Signature": hmac.digest(key, body, "sha256").hex()}
    return {"Authorization": secret if scheme == "okta" else f"Bearer {secret}"}


def leaver(user: str, **fields: Any) -> dict[str, Any]:
    return {"action": "offboard", "user": user, **fields}


def add_source(product: Product, name: str, kind: str = "", secret: str = SECRET, **keys: Any) -> None:
    product.set(f"source {name}", format=kind or name, secret_file=product.secret(f"{name}.secret", secret),
                **keys)


def ledger_rows(product: Product, query: str) -> list[tuple[Any, ...]]:
    with closing(sqlite3.connect(ledger_path(product), timeout=PATIENCE)) as ledger:
        return ledger.execute(query).fetchall()


def ledger_path(product: Product) -> str:
    return str(product.state_dir / "ledger.sqlite")


def job_count(product: Product) -> int:
    return int(ledger_rows(product, "SELECT count(*) FROM jobs")[0][0])


def await_gone(sandbox: Sandbox, *names: str) -> None:
    def gone(name: str) -> bool:
        try:
            return not sandbox.access_left(name)
        except RuntimeError:  # the server's thread changed the site meanwhile
            return False

    for name in names:
        wait_for(lambda: gone(name), f"{name} to be offboarded")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@dataclass
class Answer:
    status: int
    headers: Message
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


class Service:
    """Starts `serve` on a free port, unless the configuration names one. Leaving it checks a clean end."""

    def __init__(self, product: Product, *arguments: str, tls: Optional[ssl.SSLContext] = None,
                 **options: Any) -> None:
        if "listen" not in product.sections.get("receiver", {}):
            product.set("receiver", listen="127.0.0.1:0")
        self.product, self.tls = product, tls
        self.running: Running = product.start("serve", *arguments, **options)
        wait_for(lambda: "listening on" in self.log or self.running.process.poll() is not None, "the start")
        self.port = self._port()

    def __enter__(self) -> "Service":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if not failure and self.running.process.returncode is None:
            self.running.stop(expect=0)

    @property
    def log(self) -> str:
        return self.running.stderr

    def _port(self) -> int:
        assert "listening on" in self.log, self.log
        return int(re.findall(r"listening on \S+:(\d+)", self.log)[-1])

    def connect(self) -> http.client.HTTPConnection:
        if self.tls:
            return http.client.HTTPSConnection("127.0.0.1", self.port, timeout=PATIENCE, context=self.tls)
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def socket(self, first: bytes = b"") -> socket.socket:
        connection = socket.create_connection(("127.0.0.1", self.port), PATIENCE)
        connection.sendall(first)
        return connection

    def request(self, method: str, path: str, body: Any = None, headers: Optional[Headers] = None) -> Answer:
        with closing(self.connect()) as connection:
            connection.request(method, path, None if body is None else encode(body), headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def deliver(self, source: str, body: Any, secret: str = SECRET) -> Answer:
        scheme = self.product.sections[f"source {source}"]["format"]
        return self.request("POST", f"/hooks/{source}", body, sign(scheme, encode(body), secret))

    def reload(self) -> bool:
        """Whether the new configuration was taken."""
        def verdicts() -> list[str]:
            return re.findall(r": (not )?reloaded", self.log)

        before = len(verdicts())
        self.running.process.send_signal(signal.SIGHUP)
        wait_for(lambda: len(verdicts()) > before, "the reload")
        self.port = self._port()
        return not verdicts()[-1]

    def metrics(self) -> dict[str, float]:
        answer = self.request("GET", "/metrics")
        assert answer.status == 200, answer
        samples = [line.rsplit(" ", 1) for line in answer.body.decode().splitlines() if line[0] != "#"]
        return {name.removeprefix("jfrog_offboard_"): float(value) for name, value in samples}

    def await_jobs(self, state: str, count: int) -> None:
        def reached() -> bool:
            time.sleep(0.05)  # within the limit on scrapes
            return self.metrics()[f'jobs{{state="{state}"}}'] == count

        wait_for(reached, f"{count} jobs to be {state}")
