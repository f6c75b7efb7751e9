"""Neither another tab nor a restored item or backup destroys what the browser has stored."""

import json
import re

import pytest
from playwright.sync_api import expect

from cliquesched import generate
from cliquesched.formats.link import encode_link
from tests.browser.actions import choose, downloaded, go_to, press, settle, visit
from tests.browser.backups import restore
from tests.conftest import CASES

RELEASED = json.loads((CASES / "version-1/browser-storage.json").read_text())
STORE = (
    "(entries) => Object.entries(entries).forEach(([key, value]) => localStorage.setItem(key, "
    "value))"
)


@pytest.fixture
def other_tab(page):
    return page.context.new_page()


def read_stored(page, kind):
    entries = page.evaluate("({...localStorage})")
    return [
        value for key, value in sorted(entries.items()) if key.startswith(f"cliquesched:{kind}:")
    ]


def fill_storage(page, server, entries):
    page.goto(f"{server.url}/_stcore/health")
    page.evaluate(STORE, entries)


def test_restoring_a_slide_or_a_lecture_keeps_what_another_tab_wrote(page, other_tab, server):
    fill_storage(page, server, {"cliquesched:lecture:own-a": "# Mine\n\n## One\n\n## Two\n"})
    for tab in (page, other_tab):
        visit(tab, server, "lectures?lecture=own-a&view=write")
    text, other_text = (tab.get_by_label("The lecture's text") for tab in (page, other_tab))
    for key in ("Control+Home", "ArrowDown", "ArrowDown"):
        text.press(key)
    press(page, "Delete slide")
    expect(other_text).to_have_value("# Mine\n\n## Two\n")
    other_text.fill("# Mine\n\n## Two\n\nSince then\n")
    expect(page.locator(".deck .slide-text")).to_have_text("Since then")
    press(page, "Restore what was deleted")
    assert read_stored(page, "lecture") == ["# Mine\n\n## One\n\n## Two\n\nSince then\n"]
    press(page, "Delete lecture")
    other_tab.evaluate(STORE, {"cliquesched:lecture:own-a": "# Written anew\n"})
    press(page, "Restore what was deleted")
    assert [text.partition("\n")[0] for text in read_stored(page, "lecture")] == [
        "# Written anew",
        "# Mine",
    ]
    expect(text).to_have_value(re.compile("## One"))


def test_restoring_an_instance_keeps_what_another_tab_saved(page, other_tab, server):
    visit(other_tab, server, f"workbench?data={encode_link(generate(jobs=7, seed=1))}")
    visit(page, server, "instance?tab=My+instances")
    (first,) = map(json.loads, read_stored(page, "instance"))
    page.locator(".saved-list").get_by_role("button", name="Delete").click()
    press(other_tab, "Add job")
    expect(page.locator(".saved-list .saved")).to_contain_text("8 jobs")
    taking_its_place = first | {"name": "Other", "text": "{}"}
    other_tab.evaluate(
        STORE, {f"cliquesched:instance:{first['entry']}": json.dumps(taking_its_place)}
    )
    page.reload()
    page.locator(".saved-list .deleted").get_by_role("button", name="Restore").click()
    expect(page.locator(".saved-list .saved")).to_have_count(3)
    assert {first["text"], "{}"} < {
        json.loads(one)["text"] for one in read_stored(page, "instance")
    }


def test_a_backup_brings_the_releases_storage_to_another_address_and_replaces_nothing(
    page, server, tmp_path
):
    fill_storage(page, server, RELEASED)
    visit(page, server, "instance?tab=My+instances")
    backup = downloaded(page, "Back up everything", tmp_path).read_bytes()
    page.goto(f"http://localhost:{server.port}/instance?tab=My+instances")
    expect(page.locator(".other-address a")).to_have_text(f"127.0.0.1:{server.port}")
    (lecture_key,) = (key for key in RELEASED if ":lecture:" in key)
    page.evaluate(STORE, {lecture_key: "# Another version\n"})
    for content, says in (
        (backup[:-9], "is cut short"),
        (b'{"machines": 1}', "is not a backup"),
        (backup.replace(b'"version": 1', b'"version": 2'), "has version 2"),
        (backup.replace(b'"size"', b'"x"'), "damaged instance"),
        (backup, "Restored 1 instance and 1 lecture."),
        (b"\xef\xbb\xbf" + backup, "Restored 0 instances and 0 lectures. 2 were here already."),
    ):
        restore(page, content)
        expect(page.get_by_role("status").filter(has_text=says)).to_be_visible()
    assert read_stored(page, "lecture") == ["# Another version\n", RELEASED[lecture_key]]
    page.locator(".saved-list").get_by_role("button", name="Open").click()
    expect(page.get_by_test_id("stSidebar")).to_contain_text("8 jobs")
    go_to(page, "Lectures")
    choose(page, "Lecture", "6. My lecture")
    expect(page.locator(".deck h2")).to_have_text("Workbench")


def test_the_oldest_and_the_newest_of_150_lectures_can_be_opened(page, server):
    lectures = {
        f"cliquesched:lecture:own-{at:03}": f"# Week {at:03}\n\n## Slide {at}\n"
        for at in range(150)
    }
    fill_storage(page, server, lectures)
    visit(page, server, "lectures?lecture=own-000")
    expect(page.locator(".deck h2")).to_have_text("Slide 0")
    settle(page)
    choose(page, "Lecture", "Week 149")
    expect(page.locator(".deck h2")).to_have_text("Slide 149")
