"""The units under a real systemd, booted in User-mode Linux. Run it by name:

    apt install user-mode-linux && python3 -m pytest tests/packages/booted.py

It is not collected with the rest, since that kernel does not start on every processor.
"""

import shutil

from product import ROOT

BOOT = ("TMPDIR=/dev/shm /linux.uml mem=512M uml_dir=/tmp rootfstype=hostfs rw quiet con=null "
        "init=/lib/systemd/systemd systemd.unit=multi-user.target systemd.wants=scenario.service")
UNIT = """[Unit]
After=multi-user.target
SuccessAction=poweroff-immediate
FailureAction=poweroff-immediate
[Service]
Type=oneshot
ExecStart=/usr/bin/python3 -u /tests/packages/booted_scenario.py
Environment=PYTHONPATH=/tests:/tests/e2e
StandardOutput=file:/scenario.log
"""


def test_the_hardened_units_offboard_by_themselves(root):
    shutil.copytree(ROOT / "tests", root.changes / "tests")
    shutil.copy(shutil.which("linux.uml") or "/usr/bin/linux.uml", root.changes / "linux.uml")
    root.sh("cat >/etc/systemd/system/scenario.service; systemctl disable ssh", stdin=UNIT)
    # inotify, and so the path unit, does not work on the guest's view of our files.
    root.sh("echo tmpfs /var/lib/jfrog-offboard tmpfs mode=700 0 0 >/etc/fstab")
    root.sh(f"mount -t tmpfs tmpfs /dev/shm; {BOOT}", expect=None)
    log = root.sh("cat /scenario.log").stdout
    assert log.endswith("passed\n"), log
