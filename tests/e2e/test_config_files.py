"""The configuration and the map as files: how they were saved, and who else can write them."""

import pytest

from explaining import SAMPLES

CONFIG = (SAMPLES / "config/full.conf").read_text()
ROSTER = "Employee #;Dienstliche E-Mail;Status;Austrittsdatum\n41;nina@example.com;Gekündigt;05.02.2027\n"
BY_ID = '{"action": "offboard", "employee_id": "42"}'
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1252"]


def as_on_windows(text, encoding):
    return text.replace("\n", "\r\n").encode(encoding)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_configuration_saved_on_windows(explain, encoding):
    explain.product.config.write_bytes(as_on_windows(CONFIG, encoding))
    assert explain(ROSTER, source="hr") == ["offboard nina 2027-02-05T23:59:59+01:00"]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_map_saved_on_windows(explain, encoding):
    explain.product.write("map.csv", as_on_windows((SAMPLES / "rosters/map.csv").read_text(), encoding))
    explain.product.set("identity", map_file="map.csv")
    assert explain(BY_ID) == ["offboard zoë"]


@pytest.mark.parametrize("name", ["jfrog-offboard.conf", "map.csv"])
@pytest.mark.parametrize("mode", [0o664, 0o646])
def test_a_file_that_others_can_write_is_refused(explain, name, mode):
    explain.product.set("identity", map_file=explain.product.write("map.csv", "42,omar\n"))
    (explain.product.folder / name).chmod(mode)
    assert f"{name}: others can write it" in explain.refusal(BY_ID)


def test_a_missing_or_huge_configuration_is_refused(explain):
    explain.product.config.write_text("#\n" * (1 << 20))
    assert "1 MiB" in explain.refusal(BY_ID)
    explain.product.config.unlink()
    assert "No such file" in explain.refusal(BY_ID)


@pytest.mark.parametrize("line", ["token = {}", "{}", "{}==", "token_file: x\n{}=1"])
def test_a_pasted_secret_is_not_repeated(explain, line):
    secret = "cmVmdGtuOjAxOjE4MDIwNzkwMDA6c2FtcGxlLW9ubHk"
    explain.product.config.write_text("[site main]\n" + line.format(secret) + "\n")
    refusal = explain.refusal(BY_ID)
    assert "line" in refusal and secret not in refusal
