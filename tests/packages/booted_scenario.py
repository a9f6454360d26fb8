"""What booted.py runs inside the guest, as root. It changes accounts and services: never run it elsewhere."""

import os
import subprocess
import urllib.request
from pathlib import Path

from product import wait_for
from sandbox import Sandbox, add_company

CONFIGURATION = """[site main]
url = {url}
token_file = token
[host]
authoritative = true
[source hr]
format = native
auth = bearer
secret_file = hr.secret
"""
SECRET = "0123456789abcdef0123456789abcdef"


def sh(script: str) -> str:
    return subprocess.run(["sh", "-ec", script], check=True, stdout=subprocess.PIPE, text=True).stdout


def rest() -> None:
    wait_for(lambda: not os.path.exists("/var/lib/jfrog-offboard/spool/wake") and
             sh("systemctl show --value -p ActiveState jfrog-offboard-work") == "inactive\n", "the worker")


def post(user: str) -> bool:
    headers = {"Authorization": f"Bearer {SECRET}", "Content-Type": "application/json"}
    request = urllib.request.Request("http://127.0.0.1:8780/hooks/hr",
                                     f'{{"action": "offboard", "user": "{user}"}}'.encode(), headers)
    try:
        return bool(urllib.request.urlopen(request))
    except OSError:
        return False


def scenario(site: Sandbox) -> None:
    def gone(name: str) -> None:
        wait_for(lambda: site.access_left(name) == {}, f"the end of {name}'s access")
        rest()

    sh("systemctl is-active jfrog-offboard-work.path jfrog-offboard-work.timer jfrog-offboard-sync.timer")
    sh("systemctl stop jfrog-offboard-*.timer; systemctl start jfrog-offboard-work jfrog-offboard-sync")
    os.umask(0o077)
    for name, text in {"token": site.token, "hr.secret": SECRET,
                       "jfrog-offboard.conf": CONFIGURATION.format(url=site.url)}.items():
        Path("/etc/jfrog-offboard", name).write_text(text)

    sh("userdel alice")
    gone("alice")
    sh("pam-auth-update --enable jfrog-offboard; for i in $(seq 30); do su bob -c true; done")
    rest()
    sh("sudo usermod -e 1 carol")
    gone("carol")
    sh("pamtester jfrog-offboard malice open_session")
    assert site.access_left("malice") == {}
    sh("systemctl start jfrog-offboard-serve")
    wait_for(lambda: post("alice2"), "the receiver")
    gone("alice2")
    sh("systemctl reload jfrog-offboard-serve; systemctl stop jfrog-offboard-serve")

    assert site.access_left("bob") != {}
    assert "jfrog" not in sh("systemctl --failed")
    assert sh("journalctl --quiet --priority=err --unit='jfrog-offboard*'") == ""


if __name__ == "__main__":
    assert "User Mode Linux" in Path("/proc/cpuinfo").read_text(), __doc__
    try:
        with Sandbox("v2-scim") as sandbox:
            add_company(sandbox.site)
            scenario(sandbox)
    finally:
        print(sh("journalctl --unit='jfrog-offboard*' | tail -n 40"))
    print("passed")
