"""The host's own accounts as a source, changed by the real usermod, chage and userdel; and the spool."""

import os
import re
import shutil
import time
from syslog import LOG_ERR, LOG_WARNING

import pytest

from product import ROOT

TODAY = int(time.time() // 86400)


@pytest.mark.parametrize("change", ["usermod -e 1", "chage -E 1", f"chage -E {TODAY}", "usermod -aG leavers",
                                    "usermod -g leavers"])
def test_sync_offboards_on_an_expiry_or_the_group(authoritative, sandbox, change):
    sandbox.site.users["alice"].last_logged_in = time.strftime("%Y-%m-%dT00:00:00.000Z", time.gmtime())
    others = sandbox.snapshot(without=["alice"])
    authoritative.run(*change.split(), "alice")
    authoritative.offboard("sync", expect=0)
    assert sandbox.access_left("alice") == {}
    assert sandbox.snapshot(without=["alice"]) == others
    sandbox.log.clear()
    authoritative.offboard("sync", expect=0)
    assert sandbox.requests() == []


def test_nothing_else_about_an_account_is_a_departure(authoritative, sandbox):
    authoritative.run("sh", "-ec", f"""
        usermod -L -s /usr/sbin/nologin alice; chage -d 1 -M 1 -I 1 alice
        mkdir /run/faillock; head -c 192 /dev/urandom >/run/faillock/alice
        chage -E {TODAY + 2} bob; chage -E 0 carol
        useradd --system -e 1 -G leavers malice; usermod -e 1 root; usermod -e 1 nobody
        echo 'alice2:!:1:::::1:' >>/etc/shadow; sed -i 's/^leavers:.*/&,ci-deploy/' /etc/group""")
    authoritative.offboard("sync", expect=0)
    assert sandbox.writes() == []


def test_a_date_that_passes_is_noticed(authoritative, sandbox):
    authoritative.run("chage", "-E", str(TODAY + 2), "bob")
    authoritative.offboard("sync", expect=0)
    authoritative.offboard("sync", shift=2 * 86400, expect=0)
    assert sandbox.access_left("bob") == {}


def test_an_old_expiry_with_a_recent_login_is_held(authoritative, sandbox):
    sandbox.site.users["alice"].last_logged_in = time.strftime("%Y-%m-%dT00:00:00.000Z", time.gmtime())
    authoritative.run("chage", "-E", str(TODAY - 400), "alice")
    authoritative.offboard("sync", expect=3)
    assert sandbox.writes() == []


def test_failed_look_ups_offboard_no_one_and_are_reported(authoritative, sandbox):
    authoritative.run("usermod", "-e", "1", "-aG", "leavers", "alice")
    authoritative.path("/etc/nsswitch.conf").write_text("passwd: absent\ngroup: absent\nshadow: files\n")
    authoritative.offboard("sync")
    assert sandbox.writes() == []
    check = authoritative.offboard("status", "--check")
    assert check.code != 0 and "leavers" in check.output


def test_a_host_that_is_not_authoritative_offboards_no_one(hooked, sandbox):
    hooked.run("userdel", "carol")
    assert hooked.spool() == ["userdel-carol"]
    hooked.product.set("host", authoritative=False)
    hooked.run("sh", "-ec", "usermod -e 1 -aG leavers alice; userdel bob")
    assert hooked.spool() == ["userdel-carol"]
    hooked.offboard("sync", expect=0)
    hooked.offboard("work", expect=0)
    assert sandbox.writes() == [] and hooked.spool() == []


def test_the_brake_holds_a_mass_expiry_and_lifting_it_drops_the_jobs(authoritative, sandbox):
    authoritative.product.set("policy", max_per_hour=2)
    authoritative.run("sh", "-ec", "for name in alice bob carol; do usermod -e 1 $name; done")
    authoritative.offboard("sync", expect=3)
    assert sandbox.writes() == []
    authoritative.run("sh", "-ec", "for name in alice bob; do usermod -e '' $name; done")
    authoritative.offboard("sync")
    authoritative.offboard("approve", "--all")
    authoritative.offboard("work", expect=0)
    assert [name for name in ("alice", "bob", "carol") if sandbox.access_left(name)] == ["alice", "bob"]


def test_after_a_restore_only_a_new_expiry_counts(authoritative, sandbox):
    authoritative.run("usermod", "-e", "1", "alice")
    authoritative.offboard("sync", expect=0)
    authoritative.offboard("restore", "alice", expect=0)
    authoritative.offboard("sync", expect=0)
    assert sandbox.access_left("alice") != {}
    for expiry in "", "1":
        authoritative.run("usermod", "-e", expiry, "alice")
        authoritative.offboard("sync", expect=0)
    assert sandbox.access_left("alice") == {}


def test_unix_names_follow_the_map(authoritative, sandbox):
    product = authoritative.product
    product.set("identity", map_file=product.write("map.csv", "rsmith,malice\n"))
    others = sandbox.snapshot(without=["malice"])
    authoritative.run("useradd", "-e", "1", "rsmith")
    authoritative.offboard("sync", expect=0)
    assert sandbox.access_left("malice") == {} and sandbox.snapshot(without=["malice"]) == others


def test_a_closing_session_makes_an_expiry_take_effect(authoritative, sandbox):
    authoritative.offboard("work", expect=0)
    authoritative.stack("sudo")
    authoritative.run("usermod", "-e", "1", "alice")
    authoritative.session("sudo", "root", "ruser=bob")
    wake = authoritative.product.state_dir / "spool/wake"
    assert wake.exists()
    authoritative.offboard("work", expect=0)
    assert sandbox.access_left("alice") == {} and not wake.exists()


def test_authoritative_without_a_site_it_stores_nothing(authoritative):
    authoritative.product.sections.pop("site main")
    authoritative.product.set("main")
    authoritative.run("usermod", "-e", "1", "alice")
    for command in "work", "sync":
        assert authoritative.offboard(command, "--quiet", expect=0).output == ""
    assert not authoritative.product.state_dir.exists() and authoritative.log(LOG_WARNING) == []


def test_a_dry_run_changes_nothing(hooked, sandbox):
    hooked.run("sh", "-ec", "usermod -e 1 alice; userdel bob")
    assert "alice" in hooked.offboard("sync", "--dry-run", expect=0).stdout
    assert sandbox.writes() == [] and hooked.spool() == ["userdel-bob"]


def test_userdel_queues_and_the_worker_offboards(hooked, sandbox):
    others = sandbox.snapshot(without=["alice"])
    assert hooked.run("userdel", "alice").output == ""
    assert sandbox.requests() == []
    hooked.offboard("work", expect=0)
    hooked.offboard("sync", expect=0)
    assert sandbox.access_left("alice") == {} and hooked.spool() == []
    assert sandbox.snapshot(without=["alice"]) == others


def test_userdel_of_a_system_account_does_not_count(hooked):
    hooked.run("sh", "-ec", "useradd --system malice; userdel malice")
    assert hooked.spool() == [] and "system account" in hooked.log()[-1]


@pytest.mark.parametrize("option", ["--prefix /run/image", "--prefix=/run/image", "-f -P /run/image"])
def test_userdel_in_an_image_does_not_count(hooked, option):
    """Even for a name that has only just gone from this host, by a rename."""
    hooked.run("sh", "-ec", "mkdir -p /run/image/etc; cp /etc/passwd /etc/shadow /etc/group /run/image/etc")
    hooked.run("usermod", "-l", "alicia", "alice")
    for name in "alice", "bob":
        hooked.run("userdel", *option.split(), name)
    assert "alice" not in hooked.path("/run/image/etc/passwd").read_text()
    assert hooked.spool() == []


def test_only_an_account_that_just_went_is_queued(authoritative):
    def queued(name, **options):
        return authoritative.offboard("queue-userdel", "--json", name, expect=0, **options).one["queued"]

    authoritative.run("userdel", "alice")
    assert [queued("bob"), queued("malice"), queued("alice", shift=3600)] == [False] * 3
    assert authoritative.spool() == []
    assert queued("alice") and authoritative.spool() == ["userdel-alice"]


def test_an_account_that_is_created_again_does_not_count(hooked, sandbox):
    hooked.run("sh", "-ec", "userdel alice; useradd alice")
    assert hooked.spool() == ["userdel-alice"]
    hooked.offboard("work", expect=0)
    assert sandbox.writes() == [] and hooked.spool() == []


def test_an_account_that_moved_to_a_directory_is_held(hooked, sandbox):
    directory = {"LD_PRELOAD": "libnss_wrapper.so", "NSS_WRAPPER_DISABLE_DEEPBIND": "1",
                 "NSS_WRAPPER_PASSWD": str(hooked.product.write("passwd", "alice:x:1001:1001::/:/bin/sh\n")),
                 "NSS_WRAPPER_GROUP": "/etc/group", "ASAN_OPTIONS": "verify_asan_link_order=0"}
    hooked.run("userdel", "alice")
    entry = next((hooked.product.state_dir / "spool").glob("userdel-*"))
    entry.write_text(re.sub(r"time=\d+", f"time={int(time.time() - 60) * 1000}", entry.read_text()))
    hooked.offboard("work", env=directory)
    assert sandbox.writes() == [] and hooked.spool() == []
    assert "directory" in hooked.offboard("status", "alice").stdout


@pytest.mark.parametrize("damage", ["configuration", "state"])
def test_userdel_succeeds_whatever_happens_to_the_hook(hooked, damage):
    if damage == "state":
        hooked.product.state_dir.touch()
    else:
        hooked.product.set("host", authoritativ=True)
    assert "jfrog-offboard: " in hooked.run("userdel", "alice").stderr
    assert "alice" not in hooked.path("/etc/passwd").read_text()


def test_unconfigured_it_does_nothing_and_logs_no_error(hooked):
    configuration = hooked.path("/etc/jfrog-offboard/jfrog-offboard.conf")
    configuration.unlink()
    shutil.copyfile(ROOT / "packaging/jfrog-offboard.conf", configuration)
    configuration.chmod(0o644)
    assert hooked.run("userdel", "alice").output == ""
    for command in "work", "sync":
        assert hooked.offboard(command, "--quiet", config=False, expect=0).output == ""
    assert hooked.log(LOG_WARNING) == [] and os.listdir(hooked.path("/var/lib")) == []


def test_what_is_not_an_entry_is_set_aside_and_stops_nothing(hooked, sandbox):
    hooked.run("userdel", "alice")
    spool = hooked.product.state_dir / "spool"
    (spool / "cut-short").write_text("kind=offboard\ntime=1700000000000\nname=bob")
    (spool / "huge").write_text("kind=offboard\n" * 100000)
    (spool / "link").symlink_to(hooked.product.write("bob", "kind=offboard\ntime=1\nname=bob\ngroup=\n"))
    (spool / "folder").mkdir()
    os.mkfifo(spool / "pipe")
    for draft, age in (".draft-1", 7200), (".draft-2", 0):
        (spool / draft).touch()
        os.utime(spool / draft, (time.time() - age,) * 2)
    hooked.offboard("work", expect=0)
    assert sandbox.access_left("alice") == {} and sandbox.access_left("bob") != {}
    assert os.listdir(spool) == [".draft-2"]
    assert len(os.listdir(spool.with_name("spool-rejected"))) == len(hooked.log(LOG_ERR)) == 5


def test_a_spool_that_others_can_write_is_refused(hooked, sandbox):
    hooked.run("userdel", "alice")
    (hooked.product.state_dir / "spool").chmod(0o777)
    assert "others can write" in hooked.offboard("work", expect=1).stderr
    assert sandbox.writes() == []


def test_an_entry_stays_until_the_ledger_has_it(hooked, sandbox):
    hooked.run("userdel", "alice")
    hooked.product.set("identity", map_file=hooked.product.folder / "missing.csv")
    hooked.offboard("work", expect=2)
    assert hooked.spool() == ["userdel-alice"]
    hooked.product.set("identity", map_file=None)
    hooked.offboard("work", expect=0)
    assert sandbox.access_left("alice") == {}
