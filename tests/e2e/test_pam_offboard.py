"""mode=offboard through real libpam."""

import os
import signal
from functools import partial
from pathlib import Path
from syslog import LOG_ERR

import pytest

from host import PAM_PERM_DENIED, PAM_SERVICE_ERR, PAM_SESSION_ERR, PAM_SUCCESS
from product import EXECUTABLE, wait_for
from sandbox import Fault
from service import Service

SERVICE = "jfrog-offboard"


def configure(host, service=SERVICE, more="", helper=EXECUTABLE, **options):
    host.stack(service, f"mode=offboard config={host.product.config} helper={helper} {more}", **options)


def script(host, body):
    """A stand-in for the executable that empties the spool as it would."""
    helper = host.product.write("helper", f"#!/bin/sh\nrm {host.product.state_dir}/spool/*\n{body}\n")
    helper.chmod(0o700)
    return helper


def test_opening_a_session_offboards(host, sandbox):
    others = sandbox.snapshot(without=["alice"])
    configure(host)
    session = host.session(SERVICE, "alice")
    assert (session["open"], session["close"]) == (PAM_SUCCESS, PAM_SUCCESS), session
    assert sandbox.access_left("alice") == {} and host.spool() == []
    assert sandbox.snapshot(without=["alice"]) == others


def test_the_name_follows_the_identity_rules_and_needs_no_local_account(host, sandbox):
    host.product.set("identity", map_file=host.product.write("map.csv", "rsmith,bob\n"))
    configure(host)
    host.run("useradd", "rsmith")
    assert [host.opens(SERVICE, name) for name in ("rsmith", "malice@example.com")] == [PAM_SUCCESS] * 2
    assert sandbox.access_left("bob") == sandbox.access_left("malice") == {}
    host.stack("sshd", "deny")
    assert host.opens("sshd", "rsmith") == PAM_PERM_DENIED
    host.offboard("restore", "bob", expect=0)
    assert host.opens("sshd", "rsmith") == PAM_SUCCESS


def test_a_second_request_looks_again(host, sandbox):
    configure(host)
    assert host.opens(SERVICE, "alice") == PAM_SUCCESS
    sandbox.site.add_token("alice")
    assert host.opens(SERVICE, "alice") == PAM_SUCCESS
    assert sandbox.access_left("alice") == {}
    host.product.set("site main", retries=0)
    sandbox.down()
    assert host.opens(SERVICE, "alice") == PAM_SESSION_ERR


def test_a_request_after_a_restore_is_a_new_one(host, sandbox):
    configure(host)
    assert host.opens(SERVICE, "alice") == PAM_SUCCESS
    host.offboard("restore", "alice", expect=0)
    assert host.opens(SERVICE, "alice") == PAM_SUCCESS
    assert sandbox.access_left("alice") == {}


def test_it_succeeds_when_another_worker_takes_the_request_first(host, sandbox):
    """As happens wherever the path unit or `serve` watches the spool."""
    sandbox.server.latency = 0.02
    cut = host.product.folder / "cut"
    sandbox.after("PATCH|PUT|DELETE", "", lambda _: cut.touch())
    helper = host.product.write("helper", f"#!/bin/sh\n{EXECUTABLE} --config {host.product.config} work &\n"
                                f'until [ -e {cut} ]; do sleep 0.01; done\nexec {EXECUTABLE} "$@"\n')
    helper.chmod(0o700)
    configure(host, helper=helper)
    assert host.opens(SERVICE, "alice") == PAM_SUCCESS
    assert sandbox.access_left("alice") == {}


@pytest.mark.parametrize("service", ["sshd", "su", "cron", "jfrog-offboard2"])
def test_under_any_other_service_it_offboards_no_one(host, sandbox, service):
    configure(host, service, before="session required pam_permit.so")
    session = host.session(service, "alice")
    assert (session["open"], session["close"]) == (PAM_SUCCESS, PAM_SUCCESS)
    host.offboard("work", expect=0)
    assert sandbox.writes() == [] and host.spool() == []
    assert "nothing was done" in host.log(LOG_ERR)[0]


@pytest.mark.parametrize("ids", [("uid=1002", "euid=1002"), ("uid=1002", "euid=0"), ("uid=0", "euid=1002")])
def test_only_real_and_effective_root_may_ask(host, sandbox, ids):
    configure(host)
    assert host.opens(SERVICE, "alice", *ids) == PAM_PERM_DENIED
    host.offboard("work", expect=0)
    assert sandbox.writes() == [] and host.spool() == []


@pytest.mark.parametrize("arguments", ["", "mode=ofboard", "mode=offboard timeout=soon", "mode=offboard x"])
def test_a_mistyped_service_file_never_reports_success(host, arguments):
    host.stack(SERVICE, arguments)
    assert host.opens(SERVICE, "alice") == PAM_SERVICE_ERR
    assert host.spool() == []


@pytest.mark.parametrize("name", ["root", "nobody", "", "../alice", "alice\nbob", "a" * 256])
def test_what_cannot_be_a_leaver_is_refused(host, sandbox, name):
    configure(host)
    session = host.session(SERVICE, name)
    assert session["open"] == PAM_SESSION_ERR and "nothing was done" in session["said"]
    assert sandbox.requests() == [] and host.spool() == []


def test_with_jfrog_down_the_request_survives(host, sandbox):
    host.product.set("site main", retries=0)
    configure(host)
    sandbox.down()
    session = host.session(SERVICE, "alice")
    assert session["open"] == PAM_SESSION_ERR and "out of reach" in session["said"]
    sandbox.up()
    assert sandbox.access_left("alice") != {}
    host.offboard("work", shift=3600, expect=0)
    assert sandbox.access_left("alice") == {}


def test_a_stalled_jfrog_ends_at_the_deadline_and_the_request_survives(host, sandbox):
    configure(host, more="timeout=1")
    sandbox.fail(".*", "", Fault.STALLED)
    session = host.session(SERVICE, "alice")
    assert session["open"] == PAM_SESSION_ERR and "within 1 s" in session["said"]
    sandbox.heal()
    host.offboard("work", shift=3600, expect=0)
    assert sandbox.access_left("alice") == {}


@pytest.mark.parametrize("mode, cause", [(None, "No such file"), (0o600, "could not be started"),
                                         (0o777, "others than root")])
def test_without_a_usable_executable_the_request_survives(host, sandbox, mode, cause):
    helper = script(host, "exit 0")
    helper.chmod(mode) if mode else helper.unlink()
    configure(host, helper=helper)
    session = host.session(SERVICE, "alice")
    assert session["open"] == PAM_SESSION_ERR and cause in session["said"]
    host.offboard("work", expect=0)
    assert sandbox.access_left("alice") == {}


def test_access_that_is_left_is_a_failure(host, sandbox):
    configure(host)
    sandbox.fail("DELETE", "tokens", Fault.IGNORED)
    sandbox.fail("POST", "revoke", Fault.IGNORED)
    assert host.opens(SERVICE, "alice") == PAM_SESSION_ERR
    assert sandbox.access_left("alice") != {}


def test_the_brake_and_protection_apply(host, sandbox):
    host.product.set("policy", max_per_hour=1, protected="carol")
    untouched = sandbox.snapshot(without=["alice"])
    configure(host)
    assert [host.opens(SERVICE, name) for name in ("carol", "alice", "bob")] == [
        PAM_SESSION_ERR, PAM_SUCCESS, PAM_SESSION_ERR]
    assert sandbox.snapshot(without=["alice"]) == untouched


def test_with_no_site_it_never_reports_success(host):
    host.product.sections.pop("site main")
    host.product.set("main")
    configure(host)
    assert host.opens(SERVICE, "alice") == PAM_SESSION_ERR


def test_a_forwarded_request_is_carried_out_but_not_called_verified(host, sandbox, make_product):
    central = make_product(sandbox)
    central.set("source fleet", format="native", secret_file=central.secret("fleet", "s" * 32))
    configure(host)
    with Service(central) as service:
        host.product.sections.pop("site main")
        host.product.set("forward", url=f"http://127.0.0.1:{service.port}/hooks/fleet",
                         secret_file=host.product.secret("fleet", "s" * 32))
        session = host.session(SERVICE, "bob")
        assert session["open"] == PAM_SESSION_ERR and "forwards" in session["said"]
        wait_for(lambda: sandbox.access_left("bob") == {})


def test_a_worker_that_looked_elsewhere_is_not_believed(host):
    configure(host, helper="/bin/true")
    session = host.session(SERVICE, "alice")
    assert session["open"] == PAM_SESSION_ERR and "the same state_dir" in session["said"]


def test_the_executable_inherits_nothing(host):
    seen = host.product.folder / "seen"
    configure(host, helper=script(host, f"""exec /usr/bin/python3 -IS -c '
import os, sys
links = [os.readlink(f"/proc/self/fd/{{n}}") for n in range(200) if os.path.exists(f"/proc/self/fd/{{n}}")]
masks = [line.split()[1] for line in open("/proc/self/status") if line.startswith(("SigBlk", "SigIgn"))]
blocked, hangup_ignored = int(masks[0], 16), int(masks[1], 16) & 1
names = sorted(set(os.environ) - {{"PWD", "LC_CTYPE"}})
print(links, blocked, hangup_ignored, names, os.getcwd(), sys.argv[1:3], file=open("{seen}", "w"))' "$@" """))

    def unusual():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        os.chdir("/tmp")

    with open(host.product.config) as inherited:
        assert host.opens(SERVICE, "--all", prepare=unusual, pass_fds=[inherited.fileno()],
                          env={"JF_URL": "http://127.0.0.1:1", "SSLKEYLOGFILE": "keys"}) == PAM_SUCCESS
    assert seen.read_text() == f"{['/dev/null'] * 3} 0 0 ['PATH'] / ['work', '--user=--all']\n"


@pytest.mark.parametrize("body, status", [("exit 0", PAM_SUCCESS), ("exit 1", PAM_SESSION_ERR),
                                          ("kill -9 $$", PAM_SESSION_ERR)])
def test_the_result_gets_past_a_caller_who_reaps_or_ignores_children(host, body, status):
    configure(host, helper=script(host, body))
    assert host.opens(SERVICE, "alice", "reap=1", "rounds=20") == status
    ignore = partial(signal.signal, signal.SIGCHLD, signal.SIG_IGN)
    assert host.opens(SERVICE, "alice", prepare=ignore) == status


def test_the_deadline_ends_all_that_the_executable_started(host):
    pid = host.product.folder / "pid"
    configure(host, more="timeout=1", helper=script(host, f"sleep 600 & echo $! >{pid}; wait"))
    assert host.opens(SERVICE, "alice") == PAM_SESSION_ERR

    def ended():
        try:
            return ") Z " in Path(f"/proc/{int(pid.read_text())}/stat").read_text()
        except (FileNotFoundError, ProcessLookupError):
            return True
    wait_for(ended, "the executable's child to end")
