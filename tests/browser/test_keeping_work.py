"""These tests check that Undo, "My instances" and the browser's Back button keep a user's work."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from cliquesched import generate
from cliquesched.formats.link import encode_link
from tests.browser.actions import choose, fact, go_to, press, settle, type_in_cell, visit
from tests.browser.conftest import Server

OWN = f"data={encode_link(generate(jobs=7, seed=1))}"


def size_text(page):
    return page.get_by_test_id("stSidebar").get_by_test_id("stText")


def saved_rows(page):
    return page.locator(".saved-list .saved")


def parameters(page):
    return set(parse_qs(urlsplit(page.url).query))


def test_undo_crosses_pages_generating_and_deleting_all_rows(page, server):
    visit(page, server, "instance")
    press(page, "New instance")
    expect(size_text(page)).to_contain_text("1 job,")
    press(page, "Add job")
    expect(size_text(page)).to_contain_text("2 jobs")
    page.get_by_text("Delete jobs").click()
    for job in ("j1", "j2"):
        page.get_by_role("combobox", name="Jobs to delete").fill(job)
        page.get_by_role("option", name=job).click()
        settle(page)
    page.keyboard.press("Tab")
    press(page, "Delete")
    expect(size_text(page)).to_contain_text("0 jobs")
    page.get_by_role("tab", name="Generate").click()
    for jobs in ("11", "12"):
        page.get_by_role("spinbutton", name="Jobs").fill(jobs)
        press(page, "Generate")
        expect(size_text(page)).to_contain_text(f"{jobs} jobs")
    go_to(page, "Solve")
    for _ in range(3):
        page.keyboard.press("Control+z")
    expect(size_text(page)).to_contain_text("2 jobs, each")
    press(page, "Redo")
    expect(size_text(page)).to_contain_text("0 jobs")
    press(page, "My instances")
    # The instance with two jobs was not overwritten by the empty one.
    expect(saved_rows(page)).to_have_count(4)


def test_sixty_quick_moves_are_sixty_steps(page, server):
    visit(page, server, "workbench?sample=replicated-services&schedule=1.4.7-2.5.8-3.6.9")
    page.locator('[data-key="gantt:job:0"]').focus()
    for _ in range(59):
        page.keyboard.press("p")
    press(page, "Sort")
    for _ in range(59):
        page.keyboard.press("Control+z")
    expect(page.get_by_role("button", name="Redo")).to_be_enabled()
    settle(page)
    page.wait_for_url("**schedule=1p.4.7-*")
    press(page, "Undo")
    page.wait_for_url("**schedule=1.4.7-*")
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()


def test_invalid_cells_are_announced_elsewhere_survive_a_reload_and_can_be_undone(page, server):
    visit(page, server, "instance")
    type_in_cell(page, 0, 0.5, "soon")
    expect(page.get_by_text("Mend this to go on")).to_be_visible()
    go_to(page, "Solve")
    page.reload()
    expect(page.get_by_text("This page shows the last valid instance")).to_be_visible()
    go_to(page, "Instance")
    expect(page.get_by_text('"soon" is not a number')).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("Mend this to go on")).to_have_count(0)


def test_unfinished_cells_outlive_an_edit_on_the_workbench_and_a_look_at_a_sample(page, server):
    visit(page, server, f"instance?{OWN}")
    type_in_cell(page, 0, 0.5, "soon")
    expect(page.get_by_text("Mend this to go on")).to_be_visible()
    go_to(page, "Workbench")
    press(page, "Add job")
    expect(size_text(page)).to_contain_text("8 jobs")
    choose(page, "Current instance", "Urgent")
    press(page, "Back to my instance")
    expect(size_text(page)).to_contain_text("8 jobs")
    go_to(page, "Instance")
    expect(page.get_by_text('"soon" is not a number')).to_be_visible()
    type_in_cell(page, 0, 0.5, "3")
    expect(page.get_by_text("Mend this to go on")).to_have_count(0)
    expect(size_text(page)).to_contain_text("8 jobs")


def test_my_instances_outlive_a_restart_and_belong_to_one_browser(page, phone, tmp_path):
    server = Server(tmp_path)
    with server:
        visit(page, server, f"workbench?{OWN}")
        press(page, "Add job")
        expect(size_text(page)).to_contain_text("8 jobs")
        choose(page, "Current instance", "Urgent")
    with server:
        visit(phone, server, "instance?tab=My+instances")
        expect(phone.get_by_text("None yet.")).to_be_visible()
        visit(page, server, "instance?tab=My+instances")
        expect(saved_rows(page)).to_have_count(1)
        saved_rows(page).get_by_role("button", name="Open").click()
        expect(size_text(page)).to_contain_text("8 jobs")
        settle(page)
        press(page, "Rename")
        page.get_by_label("New name").fill("<b>Mine</b>")
        page.keyboard.press("Enter")
        expect(page.get_by_placeholder("<b>Mine</b>")).to_be_visible()
        expect(saved_rows(page).locator("strong")).to_have_text(["<b>Mine</b>"])
        settle(page)
        for button, count in (("Delete", 0), ("Restore", 1)):
            page.locator(".saved-list").get_by_role("button", name=button).click()
            expect(saved_rows(page)).to_have_count(count)


@pytest.mark.parametrize(
    ("script", "says"),
    [
        (
            "for (const name of ['localStorage', 'sessionStorage']) "
            "Object.defineProperty(window, name, {get() { throw new DOMException('', "
            "'SecurityError'); }})",
            "blocks storage",
        ),
        (
            "for (let n = 0, size = 1 << 20; size >= 64; n++) "
            "try { localStorage.setItem('filler' + n, 'x'.repeat(size)); } catch { size >>= 1; }",
            "storage is full",
        ),
    ],
)
def test_blocked_or_full_storage_is_said_and_breaks_nothing(script, says, page, server):
    page.add_init_script(script)
    visit(page, server, f"workbench?{OWN}")
    expect(page.locator(".storage-notice")).to_contain_text(says)
    press(page, "Add job")
    expect(size_text(page)).to_contain_text("8 jobs")
    go_to(page, "Layer matching")
    page.get_by_label("Dummy jobs").uncheck()
    press(page, "Last")
    expect(fact(page, "Jobs in a clash")).to_have_text("0")


def test_back_goes_back_one_page_and_no_option_leaks(page, server):
    page.goto("about:blank")
    before = page.evaluate("history.length")
    visit(page, server, "gadgets")
    choose(page, "Reduction", "Two times")
    for title in ("Layer matching", "Solve", "Start"):
        go_to(page, title)
        assert parameters(page) <= {"sample", "algorithm", "view"}
    assert page.evaluate("history.length") == before + 4
    for title in ("Solve", "Layer matching", "Gadgets"):
        page.go_back()
        expect(page.locator("h1")).to_have_text(title)
        settle(page)
    expect(page.get_by_role("combobox", name="Reduction")).to_have_value("Two times")
    page.go_forward()
    expect(page.locator("h1")).to_have_text("Layer matching")
    go_to(page, "Complexity map")
    page.get_by_role("button", name="Open a sample").click()
    expect(page.locator("h1")).not_to_have_text("Complexity map")
    settle(page)
    page.go_back()
    expect(page.locator("h1")).to_have_text("Complexity map")
    settle(page)
    assert parameters(page) == {"sample", "problem"}


def test_options_a_formula_and_switches_survive_leaving_and_reloading(page, server):
    visit(page, server, "gadgets?sample=re-routing&kind=any-cnf")
    page.get_by_role("textbox", name="Formula").fill("(a | b) & !a")
    page.keyboard.press("Enter")
    settle(page)
    go_to(page, "Flow networks")
    choose(page, "Focus", "Only machine m2")
    page.get_by_label("Residual").check()
    go_to(page, "Gadgets")
    expect(page.get_by_role("textbox", name="Formula")).to_have_value("(a | b) & !a")
    go_to(page, "Workbench")
    page.reload()
    settle(page)
    go_to(page, "Gadgets")
    expect(page.get_by_role("textbox", name="Formula")).to_have_value("(a | b) & !a")
    go_to(page, "Flow networks")
    expect(page.get_by_role("combobox", name="Focus")).to_have_value("Only machine m2")
    expect(page.get_by_label("Residual")).to_be_checked()
