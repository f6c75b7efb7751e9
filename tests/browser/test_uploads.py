"""These tests check the preview of an upload, and files that would overload the server."""

import json

from playwright.sync_api import expect

from tests.browser.actions import downloaded, go_to, metric, press, settle, visit
from tests.conftest import CASES
from tests.heavy import HEAVY_LECTURES, HEAVY_TABLES


def upload_for_preview(page, server, content, name="jobs.csv"):
    visit(page, server, "instance?tab=Upload")
    page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def test_a_doubtful_upload_is_shown_corrected_and_only_then_used(page, server):
    table = (
        b"Job No.,Team,M1,M2,Total\n1,<b>web</b>,1,9,10\n2,<b>web</b>,1,9,10\n3,db,9,5,14\n"
        b"Total,,11,23,34\n"
    )
    upload_for_preview(page, server, table)
    expect(page.get_by_text("Check the reading: 3 jobs")).to_be_visible()
    expect(page.get_by_text("9 jobs,")).to_be_visible()
    expect(page.locator("td.left-out", has_text="<b>web</b>")).to_have_count(2)
    expect(page.get_by_label("row 5 is a job")).not_to_be_checked()
    page.get_by_label("Role of column 2").select_option("clique")
    expect(page.get_by_text("Check the reading: 3 jobs, 2 cliques")).to_be_visible()
    page.get_by_label("row 5 is a job").check()
    expect(page.get_by_text("Check the reading: 4 jobs")).to_be_visible()
    page.get_by_label("row 5 is a job").uncheck()
    expect(page.get_by_text("Check the reading: 3 jobs")).to_be_visible()
    press(page, "Use this reading")
    expect(page.get_by_text("Loaded 3 jobs")).to_be_visible()
    go_to(page, "Solve")
    expect(metric(page, "Cost")).to_have_text("20")


def test_a_bad_cell_is_mended_in_place_and_stays_so_through_a_reload(page, server):
    upload_for_preview(page, server, (CASES / "inputs/messy.xlsx").read_bytes(), "messy.xlsx")
    cell = page.get_by_label("row 10, column Est. (min)")
    expect(cell).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_text('"Notes" is not part')).to_be_hidden()
    cell.fill("10")
    cell.press("Enter")
    expect(cell).to_have_attribute("aria-invalid", "false")
    expect(cell).to_be_focused()
    settle(page)
    page.reload()
    expect(cell).to_have_value("10")
    expect(page.get_by_label("row 13 is a job")).not_to_be_checked()
    page.get_by_label("Role of column 7").select_option("machines")
    expect(page.get_by_text("Check the reading: 8 jobs")).to_contain_text("3 machines")


def test_the_preview_opens_at_the_first_fault_and_scrolls_to_every_row(page, server):
    rows = [f"job {number},{'oops' if number == 3000 else 1},2\n" for number in range(5000)]
    upload_for_preview(page, server, "".join(["job,m1,m2\n", *rows]).encode())
    expect(page.get_by_label("row 3002, column m1")).to_be_in_viewport()
    preview = page.get_by_role("region", name="The table as it was read")
    preview.scroll_into_view_if_needed()
    for key, name in (("End", "job 4999"), ("Home", "job 0")):
        preview.press(key)
        expect(page.get_by_role("cell", name=name, exact=True)).to_be_in_viewport()


def test_a_heavy_workbook_costs_its_sender_a_message(page, server):
    upload_for_preview(page, server, HEAVY_TABLES["a long cell, repeated"](), "heavy.ods")
    expect(page.get_by_text("Too many cells in the workbook")).to_be_visible()


def test_a_lecture_that_cannot_be_shown_can_be_edited_downloaded_and_deleted(
    page, server, tmp_path
):
    text = HEAVY_LECTURES["ragged tables"]().decode()
    visit(page, server, "lectures?view=write")
    page.locator(".lecture-editor input[type=file]").first.set_input_files(
        {"name": "heavy.md", "mimeType": "text/plain", "buffer": text.encode()}
    )
    expect(page.get_by_text("This lecture cannot be shown.")).to_be_visible()
    settle(page)
    page.reload()
    expect(page.get_by_text("which is the limit for a file of its size")).to_be_visible()
    assert downloaded(page, "Download", tmp_path).read_text() == text
    numbered_lines = page.locator(".text-pane [aria-hidden] > div")
    expect(numbered_lines).to_have_count(0)  # 25,000 of them would freeze the tab.
    expect(page.get_by_label("The lecture's text")).to_have_css("overflow-y", "auto")
    page.get_by_label("The lecture's text").fill("## Mended")
    expect(numbered_lines).to_have_count(1)
    page.get_by_label("The lecture's text").blur()
    expect(page.get_by_text("This lecture cannot be shown.")).to_have_count(0)
    press(page, "Delete lecture")
    assert "Mended" not in json.dumps(page.evaluate("({...localStorage})"))
