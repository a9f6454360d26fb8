"""What any release has stored still opens, whole.

After adding a migration, record its sample with: PYTHONPATH=tests python3 tests/e2e/test_stored_state.py
"""

import re
import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path

import pytest

from product import ROOT, Product
from sandbox import Sandbox, add_company
from service import Service, add_source, ledger_path, ledger_rows, sign
from staff import DAY, HOUR, Staff, event, moment

SAMPLES = ROOT / "tests/samples/ledger"
ALICE_LEAVES = event("offboard", "alice", id="HR-1", reason="resigned")


def scim_users(product, method="GET", body=None):
    add_source(product, "idp", "scim")
    product.set("source hr", receive=False)
    with Service(product) as service:
        return service.request(method, "/scim/v2/Users", body, sign("bearer", b"")).json


def record_sample():
    with tempfile.TemporaryDirectory() as folder, Sandbox() as sandbox:
        add_company(sandbox.site)
        product = Product(Path(folder))
        product.add_site(sandbox)
        staff = Staff(product, sandbox)
        scim_users(product, "POST", {"userName": "dave@example.com", "active": True})
        staff.send(ALICE_LEAVES, event("offboard", "bob", effective=moment(10 * DAY)))
        staff.send(event("offboard", "admin"), expect=3)
        staff.roster("E7,malice,active", header="employee id,login,status")
        with closing(sqlite3.connect(ledger_path(product))) as ledger:
            version = ledger.execute("PRAGMA user_version").fetchone()[0]
            lines = [f"-- recorded at {int(time.time())}", *ledger.iterdump(),
                     f"PRAGMA user_version = {version};\n"]
        (SAMPLES / f"version-{version}.sql").write_text("\n".join(lines))


def test_the_current_version_has_a_sample(staff):
    staff.run("work")
    assert (SAMPLES / f"version-{ledger_rows(staff.product, 'PRAGMA user_version')[0][0]}.sql").exists()


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.sql")), ids=lambda path: path.stem)
def test_a_stored_ledger_goes_on_where_it_stopped(sample, sandbox, staff, make_product):
    first_state, product = sandbox.snapshot(credentials=False), staff.product
    make_product(sandbox).run("apply", "alice", expect=0)
    text = sample.read_text()
    product.state_dir.mkdir(0o700)
    with closing(sqlite3.connect(ledger_path(product))) as ledger:
        ledger.executescript(text)
    then = int(re.findall(r"recorded at (\d+)", text)[0]) - time.time() + HOUR

    assert staff.jobs(shift=then) == {"bob": "scheduled", "admin": "protected"}
    receipt = next(line for line in staff.run("report").lines if line["subject"] == "alice")
    assert (receipt["outcome"], receipt["reason"]) == ("offboarded", "resigned")
    staff.run("report", "--verify-chain")

    staff.run("restore", "alice", shift=then)
    assert sandbox.snapshot(credentials=False) == first_state
    writes = len(sandbox.writes())
    staff.send(ALICE_LEAVES, shift=then)
    assert sandbox.writes()[writes:] == []

    staff.roster("E7,terminated", header="employee id,status", shift=then)
    assert sandbox.access_left("malice") == {} and sandbox.access_left("bob")
    staff.run("work", shift=then + 10 * DAY)
    assert sandbox.access_left("bob") == {} and sandbox.access_left("alice")
    staff.run("report", "--verify-chain")
    assert [user["userName"] for user in scim_users(product)["Resources"]] == ["dave@example.com"]


def test_a_stored_request_is_carried_out(sandbox, staff):
    spool = staff.product.state_dir / "spool"
    for folder in spool.parent, spool:
        folder.mkdir(0o700)
    shutil.copy(ROOT / "tests/samples/spool/offboard", spool / "offboard-alice-508b2abb65a03907")
    staff.run("work")
    assert staff.gone() == {"alice"}


if __name__ == "__main__":
    record_sample()
