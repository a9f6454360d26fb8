"""Each limit on input, at and past it, under a cap on memory and processor time."""

import json
import resource

import pytest

from product import EXECUTABLE

MIB = 1 << 20
SANITIZED = b"__asan_init" in EXECUTABLE.read_bytes()
EVENT = '{"action": "offboard", "user": "nina", "reason": "%s"}'


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (50, 50) if SANITIZED else (15, 15))
    if not SANITIZED:  # ASan reserves terabytes of address space
        resource.setrlimit(resource.RLIMIT_AS, (768 * MIB, 768 * MIB))


def nested(depth):
    return '{"eventType": "x", "published": "y", "more": %s}' % ("[" * (depth - 1) + "]" * (depth - 1))


PAST = {
    "file": (lambda: b"\n" * (64 * MIB + 1), "64 MiB"),
    "event": (lambda: EVENT % ("x" * MIB), "1 MiB"),
    "event in an array": (lambda: "[%s, %s]" % (EVENT % "", EVENT % ("x" * MIB)), "1 MiB"),
    "event of many parts": (lambda: json.dumps({str(n): "x" * 200 for n in range(10000)}), "1 MiB"),
    "depth": (lambda: nested(33), "deeper than 32"),
    "brackets": (lambda: "[" * (8 * MIB), "deeper than 32"),
    "name in an event": (lambda: EVENT.replace("nina", "n" * 256) % "", "255 bytes"),
    "name in a roster": (lambda: "login,status\nnina,left\n" + "é" * 128 + ",left\n", "line 3: the name"),
    "row": (lambda: "login,status\nnina,left\n" + "x" * (MIB + 1), "line 3 is longer"),
    "columns": (lambda: "login,status\nnina,left\n" + "," * 2000, "2000 columns"),
    "rows": (lambda: "login,status\n" + "n,left\n" * 500001, "500000 records"),
    "records": (lambda: "[" + EVENT % "" + ",1" * 500000 + "]", "500000 records"),
    "open quotes": (lambda: "login,status\n" + 'a","\n' * 300000, "unclosed quote"),
    "directory entry": (lambda: "dn: uid=nina\n" + "cn: x\n" * 200000, "1 MiB"),
}
WITHIN = {
    "event": lambda: EVENT % ("x" * (MIB - len(EVENT % ""))),
    "depth": lambda: nested(32),
    "name": lambda: EVENT.replace("nina", "n" * 255) % "",
    "report": lambda: json.dumps({"Title": "Staff", "Report_Entry": [
        {"Login": f"user{n}", "Status": "Active", "Notes": "x" * 1000} for n in range(3000)]}),
    "file": lambda: "login,status,notes\n".ljust(1024, "\n") + ("nina,left,".ljust(1023, "x") + "\n") * 65535,
}


@pytest.mark.parametrize("limit", PAST)
def test_past_a_limit_nothing_is_stored(product, sandbox, limit):
    make, cause = PAST[limit]
    before = sandbox.snapshot()
    assert cause in product.run("hook", stdin=make(), preexec_fn=cap, expect=2).stderr
    assert not product.state_dir.exists()
    assert sandbox.snapshot() == before


@pytest.mark.parametrize("limit, count", [("event", 1), ("depth", 1), ("name", 1), ("report", 3000),
                                          ("file", 65535)])
def test_at_a_limit_all_is_read(make_product, limit, count):
    result = make_product().run("hook", "--explain", stdin=WITHIN[limit](), preexec_fn=cap, expect=0)
    assert result.stdout.count("\n") == count
