"""What guard mode adds to an ordinary user's session, from pam_start to pam_end, loading included."""

import json
import os
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

BUILD = Path(os.environ.get("JFROG_OFFBOARD_BUILD", Path(__file__).resolve().parents[2] / "build/default"))
MODULE = BUILD.resolve() / "modules/pam/.libs/pam_jfrog_offboard.so"
LEAVERS = 10_000
BATCHES, ROUNDS = 15, 300
TARGET = 1.5


def _usual_limit() -> None:
    """pam_exec closes every descriptor up to the limit, which some machines set to a million."""
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, 1024))


def _median_us(folder: Path, service: str, *settings: str) -> float:
    command = [BUILD / "tests/support/pam_caller", folder, service, "alice", *settings]
    result = json.loads(subprocess.check_output(command, preexec_fn=_usual_limit))
    assert (result["open"], result["close"]) == (0, 0), result
    return result["median_ns"] / 1000


def measure() -> dict:
    """Microseconds a session for each stack, and `ratio`: guard mode's slower case over pam_permit.

    `guard` finds the worker woken already; `guard_waking` has to create the file that wakes it.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        state = folder / "state"
        for part in state, state / "leavers":
            part.mkdir(0o700)
        for number in range(LEAVERS):
            (state / f"leavers/user{number:06}").touch()
        permit, guard = "session required pam_permit.so\n", f"session required {MODULE} state_dir={state}\n"
        many = f"rounds={ROUNDS}"
        stacks = {
            "pam_permit": (permit, [many]),
            "guard": (guard, [many]),
            "guard_waking": (guard, [many, f"remove={state}/spool/wake"]),
            "permit_and_guard": (permit + guard, [many]),
            "two_stock_modules": (permit + "session optional pam_deny.so\n", [many]),
            "pam_exec": ("session required pam_exec.so /bin/true\n", [f"rounds={ROUNDS // 10}"]),
        }
        (folder / "other").touch()  # without it libpam logs an error each time, which would pad every figure
        for service, (lines, _) in stacks.items():
            (folder / service).write_text(lines)
        # In turns, so that a busy moment of the machine falls on all alike.
        batches = [{service: _median_us(folder, service, *stack[1]) for service, stack in stacks.items()}
                   for _ in range(BATCHES)]
        assert (state / "spool/wake").exists(), "the module did not run"
    result = {f"{service}_us": round(statistics.median(batch[service] for batch in batches), 1)
              for service in stacks}
    ratio = round(max(result["guard_us"], result["guard_waking_us"]) / result["pam_permit_us"], 2)
    return {**result, "ratio": ratio, "target": TARGET, "met": ratio <= TARGET}


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
