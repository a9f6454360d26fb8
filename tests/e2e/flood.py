"""Many signed events over many kept connections, from one thread, so that the client costs little."""

import re
import selectors
import socket
import time
from dataclasses import dataclass, field
from typing import Callable, Sequence

from product import PATIENCE
from service import Service, encode, leaver, sign


@dataclass
class Flood:
    acknowledged: list[str] = field(default_factory=list)
    latencies: list[float] = field(default_factory=list)  # seconds, for each acknowledged event
    refused: int = 0
    seconds: float = 0


def _request(source: str, name: str) -> bytes:
    body = encode(leaver(name, id=f"event-{name}"))
    headers = {"Host": "localhost", "Content-Length": len(body), **sign("native", body)}
    lines = [f"POST /hooks/{source} HTTP/1.1", *(f"{key}: {value}" for key, value in headers.items())]
    return "\r\n".join([*lines, "", ""]).encode() + body


def _is_whole(answer: bytes) -> bool:
    head, separator, body = answer.partition(b"\r\n\r\n")
    length = re.search(rb"Content-Length: (\d+)", head)
    return bool(separator and length and len(body) >= int(length[1]))


def flood(service: Service, source: str, names: Sequence[str], connections: int = 50,
          progress: Callable[[int], None] = lambda _: None) -> Flood:
    """Each connection sends its next event once the last is answered, until they or the service end."""
    waiting = [(name, _request(source, name)) for name in reversed(names)]
    result, selector = Flood(), selectors.DefaultSelector()

    def send_next(connection: socket.socket) -> None:
        if not waiting:
            connection.close()
            return
        name, request = waiting.pop()
        selector.register(connection, selectors.EVENT_READ, (name, time.perf_counter(), bytearray()))
        try:
            connection.sendall(request)
        except ConnectionError:
            pass  # the next read finds the end

    def receive(connection: socket.socket, name: str, sent: float, answer: bytearray) -> None:
        try:
            more = connection.recv(65536)
        except ConnectionError:
            more = b""
        answer += more
        if more and not _is_whole(answer):
            return
        selector.unregister(connection)
        if not more:
            connection.close()
            return
        if answer.startswith(b"HTTP/1.1 200"):
            result.acknowledged.append(name)
            result.latencies.append(time.perf_counter() - sent)
            progress(len(result.acknowledged))
        else:
            result.refused += 1
        send_next(connection)

    started = time.perf_counter()
    for connection in [service.socket() for _ in range(connections)]:
        send_next(connection)
    while selector.get_map():
        ready = selector.select(PATIENCE)
        assert ready, "the service does not answer"
        for key, _ in ready:
            receive(key.fileobj, *key.data)
    result.seconds = time.perf_counter() - started
    selector.close()
    return result
