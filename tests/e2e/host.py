"""A host of the test's own: a private mount namespace in which /etc, /var/lib, /run and /dev are throwaways.

Real useradd, usermod and userdel work in it, and its system log can be read. It needs root.
"""

import ctypes
import json
import os
import re
import socket
import subprocess
import threading
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

import pytest

from product import BUILD, EXECUTABLE, PATIENCE, Argument, Product, Result

MODULE = BUILD / "modules/pam/.libs/pam_jfrog_offboard.so"
CALLER = BUILD / "tests/support/pam_caller"
PAM_SUCCESS, PAM_SERVICE_ERR, PAM_PERM_DENIED, PAM_SESSION_ERR = 0, 3, 6, 14

_SETUP = r"""set -e
mount -t tmpfs tmpfs /run
mkdir /run/etc /run/work /run/dev
mount -t overlay overlay -o lowerdir=/etc,upperdir=/run/etc,workdir=/run/work /etc
for name in null urandom; do touch /run/dev/$name; mount --bind /dev/$name /run/dev/$name; done
ln -s "$1" /run/dev/log
mount --rbind /run/dev /dev
for folder in /var/lib /var/log /var/mail; do mount -t tmpfs -o mode=755 tmpfs $folder; done
rm -rf /etc/shadow-maint /etc/jfrog-offboard
printf '%s: files\n' passwd group shadow gshadow >/etc/nsswitch.conf
printf 'UID_MIN 1000\nUSERGROUPS_ENAB yes\n' >/etc/login.defs
printf '%s\n' root:x:0:0::/root:/bin/sh nobody:x:65534:65534::/:/bin/false >/etc/passwd
printf '%s\n' 'root:*:19000::::::' 'nobody:*:19000::::::' >/etc/shadow
printf '%s\n' root:x:0: nogroup:x:65534: leavers:x:900: >/etc/group
rm -f /etc/gshadow /etc/subuid /etc/subgid
uid=1000
for name in alice bob carol; do
    uid=$((uid + 1))
    echo "$name:x:$uid:$uid::/:/bin/sh" >>/etc/passwd
    echo "$name:!:19000::::::" >>/etc/shadow
    echo "$name:x:$uid:" >>/etc/group
done
cp /etc/passwd /etc/passwd-
echo ready
read -r _
"""


class Host:
    """Has the accounts alice, bob and carol (uids from 1001), and the empty group leavers."""

    def __init__(self, product: Product) -> None:
        self.product = product
        self.pam_dir = product.folder / "pam.d"
        self.pam_dir.mkdir()
        (self.pam_dir / "other").touch()
        self._address = str(product.folder / "log")
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._socket.bind(self._address)
        self._lines: list[str] = []
        self._flushed = threading.Event()
        self._listener = threading.Thread(target=self._listen)
        self._keeper = subprocess.Popen(["unshare", "--mount", "sh", "-c", _SETUP, "sh", self._address],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self._keeper.stdout.readline() == b"ready\n", "these tests need root, for a mount namespace"
        self._listener.start()

    def close(self) -> None:
        self._socket.sendto(b"stop", self._address)
        self._listener.join()
        self._socket.close()
        self._keeper.communicate(b"\n")

    def _listen(self) -> None:
        while (line := self._socket.recv(65536)) != b"stop":
            if line == b"flush":
                self._flushed.set()
            else:
                self._lines.append(line.decode(errors="replace"))

    def log(self, level: int = 7) -> list[str]:
        """What the product has logged so far at that level or a graver one."""
        self._flushed.clear()
        self._socket.sendto(b"flush", self._address)
        assert self._flushed.wait(PATIENCE)
        return [line for line in self._lines
                if re.search("jfrog.offboard", line) and int(line[1:line.index(">")]) % 8 <= level]

    def path(self, name: str) -> Path:
        """A file of the host, as the test can reach it."""
        return Path(f"/proc/{self._keeper.pid}/root{name}")

    def _entering(self, then: Optional[Callable[[], object]] = None) -> Callable[[], None]:
        libc = ctypes.CDLL(None)

        def enter() -> None:
            if libc.setns(os.open(f"/proc/{self._keeper.pid}/ns/mnt", os.O_RDONLY), 0) != 0:
                os._exit(126)
            if then:
                then()
        return enter

    def run(self, *command: Argument, expect: int = 0, prepare: Optional[Callable[[], object]] = None,
            env: Optional[dict[str, str]] = None, **popen: Any) -> Result:
        """`prepare` runs in the new process, before the command."""
        environment = {**self.product.environment(), "PATH": "/usr/sbin:/usr/bin:/sbin:/bin", **(env or {})}
        done = subprocess.run(command, preexec_fn=self._entering(prepare), env=environment, text=True,
                              capture_output=True, timeout=PATIENCE, **popen)
        result = Result(done.returncode, done.stdout, done.stderr)
        assert result.code == expect, result
        return result

    def offboard(self, *arguments: Argument, **options: Any) -> Result:
        """The executable, on this host."""
        return self.product.run(*arguments, preexec_fn=self._entering(), **options)

    def stack(self, service: str, arguments: str = "", control: str = "required", before: str = "") -> None:
        """Make the module, with the product's state folder, the service's session stack."""
        line = f"session {control} {MODULE} state_dir={self.product.state_dir} {arguments}"
        (self.pam_dir / service).write_text(f"{before}\n{line}\n")

    def session(self, service: str, user: str, *settings: str, **options: Any) -> dict[str, Any]:
        """Through real libpam; tests/support/pam_caller.c has the settings. Fails if the caller is harmed."""
        result = self.run(CALLER, self.pam_dir, service, user, *settings, **options)
        report = json.loads(result.stdout)
        assert (report["descriptors"], report["signals_kept"], report["children"]) == (0, 1, 0), report
        return {**report, "said": result.stderr}

    def opens(self, service: str, user: str, *settings: str, **options: Any) -> int:
        return self.session(service, user, *settings, **options)["open"]

    def spool(self) -> list[str]:
        """The waiting entries, as KIND-NAME."""
        files = (self.product.state_dir / "spool").glob("*")
        return sorted(file.name.rsplit("-", 1)[0] for file in files if file.name != "wake")


@pytest.fixture(name="host")
def host_fixture(product: Product) -> Iterator[Host]:
    host = Host(product)
    yield host
    host.close()


@pytest.fixture(name="authoritative")
def authoritative_fixture(host: Host) -> Host:
    host.product.set("host", authoritative=True, leaver_group="leavers")
    return host


@pytest.fixture(name="hooked")
def hooked_fixture(authoritative: Host) -> Host:
    """With the shipped hook in place, and the product's configuration as the host's."""
    host = authoritative
    text = (BUILD / "packaging/host/userdel-hook").read_text()
    hook = host.path("/etc/shadow-maint/userdel-post.d/jfrog-offboard")
    hook.parent.mkdir(parents=True)
    hook.write_text(re.sub('^program=.*', f'program="{EXECUTABLE}"', text, flags=re.M))
    hook.chmod(0o755)
    host.path("/etc/jfrog-offboard").mkdir()
    host.path("/etc/jfrog-offboard/jfrog-offboard.conf").symlink_to(host.product.config)
    return host
