"""A short, repeatable run of every fuzzer. scripts/fuzz runs them for longer."""

import os
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
TARGETS = sorted(source.stem.removeprefix("fuzz_") for source in HERE.glob("fuzz_*.c"))
RUNS = 5000


@pytest.mark.parametrize("target", TARGETS)
def test_no_finding(target):
    result = subprocess.run([HERE.parents[1] / "scripts/fuzz", "0", target], capture_output=True, text=True,
                            errors="replace", env={**os.environ, "FUZZ_RUNS": str(RUNS)})
    assert result.returncode == 0, result.stdout + result.stderr
    assert int(re.search(r"Done (\d+) runs", result.stdout)[1]) >= RUNS
