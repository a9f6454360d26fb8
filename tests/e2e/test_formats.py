"""What each sender's JSON means."""

import json

import pytest

from explaining import SAMPLES, decisions

EVENTS = SAMPLES / "events"
EXPECTED = {
    "native.json": ("native", ["offboard alice 2027-01-29T23:59:59Z"]),
    "native-lines.jsonl": ("native", ["offboard nina", "reactivate omar", "offboard pia", "review #7731"]),
    "okta-hook.json": ("okta", ["offboard nina", "offboard pia"]),
    "okta-log.jsonl": ("okta", ["offboard nina", "reactivate omar", "reactivate pia", "review #00uunknown"]),
    "scim.jsonl": ("scim", ["offboard nina", "offboard pia"]),
    "entra-graph.json": ("entra-audit", ["offboard nina", "reactivate omar", "offboard pia", "review #u4",
                                         "offboard tess"]),
    "entra-diagnostic.json": ("entra-audit", ["offboard nina"]),
    "keycloak.jsonl": ("keycloak", ["offboard nina", "review #k3"]),
    "google.json": ("google", ["offboard nina", "reactivate pia", "offboard ravi"]),
    "jumpcloud.jsonl": ("jumpcloud", ["offboard nina", "reactivate omar", "offboard sam"]),
    "winlogbeat.jsonl": ("winlogbeat", ["offboard nina", "offboard omar", "reactivate pia"]),
    "bamboohr-fields.json": ("bamboohr", ["offboard nina", "reactivate pia", "review #44"]),
    "bamboohr-events.jsonl": ("bamboohr", ["review #41", "review #43"]),
    "hibob.jsonl": ("hibob", ["review #41", "review #8000000000000000042", "review #44"]),
    "gusto.jsonl": ("gusto", ["review #41", "review #44"]),
    "workday.json": ("workday", ["offboard nina 2027-02-05T23:59:59Z", "offboard omar 2027-03-31T23:59:59Z"]),
}
PORTAL = dict(format="custom", records_pointer="/batch/changes", type_pointer="/kind", id_pointer="/ref",
              email_pointer="/worker/mail", effective_pointer="/worker/last_day", offboard_types="exit",
              reactivate_types="return", only_if="/test = false")


def first_record(name):
    return json.loads((EVENTS / name).read_text().split("\n")[0])


@pytest.mark.parametrize("name", EXPECTED)
def test_sample(explain, name):
    source, expected = EXPECTED[name]
    recognised = explain.run(EVENTS / name)
    assert decisions(recognised) == expected
    assert {line["source"] for line in recognised.lines} == {source}
    assert "boss" not in recognised.stdout
    assert explain.run(EVENTS / name, source=source).stdout == recognised.stdout


def test_every_sample_has_an_expected_result():
    assert {path.name for path in EVENTS.iterdir()} == {*EXPECTED, "custom.json"}


@pytest.mark.parametrize("name", ["okta-log.jsonl", "native-lines.jsonl", "keycloak.jsonl"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_array_from_powershell_is_as_json_lines(explain, name, encoding):
    records = [json.loads(line) for line in (EVENTS / name).read_text().splitlines()]
    assert explain(json.dumps(records, indent=4).replace("\n", "\r\n").encode(encoding)) == EXPECTED[name][1]


def test_explain_needs_no_state_and_prints_for_people(explain):
    result = explain.product.run("hook", "--explain", EVENTS / "native.json", expect=0)
    assert result.stdout == \
        "offboard    alice@example.com at 2027-01-29T23:59:59Z  (native, line 1: resigned)\n"
    assert not explain.product.state_dir.exists()


def test_the_map_names_ids_but_settles_no_doubt(explain):
    explain.product.set("identity", map_file=explain.product.write("map.csv", "41,nina\n44,ravi\n"))
    assert explain(EVENTS / "gusto.jsonl") == ["offboard nina", "reactivate ravi"]
    assert explain(EVENTS / "bamboohr-events.jsonl") == ["review nina", "review #43"]


@pytest.mark.parametrize("sample, left", [
    ("events/okta-log.jsonl", []), ("events/google.json", ["offboard ravi"]),
    ("events/jumpcloud.jsonl", ["offboard sam"]), ("rosters/okta.csv", ["offboard nina"])])
def test_on_suspend_ignore(explain, sample, left):
    explain.product.set("policy", on_suspend="ignore")
    assert [decision for decision in explain(SAMPLES / sample) if decision.startswith("offboard")] == left


@pytest.mark.parametrize("content", ['{"Report_Entry": []}', "[]", '{"value": []}', "Ping test",
                                     '{"kind": "admin#reports#activities"}'])
def test_an_empty_report_means_nothing(explain, content):
    assert explain(content) == []


@pytest.mark.parametrize("content, cause", [
    ("", "empty"),
    ('{"hello": "nina@example.com"}', "okta, scim, entra-audit"),
    ("<html><body>Sign in</body></html>", "okta, scim, entra-audit"),
    ('{"action": "offboard", "user": "nina", "efective": "2099-01-01"}', 'did you mean "effective"'),
    *((f'{{"action": "offboard", "user": "nina", {extra}}}', "when or whether") for extra in (
        '"last_day": "Friday"', '"ends": "2099-01-01"', '"ends": "1/29/2099"', '"hr": {"on": "2099-01-01"}',
        '"dry_run": true', '"effective": "2099-01-01", "status": "draft"')),
    ('{"action": "offboard", "user": "nina", "effective": "soon"}', "is not a date"),
    ('{"action": "offboard", "user": "nina", "effective": "0000-00-00"}', "stands for no date"),
    ('{"action": "offboard", "user": "nina", "effective": "03/04/2027"}', "ambiguous"),
    ('{"action": "offboard", "user": "nina", "effective": {"on": "2099-01-01"}}', "must be a string"),
    ('{"action": "offboard", "user": "nina", "time": "noon"}', '"time" must be'),
    ('{"action": "offbaord", "user": "nina"}', "must be offboard"),
    ('{"user": "nina"}', "must be offboard"),
    ('{"action": "offboard"}', '"user" is missing'),
    ('{"action": "offboard", "user": " "}', "names nobody"),
    ('{"action": "offboard", "user": ["nina"]}', "must be a string"),
    ('{"action": "offboard", "user": "nina\\u0000x"}', "without NUL"),
    ('{"action": "offboard", "user": "../admin"}', "slash"),
    ('{"action": "offboard", "user": "nina", "user": "omar"}', "same field twice"),
    ('{"action": "offboard", "employee_id": 99999999999999999999999}', "must be a string"),
    ('{"action": "offboard", "user": "nina"}\n{"action": "offboard", "user": "om',
     "line 2: the JSON is cut short"),
    ('[{"action": "offboard", "user": "nina"},]', "not valid JSON"),
    ('// today\n{"action": "offboard", "user": "nina"}', "no comments"),
    ('{"Operations": [{"op": "Replace", "path": "active", "value": "False"}]}', "only in the URL"),
    ('{"userName": "nina", "active": "perhaps"}', "neither true nor false"),
])
def test_refusal_names_the_cause(explain, content, cause):
    assert cause in explain.refusal(content)


def test_good_events_go_on_beside_a_bad_one(explain):
    result = explain.run('[{"action": "offboard", "user": "nina"},\n{"action": "offboard", "usr": "omar"},\n'
                         'null,\n{"action": "offboard", "user": "pia"}]', expect=3)
    assert decisions(result) == ["offboard nina", "offboard pia"]
    assert "line 2, record 2" in result.stderr and "line 3, record 3" in result.stderr


def test_a_named_source_takes_no_other_format(explain):
    assert "not an event of the format okta" in explain.refusal(EVENTS / "native.json", source="okta")
    assert "no [source nowhere]" in explain.refusal(EVENTS / "native.json", source="nowhere")


def test_a_record_about_two_users_is_pinned_on_neither(explain):
    record = first_record("okta-log.jsonl")
    record["target"].insert(0, {"id": "00uomar", "type": "User", "alternateId": "omar@example.com"})
    assert "names nobody" in explain.refusal(json.dumps(record))


def test_a_hexadecimal_prefix_is_kept_unless_it_is_the_users_id(explain):
    name = "0" * 32 + "nina"
    assert explain(json.dumps({"id": "1" * 32, "userName": name, "active": False})) == [f"offboard {name}"]


def test_windows_events_of_another_domain_are_ignored(explain):
    assert explain(EVENTS / "winlogbeat.jsonl", format="winlogbeat", domain="LAB") == []
    assert explain(EVENTS / "winlogbeat.jsonl", format="winlogbeat", domain="corp")[0] == "offboard nina"


def test_a_section_named_as_its_format_applies_without_the_option(explain):
    explain.product.set("source winlogbeat", format="Winlogbeat", domain="LAB")
    assert explain(EVENTS / "winlogbeat.jsonl") == []


def test_a_json_source_reads_a_roster(explain):
    result = explain.run(SAMPLES / "rosters/bamboohr.csv", format="hibob")
    assert [(line["source"], line["employee_id"]) for line in result.lines] == [
        ("hr", "41"), ("hr", "42"), ("hr", "43")]


def test_a_bad_workday_row_is_reported_at_its_line(explain):
    result = explain.run((EVENTS / "workday.json").read_text().replace("Terminated", "Limbo", 1), expect=3)
    assert decisions(result) == ["offboard omar 2027-03-31T23:59:59Z"]
    assert 'line 2: unknown status "Limbo"' in result.stderr


def test_custom_format(explain):
    assert explain(EVENTS / "custom.json", **PORTAL) == [
        "offboard nina 2027-03-31T23:59:59Z", "reactivate omar"]


def test_custom_pointers_escape_index_and_select(explain):
    content = json.dumps({"a/b": [{"~": "gone"}], "people": [{"role": "manager", "login": "boss"},
                                                             {"role": "worker", "login": "nina"}]})
    assert explain(content, format="custom", type_pointer="/a~1b/0/~0", offboard_types="Gone",
                   user_pointer="/people/[role=worker]/login") == ["offboard nina"]


@pytest.mark.parametrize("change, cause", [
    ({"type_pointer": None}, "needs type_pointer"),
    ({"email_pointer": None}, "needs user_pointer"),
    ({"email_pointer": "worker.mail"}, "must be a JSON pointer"),
    ({"format": "okta"}, "needs format = custom"),
    ({"format": "octa"}, 'unknown format "octa"'),
    ({"type_pointer": "/type"}, "not an event of the format custom"),
])
def test_a_wrong_custom_format_is_refused(explain, change, cause):
    assert cause in explain.refusal(EVENTS / "custom.json", **{**PORTAL, **change})


def test_harmless_extra_fields_in_our_own_event(explain):
    extra = '"manager": "omar@example.com", "actor": {"user": "admin"}, "badge": "41", "last_day": null'
    assert explain(f'{{"action": "offboard", "user": "nina", {extra}}}') == ["offboard nina"]
    dated = '{"action": "offboard", "user": "nina", "effective": "2099-01-01", "hire_date": "2020-02-03"}'
    assert explain(dated) == ["offboard nina 2099-01-01T23:59:59Z"]
