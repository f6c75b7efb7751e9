"""These tests restart the server under an open page, and go on working without a reload."""

import json

from playwright.sync_api import expect

from cliquesched import generate
from cliquesched.formats.link import encode_link
from tests.browser.actions import downloaded, press, settle, type_in_cell, visit
from tests.browser.conftest import Server

OWN_INSTANCE = f"data={encode_link(generate(jobs=7, seed=1))}"
SESSION = "window.cliqueschedFrame.outbox.session"


def size_text(page):
    return page.get_by_test_id("stSidebar").get_by_test_id("stText")


def wait_for_new_session(page, old_session):
    """Wait until the page has run on the restarted server, without any input from the user."""
    page.wait_for_function(f"(old) => {SESSION} !== old", arg=old_session)
    settle(page)


def test_downloads_and_the_first_edit_work_after_a_restart(page, tmp_path):
    server = Server(tmp_path)
    with server:
        visit(page, server, f"workbench?{OWN_INSTANCE}")
        press(page, "Add job")
        expect(size_text(page)).to_contain_text("8 jobs")
        settle(page)
        session = page.evaluate(SESSION)
    with server:
        wait_for_new_session(page, session)
        schedule = downloaded(page, "Download this schedule", tmp_path)
        assert len(schedule.read_text("utf-8").splitlines()) == 1 + 8
        press(page, "Add job")
        expect(size_text(page)).to_contain_text("9 jobs")


def test_the_editor_does_not_repeat_its_earlier_edits_after_a_restart(page, tmp_path):
    server = Server(tmp_path)
    with server:
        visit(page, server, f"instance?{OWN_INSTANCE}")
        # Typing in the empty last row adds a job, which the table reports with every later edit.
        type_in_cell(page, 7, 0.5, "41")
        expect(size_text(page)).to_contain_text("8 jobs")
        settle(page)
        session = page.evaluate(SESSION)
    with server:
        wait_for_new_session(page, session)
        type_in_cell(page, 0, 0.5, "42")
        settle(page)
        page.get_by_role("tab", name="Download").click()
        settle(page)
        jobs = json.loads(downloaded(page, "Download JSON", tmp_path).read_bytes())["jobs"]
        assert (len(jobs), jobs[0]["p"], jobs[-1]["p"]) == (8, 42, 41)
