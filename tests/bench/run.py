"""Measures jfrog-offboard against its targets, and exits 1 if one is missed. See docs/performance.md."""

import argparse
import shutil
import sys
import time
import traceback
from pathlib import Path
from typing import Callable, Iterator

sys.path[1:1] = [str(Path(__file__).resolve().parents[1] / folder) for folder in ("", "e2e")]

from rows import ROWS, Finding  # noqa: E402

VERDICTS = {True: "holds", False: "MISSED", None: ""}


def report(row: Callable[[], Iterator[Finding]]) -> bool:
    print(f"\n{row.__name__}: {row.__doc__}", flush=True)
    verdicts = []
    try:
        for finding in row():
            verdicts.append(finding.holds)
            line = f"  {finding.what:<40}{finding.measured:<16}{finding.target:<22}{VERDICTS[finding.holds]}"
            print(line.rstrip(), flush=True)
    except Exception:  # the other rows are still worth their minutes
        traceback.print_exc()
        return False
    return False not in verdicts


def main() -> int:
    rows = {row.__name__: row for row in ROWS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(rows)}; default: all")
    names = parser.parse_args().rows or list(rows)
    if unknown := [name for name in names if name not in rows]:
        parser.error(f"no row is named {unknown[0]}: choose from {', '.join(rows)}")
    if missing := [tool for tool in ("curl", "jq", "time") if not shutil.which(tool)]:
        parser.error(f"{missing[0]} is not installed: run scripts/dependencies test")

    started = time.monotonic()
    missed = [name for name in names if not report(rows[name])]
    print(f"\n{'Missed: ' + ', '.join(missed) if missed else 'Every target holds'} "
          f"({time.monotonic() - started:.0f} s).")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
