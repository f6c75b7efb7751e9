"""The student's page copes with mistyped numbers, shared computers and previews without scripts."""

import json
from html import escape

import pytest
from playwright.sync_api import expect

from cliquesched.homework.assignment import read_key
from cliquesched.homework.student_page import student_html
from cliquesched.instances.samples import samples
from tests.browser.actions import downloaded, press, shape
from tests.browser.axe import violations_in_both_themes
from tests.browser.keyboard import activate
from tests.browser.student import (
    enter_number,
    expect_tasks_of,
    number_field,
    sign_in,
    task,
    write_page,
)
from tests.conftest import CASES
from tests.homework.course import answers_file, drawn, marked

FROZEN = CASES / "homework-1"
STUDENT = "700110"
ADVICE = "Download the file and open it"


@pytest.fixture(scope="module")
def week():
    return drawn(kinds=("hall", "path"), level=1, variants=3)


@pytest.fixture(scope="module")
def address(week, tmp_path_factory):
    return write_page(tmp_path_factory.mktemp("week"), week)


@pytest.fixture
def working(page, address):
    """Return a page on which STUDENT has chosen job j1 in the first task."""
    sign_in(page, address, STUDENT)
    shape(page, "hall-j1").click()
    expect_chosen(page, "j1")
    return page


def other_number(assignment, has_same_variant):
    variant = assignment.variant_of(STUDENT)
    numbers = map(str, range(700111, 700120))
    return next(
        number
        for number in numbers
        if (assignment.variant_of(number) == variant) == has_same_variant
    )


def expect_chosen(page, *jobs):
    expect(task(page, 1)).to_be_visible()
    expect(task(page, 1).locator(".target[aria-pressed=true]")).to_have_count(len(jobs))
    for job in jobs:
        expect(shape(page, f"hall-{job}")).to_have_attribute("aria-pressed", "true")


def expect_nobody(page):
    expect(page.get_by_text("Who is working?")).to_be_visible()
    expect(number_field(page)).to_have_value("")
    expect(task(page, 1)).to_have_count(0)
    assert STUDENT not in page.locator("main").text_content()


def saved_file(page, folder):
    return json.loads(downloaded(page, "Save my answers", folder).read_bytes())


def browser_storage(page):
    return page.evaluate("({...localStorage, ...sessionStorage})")


def test_a_corrected_number_takes_the_answers_along_by_keyboard(working, week, tmp_path):
    corrected = other_number(week, has_same_variant=True)
    number_field(working).fill(corrected)
    working.keyboard.press("Enter")
    expect(working.get_by_role("dialog")).to_be_visible()
    assert violations_in_both_themes(working, "dialog") == []
    activate(working, "Carry my answers over")
    expect_tasks_of(working, corrected)
    expect_chosen(working, "j1")
    saved = saved_file(working, tmp_path)
    assert (saved["version"], saved["student"]) == (1, corrected)
    assert saved["answers"] == {"1": {"hall-j1": "in"}, "2": {}}


def test_answers_to_another_variant_stay_under_the_earlier_number(working, week):
    corrected = other_number(week, has_same_variant=False)
    enter_number(working, corrected)
    expect(working.get_by_role("dialog")).to_contain_text("task 1 does not fit")
    press(working, "Correct my number or name")
    expect(working.get_by_text(f"Type {STUDENT} to see it again.")).to_be_visible()
    expect_chosen(working)
    press(working, "Close or remove…")
    expect(
        working.get_by_label(f"Also remove the work that I did as {STUDENT}")
    ).not_to_be_checked()
    press(working, "Remove my work")
    expect(working.get_by_text(f"The work done as {STUDENT} is still there.")).to_be_visible()
    enter_number(working, STUDENT)
    expect_chosen(working, "j1")


def test_a_task_that_all_variants_share_is_carried_to_another_variant(page, tmp_path):
    instance = samples()["paper-figure-1"]
    assignment = drawn(kinds=("hall", "schedule"), level=1, variants=3, instance=instance)
    answers = answers_file(STUDENT, homework=assignment)
    page.goto(write_page(tmp_path, assignment))
    file = {"name": "answers.json", "mimeType": "application/json", "buffer": answers}
    page.locator("input[type=file]").set_input_files(file)
    expect_tasks_of(page, STUDENT)
    enter_number(page, other_number(assignment, has_same_variant=False))
    press(page, "Carry my answers over")
    expect(page.get_by_text("task 2 was carried over. Please answer task 1 again.")).to_be_visible()
    assert saved_file(page, tmp_path)["answers"] == {
        "1": {},
        "2": json.loads(answers)["answers"]["2"],
    }


def test_the_work_of_another_student_is_replaced_only_on_request(working, week):
    classmate = other_number(week, has_same_variant=True)
    enter_number(working, classmate)
    press(working, "I am another student")
    expect_tasks_of(working, classmate)
    expect_chosen(working)
    shape(working, "hall-j2").click()
    enter_number(working, STUDENT)
    press(working, "Correct my number or name")
    expect_tasks_of(working, STUDENT)
    expect_chosen(working, "j1")
    enter_number(working, classmate)
    press(working, "Carry over and replace task 1")
    expect_tasks_of(working, classmate)
    expect_chosen(working, "j1")


def test_nothing_is_answered_or_saved_while_a_changed_number_is_unconfirmed(working):
    number_field(working).fill("700101")
    expect(working.get_by_role("alert")).to_contain_text("Press “Show my tasks” to go on.")
    shape(working, "hall-j2").click(force=True)
    working.get_by_text("Save my answers", exact=True).click(force=True)
    expect(working.get_by_text("You have completed 1 of 2 tasks.")).to_be_visible()
    expect_chosen(working, "j1")
    press(working, "Show my tasks")
    working.get_by_role("dialog").press("Escape")
    expect(number_field(working)).to_have_value(STUDENT)
    shape(working, "hall-j2").click()
    expect_chosen(working, "j1", "j2")


def test_only_a_reload_shows_the_work_without_asking_who_is_there(working, address):
    working.reload()
    expect_chosen(working, "j1")
    working.goto("about:blank")
    working.go_back()
    expect_nobody(working)
    working.reload()
    expect_nobody(working)
    enter_number(working, STUDENT)
    expect_chosen(working, "j1")
    working.goto("about:blank")
    working.goto(address)
    expect_nobody(working)


def test_a_page_that_the_browser_keeps_for_back_holds_no_work(working):
    # Playwright turns the back-forward cache off, so the test sends the event that precedes it.
    working.evaluate("dispatchEvent(new PageTransitionEvent('pagehide', {persisted: true}))")
    expect_nobody(working)


def test_a_second_tab_asks_who_is_there_and_then_follows_the_first(working, address):
    second = working.context.new_page()
    second.goto(address)
    expect_nobody(second)
    enter_number(second, STUDENT)
    shape(second, "hall-j2").click()
    expect_chosen(working, "j1", "j2")
    press(second, "Close or remove…")
    press(second, "Keep my work and close it")
    for tab in (second, working):
        expect_nobody(tab)
        tab.reload()
        expect_nobody(tab)
    enter_number(working, STUDENT)
    expect_chosen(working, "j1", "j2")


def test_removing_saves_first_and_leaves_only_the_work_of_others(working, address, tmp_path):
    before = browser_storage(working)
    mistyped = "Ada Tset"
    sign_in(working, address, mistyped)
    shape(working, "hall-j2").click()
    enter_number(working, "Ada Test")
    working.get_by_role("dialog").locator(".primary").click()
    expect_tasks_of(working, "Ada Test")
    shape(working, "hall-j3").click()
    press(working, "Close or remove…")
    working.get_by_label(f"Also remove the work that I did as {mistyped}").check()
    expect(working.get_by_role("button", name="Remove without saving")).to_be_visible()
    file = downloaded(working, "Save my answers first", tmp_path)
    press(working, "Remove my work")
    expect_nobody(working)
    assert browser_storage(working) == before
    working.locator("input[type=file]").set_input_files(file)
    expect(shape(working, "hall-j3")).to_have_attribute("aria-pressed", "true")


def test_an_answer_that_changed_after_saving_counts_as_unsaved(working, tmp_path):
    saved_file(working, tmp_path)
    shape(working, "hall-j2").click()
    press(working, "Close or remove…")
    expect(working.get_by_role("dialog")).to_contain_text("Your latest answers have not been saved")


def test_answers_that_version_0_1_0_stored_are_found_and_can_be_removed(page, tmp_path):
    assignment = read_key((FROZEN / "key.json").read_bytes())
    page.goto(write_page(tmp_path, assignment))
    stored = json.loads((FROZEN / "local-storage.json").read_bytes())
    page.evaluate("(entries) => Object.assign(localStorage, entries) && null", stored)
    page.reload()
    expect_nobody(page)
    enter_number(page, "S 0042")
    expect(page.get_by_text("You have completed 8 of 8 tasks.")).to_be_visible()
    saved = saved_file(page, tmp_path)
    released = json.loads((FROZEN / "answers.json").read_bytes())
    assert saved | {"saved": released["saved"]} == released
    (mark,) = marked({"answers.json": json.dumps(saved).encode()}, assignment)
    assert mark.points == sum(task.points for task in assignment.tasks)
    press(page, "Close or remove…")
    press(page, "Remove my work")
    assert browser_storage(page) == {}
    page.locator("input[type=file]").set_input_files(FROZEN / "answers.json")
    expect(page.get_by_text("You have completed 8 of 8 tasks.")).to_be_visible()


def test_with_scripts_off_the_page_says_to_download_the_file(browser, address):
    with browser.browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(address)
        expect(page.get_by_text(ADVICE)).to_be_visible()


def show_in_frame(page, assignment, sandbox):
    source = escape(student_html(assignment))
    page.set_content(
        f'<iframe sandbox="{sandbox}" width="1200" height="700" srcdoc="{source}"></iframe>'
    )
    return page.frame_locator("iframe")


def test_a_preview_without_scripts_says_to_download_the_file(page, week):
    frame = show_in_frame(page, week, "allow-same-origin")
    expect(frame.get_by_text("this page needs JavaScript")).to_contain_text(ADVICE)


def test_a_preview_with_scripts_but_without_storage_works_and_warns(page, week):
    frame = show_in_frame(page, week, "allow-scripts")
    expect(frame.get_by_text("shown inside another page")).to_contain_text(ADVICE)
    expect(frame.get_by_text("this page needs JavaScript")).to_have_count(0)
    enter_number(frame, STUDENT)
    shape(frame, "hall-j1").click()
    expect_chosen(frame, "j1")
    expect(frame.get_by_role("alert")).to_contain_text("This browser cannot store your work.")
