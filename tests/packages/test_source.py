"""Builds from the tarball and from a clone, installed outside the checkout."""

import os
import shutil

from debian_root import CLEAN, run
from product import ROOT

MAKE = ["make", f"-j{os.cpu_count()}"]
QUICK = "CFLAGS=-O0"


def unpack(tarball, folder):
    run("tar", "-xf", tarball, "-C", folder)
    return folder / tarball.name.removesuffix(".tar.gz")


def offboards(executable, site, folder):
    run(executable, "apply", "alice", "--state-dir", folder / "state", "--config", empty_file(folder),
        env={**CLEAN, "JF_URL": site.url, "JF_ACCESS_TOKEN": site.token}, cwd="/")
    assert site.access_left("alice") == {} and site.access_left("bob") != {}


def empty_file(folder):
    """So that a configuration of this machine's cannot name a real site."""
    (folder / "empty.conf").touch(0o600)
    return folder / "empty.conf"


def repository(folder):
    """This checkout's, or one made of its files if it was exported without its history."""
    if (ROOT / ".git").exists():
        return ROOT
    git = ["git", "--git-dir", folder / "exported", "--work-tree", ROOT]
    run(*git, "init")
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "Export")
    return folder / "exported"


def test_a_build_from_the_tarball_offboards(tarball, site, tmp_path):
    source, prefix = unpack(tarball, tmp_path), tmp_path / "prefix"
    run("./configure", f"--prefix={prefix}", QUICK, cwd=source)
    run(*MAKE, "install", cwd=source)

    configuration = prefix / "etc/jfrog-offboard/jfrog-offboard.conf"
    configuration.write_text("# edited\n")
    run(*MAKE, "install", cwd=source)
    assert configuration.read_text() == "# edited\n"

    shutil.rmtree(source)
    offboards(prefix / "bin/jfrog-offboard", site, tmp_path)
    unit = prefix / "lib/systemd/system/jfrog-offboard-work.service"
    assert f"ExecStart={prefix}/bin/" in unit.read_text()


def test_a_small_build_from_a_clone_offboards_and_passes_distcheck(site, tmp_path):
    source, prefix = tmp_path / "clone", tmp_path / "prefix"
    small = ["--without-receiver", "--without-ldap", "--enable-werror", QUICK]
    run("git", "clone", f"file://{repository(tmp_path)}", source)
    run("autoreconf", "-fi", cwd=source)
    run("./configure", f"--prefix={prefix}", *small, cwd=source)
    run(*MAKE, "install", cwd=source)
    assert run("git", "status", "--porcelain", cwd=source).stdout == ""

    # It also tries `make install DESTDIR=` and `make uninstall`.
    run(*MAKE, "distcheck", "DISTCHECK_CONFIGURE_FLAGS=" + " ".join(small), cwd=source)
    listing = run("tar", "-tf", *source.glob("*.tar.gz")).stdout
    shipped = {name.split("/", 1)[1] for name in listing.splitlines()}
    tracked = set(run("git", "ls-files", cwd=source).stdout.splitlines())
    assert {name for name in tracked - shipped if not name.startswith(".")} == set()
    assert not [name for name in shipped if name.endswith((".o", ".lo", ".service", ".pyc"))]

    shutil.rmtree(source)
    offboards(prefix / "bin/jfrog-offboard", site, tmp_path)
    libraries = run("readelf", "-d", prefix / "bin/jfrog-offboard").stdout
    assert "libcurl" in libraries and "microhttpd" not in libraries and "ldap" not in libraries
    assert not (prefix / "lib/systemd/system/jfrog-offboard-serve.service").exists()
