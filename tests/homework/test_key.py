"""These tests check the versions of the key's format, and what a teacher may edit in a key."""

import json

import pytest

from cliquesched import InstanceError
from cliquesched.homework.assignment import PartialCredit, read_key
from tests.conftest import CASES
from tests.homework.course import answers_file, assignment, marked

VERSION_1 = CASES / "partial-credit" / "key-version-1.json"
VERSION_2 = CASES / "partial-credit" / "key-version-2.json"


def edit_key(key, changes):
    return json.dumps(json.loads(key) | changes).encode()


def test_a_new_key_records_its_rule_under_a_version_that_earlier_releases_refuse():
    key = json.loads(assignment().key_bytes())
    assert (key["version"], key["partial_credit"]) == (2, "cheaper than start")


@pytest.mark.parametrize(
    ("path", "rule"),
    [
        (CASES / "homework-1" / "key.json", PartialCredit.ANY_VALID),
        (VERSION_1, PartialCredit.ANY_VALID),
        (VERSION_2, PartialCredit.CHEAPER_THAN_START),
    ],
)
def test_a_frozen_key_keeps_its_rule_and_is_written_back_unchanged(path, rule):
    frozen = read_key(path.read_bytes())
    assert frozen.partial_credit is rule
    assert frozen.key_bytes().decode() == path.read_text(encoding="utf-8")


def test_editing_the_rule_gives_the_assignment_of_version_1_with_the_same_name():
    old = read_key(VERSION_1.read_bytes())
    relaxed = read_key(edit_key(VERSION_2.read_bytes(), {"partial_credit": "any valid"}))
    assert relaxed == old
    assert read_key(VERSION_2.read_bytes()).name == old.name


def test_version_1_has_one_rule_whatever_else_the_key_says():
    key = edit_key(VERSION_2.read_bytes(), {"version": 1})
    assert read_key(key).partial_credit is PartialCredit.ANY_VALID


def test_a_key_of_version_2_must_name_its_rule():
    with pytest.raises(InstanceError, match=r"missing.*partial_credit"):
        read_key(edit_key(VERSION_1.read_bytes(), {"version": 2}))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"version": 3}, 'version "3"'),
        ({"version": [2]}, "reads versions up to 2"),
        (
            {"partial_credit": "cheaper"},
            'must be "cheaper than start" or "any valid", not "cheaper"',
        ),
        ({"partial_credit": []}, "partial_credit must be"),
        ({"variants": [[]]}, "have changed"),
        ({"tasks": [{"kind": "hal", "points": 1}]}, 'Did you mean "hall"'),
        ({"tasks": 3}, "damaged"),
        ({"valid_percent": "half"}, "0 to 100 percent"),
        ({"file": "other"}, "not the key"),
    ],
)
def test_a_damaged_key_is_refused(changes, words):
    with pytest.raises(InstanceError, match=words):
        read_key(edit_key(assignment().key_bytes(), changes))


def test_the_points_in_a_key_may_be_edited_and_its_line_ends_and_encoding_may_change():
    text = assignment().key_bytes().decode()
    text = text.replace('"points": 10', '"points": 2.5').replace("\n", "\r\n")
    (mark,) = marked({"a.json": answers_file("a")}, read_key(text.encode("utf-16")))
    assert mark.points == 20
