"""mode=guard through real libpam, and the module as a file."""

import os
import re
import resource
import subprocess
from functools import partial
from syslog import LOG_ALERT, LOG_ERR, LOG_WARNING

import pytest

from host import MODULE, PAM_PERM_DENIED, PAM_SUCCESS


def put_on_list(host, *names):
    for folder in host.product.state_dir, host.product.state_dir / "leavers":
        folder.mkdir(0o700, exist_ok=True)
    for name in names:
        (host.product.state_dir / "leavers" / name).touch()


def symbols(which):
    listing = subprocess.check_output(["nm", "-D", "--format=just-symbols", which, MODULE], text=True)
    return {name.split("@")[0] for name in listing.split()}


def test_the_module_exports_two_functions_and_needs_only_libpam_and_libc():
    needed = re.findall(r"NEEDED.*\[(lib\w+)", subprocess.check_output(["readelf", "-d", MODULE], text=True))
    assert symbols("--defined-only") == {"pam_sm_open_session", "pam_sm_close_session"}
    assert set(needed) - {"libasan", "libubsan"} == {"libpam", "libc"}


def test_the_module_cannot_end_its_host_read_its_environment_or_use_the_network():
    assert not symbols("--undefined-only") & {
        "exit", "abort", "getenv", "secure_getenv", "environ", "pam_getenv", "pam_get_user", "towlower",
        "socket", "connect", "flock", "pthread_create", "openlog", "umask", "setlocale"}


def test_staff_pass_and_leave_only_a_wake_up(host):
    put_on_list(host, "alice")
    host.stack("sshd", "deny leaver_group=leavers")
    assert host.opens("sshd", "bob", "stay=1") == PAM_SUCCESS
    assert not (host.product.state_dir / "spool").exists()
    session = host.session("sshd", "bob")
    assert (session["open"], session["close"]) == (PAM_SUCCESS, PAM_SUCCESS)
    assert os.listdir(host.product.state_dir / "spool") == ["wake"]
    assert host.log() == []


@pytest.mark.parametrize("arguments, status, verb", [("", PAM_SUCCESS, "allowed"),
                                                     ("mode=guard deny", PAM_PERM_DENIED, "refused")])
def test_a_listed_leaver_is_reported_and_queued(host, arguments, status, verb):
    put_on_list(host, "alice")
    host.stack("sshd", arguments)
    assert host.opens("sshd", "alice") == status
    assert host.spool() == ["session-alice"]
    assert [f"{verb} a session of alice" in line for line in host.log(LOG_ALERT)] == [True]


@pytest.mark.parametrize("how", ["-aG", "-g"])
def test_a_member_of_the_leaver_group_is_offboarded(host, sandbox, how):
    others = sandbox.snapshot(without=["alice"])
    host.run("usermod", how, "leavers", "alice")
    host.stack("sshd", "leaver_group=leavers deny")
    assert [host.opens("sshd", name) for name in ("alice", "bob")] == [PAM_PERM_DENIED, PAM_SUCCESS]
    assert sandbox.requests() == []
    host.offboard("work", expect=0)
    assert sandbox.access_left("alice") == {} and host.spool() == []
    assert sandbox.snapshot(without=["alice"]) == others


def test_leaving_the_group_before_the_worker_runs_takes_it_back(host, sandbox):
    host.run("usermod", "-aG", "leavers", "alice")
    host.stack("sshd", "leaver_group=leavers")
    host.opens("sshd", "alice")
    assert host.spool() == ["group-alice"]
    host.run("usermod", "-G", "", "alice")
    host.offboard("work", expect=0)
    assert sandbox.writes() == [] and host.spool() == []


def test_after_a_restore_a_login_from_the_group_is_held(host, sandbox):
    host.run("usermod", "-aG", "leavers", "alice")
    host.stack("sshd", "leaver_group=leavers")
    host.opens("sshd", "alice")
    host.offboard("work", expect=0)
    host.offboard("restore", "alice", expect=0)
    restored = sandbox.access_of("alice")
    for _ in range(2):
        host.opens("sshd", "alice")
        host.offboard("work")
        assert sandbox.access_of("alice") == restored != {}
    host.offboard("status", "--check", expect=3)
    host.offboard("approve", "alice", expect=0)
    host.offboard("work", expect=0)
    assert sandbox.access_left("alice") == {}


def test_a_leavers_session_has_returned_access_removed_again(host, sandbox):
    host.offboard("apply", "alice", expect=0)
    sandbox.site.add_token("alice")
    host.stack("sshd")
    host.offboard("work", expect=0)
    assert sandbox.access_left("alice") != {}
    host.opens("sshd", "alice")
    host.offboard("work", expect=0)
    assert sandbox.access_left("alice") == {}


def test_deny_ends_with_a_restore(host):
    host.stack("su", "deny")
    host.offboard("apply", "alice", expect=0)
    assert host.opens("su", "alice") == PAM_PERM_DENIED
    host.offboard("restore", "alice", expect=0)
    assert host.opens("su", "alice") == PAM_SUCCESS


def test_the_check_that_a_refused_session_queued_does_not_undo_a_restore(host, sandbox):
    host.stack("su", "deny")
    host.offboard("apply", "alice", expect=0)
    host.opens("su", "alice")
    host.offboard("restore", "alice", expect=0)
    restored = sandbox.access_of("alice")
    host.offboard("work", expect=0)
    assert sandbox.access_of("alice") == restored != {}


def test_deny_ends_with_a_cancel(host):
    host.stack("su", "deny")
    host.offboard("apply", "alice", expect=0)
    assert host.opens("su", "alice") == PAM_PERM_DENIED
    host.offboard("cancel", "alice", expect=0)
    assert host.opens("su", "alice") == PAM_SUCCESS


def test_someone_who_leaves_next_year_can_log_in(host):
    host.stack("su", "deny")
    host.offboard("apply", "alice", "--at", "2099-01-01", expect=0)
    assert host.opens("su", "alice") == PAM_SUCCESS


def test_a_leaver_cannot_become_root_with_su_or_sudo(host):
    put_on_list(host, "alice")
    host.stack("sudo", "deny")
    assert host.opens("sudo", "root", "ruser=bob") == PAM_SUCCESS
    assert host.opens("sudo", "root", "ruser=alice", "rhost=laptop.example.com") == PAM_SUCCESS
    assert host.spool() == []
    assert host.opens("sudo", "root", "ruser=alice", "uid=1001") == PAM_PERM_DENIED
    assert host.spool() == ["session-alice"]


def test_root_and_system_accounts_are_never_subjects(host):
    host.run("useradd", "--system", "-G", "leavers", "daemon")
    put_on_list(host, "root", "nobody", "daemon", "alice", "bob", "stranger")
    host.stack("su", "deny leaver_group=leavers")
    assert {host.opens("su", name) for name in ("root", "nobody", "daemon", "stranger")} == {PAM_SUCCESS}
    host.stack("su", "deny min_uid=0")
    assert host.opens("su", "root") == PAM_SUCCESS
    assert host.spool() == []
    host.stack("su", "deny min_uid=1002")
    assert [host.opens("su", name) for name in ("alice", "bob")] == [PAM_SUCCESS, PAM_PERM_DENIED]
    host.stack("su", "deny")
    host.path("/etc/login.defs").write_text("#UID_MIN 1\nSYS_UID_MIN 100\n UID_MIN\t\t 1002\r\n")
    assert [host.opens("su", name) for name in ("alice", "bob")] == [PAM_SUCCESS, PAM_PERM_DENIED]


def test_a_name_is_only_ever_itself(host):
    put_on_list(host, "alice")
    host.run("useradd", "--badname", "Alice")
    host.stack("su", "deny leaver_group=leavers")
    for name in "alic", "alice2", "../leavers/alice", ".", "", "alice\n", "%s%n", "a" * 5000:
        assert host.opens("su", name) == PAM_SUCCESS, name
    assert host.opens("su", "Alice") == PAM_PERM_DENIED


def test_without_a_state_folder_it_creates_and_logs_nothing(host):
    host.stack("login", "deny")
    session = host.session("login", "alice")
    assert (session["open"], session["close"]) == (PAM_SUCCESS, PAM_SUCCESS)
    assert not host.product.state_dir.exists() and host.log() == []


def test_a_caller_who_cannot_read_the_state_folder_passes_quietly(host):
    put_on_list(host, "alice")
    host.stack("systemd-user", "deny")
    session = host.session("systemd-user", "alice", "uid=1001", "euid=1001")
    assert (session["open"], session["close"]) == (PAM_SUCCESS, PAM_SUCCESS)
    assert host.spool() == [] and host.log() == []


@pytest.mark.parametrize("damage", [
    "rm -r $S; touch $S", "rm -r $S; mkfifo $S", "rm -r $S; ln -s $S $S", "chmod 777 $S", "chown bob $S",
    "chmod 777 $S/leavers", "rm -r $S/leavers; mkfifo $S/leavers $S/spool"])
def test_a_broken_or_untrusted_state_folder_stops_no_login(host, damage):
    put_on_list(host, "alice")
    host.run("sh", "-ec", damage, env={"S": str(host.product.state_dir)})
    host.stack("login", "deny")
    session = host.session("login", "alice")
    assert (session["open"], session["close"]) == (PAM_SUCCESS, PAM_SUCCESS)
    assert host.log(LOG_ALERT) == []


def test_a_full_disk_is_logged_and_stops_no_login(host):
    put_on_list(host, "alice")
    spool = host.product.state_dir / "spool"
    host.run("sh", "-ec", "mkdir $0; mount -t tmpfs -o size=4k,mode=700 tmpfs $0; echo >$0/.x", spool)
    host.stack("login")
    assert host.opens("login", "alice") == PAM_SUCCESS
    assert "No space left" in host.log(LOG_ERR)[-1]
    assert sorted(os.listdir(host.path(str(spool)))) == [".x", "wake"]


def test_the_callers_limits_and_umask_do_no_harm(host):
    put_on_list(host, "alice")
    host.stack("su")
    no_files = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (0, 0))
    assert host.opens("su", "alice", "stay=1", prepare=no_files, umask=0o777) == PAM_SUCCESS
    assert host.opens("su", "alice", umask=0o777) == PAM_SUCCESS
    spool = host.product.state_dir / "spool"
    assert [path.stat().st_mode & 0o777 for path in (spool, *spool.glob("session-*"))] == [0o700, 0o600]


@pytest.mark.parametrize("argument", ["dney", "mode=gaurd", "min_uid=1e3", "min_uid=99999999999999999999999",
                                      "timeout=0", "state_dir=state", "leaver_group="])
def test_a_wrong_argument_is_logged_and_stops_no_login(host, argument):
    host.stack("login", argument)
    assert host.opens("login", "alice") == PAM_SUCCESS
    assert f"{argument}: " in host.log(LOG_ERR)[0]


def test_a_missing_group_is_logged_and_stops_no_login(host):
    host.stack("login", "deny leaver_group=levers")
    assert host.opens("login", "alice") == PAM_SUCCESS
    assert "levers" in host.log(LOG_WARNING)[0]


def test_debug_says_what_was_decided(host):
    host.stack("login", "debug")
    host.opens("login", "bob")
    assert "not a leaver" in host.log()[0] and host.log(LOG_WARNING) == []


@pytest.mark.parametrize("user, spool", [("alice", ["session-alice"]), ("bob", ["group-bob"])])
def test_ten_thousand_sessions_leak_nothing_and_cannot_fill_the_spool(host, user, spool):
    put_on_list(host, "alice")
    host.run("usermod", "-aG", "leavers", "bob")
    host.stack("sshd", "leaver_group=leavers")
    session = host.session("sshd", user, "rounds=10000")
    assert session["open"] == PAM_SUCCESS
    assert session["heap"] < 10000, "less than a byte a session; under ASan, LeakSanitizer judges instead"
    assert host.spool() == spool
