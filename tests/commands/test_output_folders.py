"""A command that writes a folder replaces nothing but its own."""

import shutil

import pytest

from tests.conftest import CASES


@pytest.fixture
def publish(cli, tmp_path):
    def run(words, *flags):
        (tmp_path / "week.md").write_text(f"# {words}\n\n## One\n\n{words}\n")
        return cli("publish", tmp_path / "week.md", "--output", tmp_path / "site", *flags)

    (tmp_path / "site").mkdir()
    return run


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", ["index.html", "week.html"])
def test_a_page_of_somebody_else_stays_unless_forced(name, publish, tmp_path):
    (tmp_path / "site" / name).write_text("<!doctype html>\nMy home page")
    status, _, errors = publish("First")
    assert status == 2
    assert name in errors
    assert "--force" in errors
    assert contents(tmp_path / "site") == {name: b"<!doctype html>\nMy home page"}
    assert publish("First", "--force")[0] == 0
    assert b"First" in contents(tmp_path / "site")[name]


def test_our_own_pages_are_replaced_until_somebody_edits_one(publish, tmp_path):
    site = tmp_path / "site"
    shutil.copy(CASES / "version-1/site-index.html", site / "index.html")
    (site / "notes.txt").write_text("mine")
    assert publish("First")[0] == 0
    (site / "week.html").write_bytes((site / "week.html").read_bytes().replace(b"\n", b"\r\n"))
    assert publish("Second")[0] == 0
    assert [b"Second" in content for _, content in sorted(contents(site).items())] == [
        True,
        False,
        True,
    ]
    (site / "index.html").write_bytes((site / "index.html").read_bytes() + b"<p>Office hours</p>")
    before = contents(site)
    status, _, errors = publish("Third")
    assert status == 2
    assert "index.html" in errors
    assert contents(site) == before


def test_a_key_is_replaced_only_by_force_which_names_the_tasks_left_over(cli, tmp_path):
    assert cli("exercises", 2, tmp_path / "course")[0] == 0
    before = contents(tmp_path / "course")
    status, _, errors = cli("exercises", 1, tmp_path / "course", "--seed", 1)
    assert status == 2
    assert "is not empty; nothing was written" in errors
    assert contents(tmp_path / "course") == before
    status, _, errors = cli("exercises", 1, tmp_path / "course", "--seed", 1, "--force")
    assert status == 0
    assert "task-002.json" in errors
    assert contents(tmp_path / "course")["key.csv"] != before["key.csv"]
