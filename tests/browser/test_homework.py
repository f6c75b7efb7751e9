"""These tests follow homework from the teacher to three students and back to the gradebook."""

import re
import subprocess
import zipfile

import pytest
from playwright.sync_api import expect

from cliquesched.drawing.html_writer import join_modules
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.saving import zip_files
from cliquesched.homework.assignment import read_key
from cliquesched.homework.papers import assignment_files
from tests.browser.actions import choose, downloaded, press, settle, visit
from tests.browser.axe import violations_in_both_themes
from tests.browser.keyboard import answer_by_keyboard
from tests.browser.student import sign_in, task
from tests.conftest import program_or_skip
from tests.homework.course import MOODLE, answers_file, assignment, marked

GRADEBOOK = (
    'Identifier,"Full name","ID number",Grade,"Maximum Grade"\r\n'
    '"Participant 1","Ada Test",1001,{},20.00\r\n'
    '"Participant 2","Bo Probe",1002,{},20.00\r\n"Participant 3","Cy Dummy",1003,{},20.00\r\n'
    '"Participant 4","Di Absent",1004,,20.00\r\n'
)
CANVAS_NAMES = ("testada", "probebo", "dummycy")
CANVAS_GRADEBOOK = (
    "Student,ID,SIS User ID,Section,Week 1 (311)\n"
    "    Points Possible,,,,20.00\n"
    '"Test, Ada",5101,1001,A,{}\n'
    '"Probe, Bo",5102,1002,A,{}\n'
    '"Dummy, Cy",5103,1003,A,N/A\n'
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("assignment")
    for name, content in assignment_files(assignment()).items():
        (made / name).write_bytes(content)
    return made


def click_answer(page, number, written):
    for field, value in written.items():
        keys = (
            [field]
            if field.startswith("hall")
            else [f"graph:layer:{int(field[5:]) - 1}", f"graph:clique:{value}"]
        )
        for key in keys:
            task(page, number).locator(f'[data-key="{key}"]').click()


def upload_to_input(page, index, path):
    """Upload a file through the page's file input with this index."""
    page.locator("input[type=file]").nth(index).set_input_files(path)
    expect(page.get_by_text(path.name).first).to_be_visible()
    settle(page)


def test_the_whole_journey(page, server, tmp_path):
    visit(page, server, "homework?kinds=matching+hall&level=1&variants=3&title=Week+1")
    expect(page.locator("svg.canvas")).to_be_visible()
    bundle = downloaded(page, "Download the assignment", tmp_path)
    zipfile.ZipFile(bundle).extractall(tmp_path)
    homework = read_key((tmp_path / "key.json").read_bytes())
    files = {}
    for number, (name, typed) in enumerate(
        {"Ada Test": " 01001", "Bo Probe": "1002", "Cy Dummy": "1004"}.items(), 1
    ):
        sign_in(page, (tmp_path / "assignment.html").as_uri(), typed)
        matching, hall = (homework.exercise(homework.variant_of(typed), at) for at in (1, 2))
        click_answer(page, 1, matching.for_browser(matching.write(matching.answer)))
        click_answer(page, 2, hall.write(hall.answer) if name != "Bo Probe" else {"hall-j1": "in"})
        expect(page.get_by_text("You have completed 2 of 2 tasks.")).to_be_visible()
        files[MOODLE.format(name=name, id=number)] = downloaded(
            page, "Save my answers", tmp_path
        ).read_bytes()
    page.evaluate("localStorage.clear()")
    (tmp_path / "moodle.zip").write_bytes(zip_files(files))
    (tmp_path / "export.csv").write_bytes(GRADEBOOK.format("", "", "").encode())
    visit(page, server, "homework?view=mark")
    for index, path in enumerate([bundle, tmp_path / "moodle.zip", tmp_path / "export.csv"]):
        upload_to_input(page, index, path)
    choose(page, "The gradebook's column", "Grade")
    expect(page.get_by_text('Cy Dummy: Typed "1004", which belongs to')).to_be_visible()
    assert (
        downloaded(page, "Filled gradebook", tmp_path).read_bytes()
        == GRADEBOOK.format(20, 10, 20).encode()
    )
    assert (
        len(zipfile.ZipFile(downloaded(page, "Feedback for each student", tmp_path)).namelist())
        == 3
    )
    choose(page, "Student", "Bo Probe")
    choose(page, "Task", "Hall set")
    expect(page.get_by_text("0 of 10 points. 1 job (j1) can use")).to_be_visible()
    expect(page.locator('[data-key="hall-j1"]')).to_have_class(re.compile("clash"))
    assert violations_in_both_themes(page, ".stApp") == []
    kept = b"".join(path.read_bytes() for path in server.folder.rglob("*") if path.is_file())
    assert homework.salt.encode() not in kept
    assert b"Probe" not in kept

    canvas_files = {
        f"{name}_{5100 + number}_8810{number}_answers.json": content
        for number, (name, content) in enumerate(zip(CANVAS_NAMES, files.values(), strict=True), 1)
    }
    (tmp_path / "canvas.zip").write_bytes(zip_files(canvas_files))
    (tmp_path / "canvas.csv").write_text(CANVAS_GRADEBOOK.format("", ""), newline="")
    visit(page, server, "homework?view=mark")
    for index, path in enumerate([bundle, tmp_path / "canvas.zip", tmp_path / "canvas.csv"]):
        upload_to_input(page, index, path)
    choose(page, "The gradebook's column", "Week 1 (311)")
    expect(page.get_by_text("the gradebook has N/A for Dummy, Cy").first).to_be_visible()
    filled = downloaded(page, "Filled gradebook", tmp_path).read_bytes()
    assert filled == CANVAS_GRADEBOOK.format(20, 10).encode()


@pytest.mark.parametrize("which", ["page", "firefox_page"])
def test_work_outlives_a_reload_and_comes_back_from_the_file(which, request, folder, tmp_path):
    page = request.getfixturevalue(which)
    sign_in(page, (folder / "assignment.html").as_uri(), "s 0042")
    job = task(page, 8).get_by_role("button", name="j1", exact=True)
    job.click()
    expect(task(page, 8).get_by_role("status")).to_contain_text("Complete.")
    page.reload()
    expect(job).to_have_attribute("aria-pressed", "true")
    for button, is_pressed in (("Clear", "false"), ("Bring it back", "true")):
        task(page, 8).get_by_role("button", name=button).click()
        expect(job).to_have_attribute("aria-pressed", is_pressed)
    for content, words in ((b"{", "damaged"), (answers_file("S42", [4]), "Loaded")):
        (tmp_path / "answers.json").write_bytes(content)
        page.locator("input[type=file]").set_input_files(tmp_path / "answers.json")
        expect(page.get_by_text(words)).to_be_visible()
    expect(task(page, 4).get_by_role("status")).to_contain_text("Complete.")
    expect(job).to_have_attribute("aria-pressed", "false")
    press(page, "Bring back the answers that it replaced")
    expect(job).to_have_attribute("aria-pressed", "true")


def test_all_eight_kinds_are_answered_offline_by_keyboard_and_none_is_judged(
    page, folder, tmp_path
):
    page.context.set_offline(True)
    sign_in(page, (folder / "assignment.html").as_uri(), "Łucja")
    expect(page.get_by_role("button", name=re.compile("^(Check|Hint|Solution)"))).to_have_count(0)
    for number, kind in enumerate(KINDS, start=1):
        answer_by_keyboard(
            page, kind, assignment().exercise(assignment().variant_of("Łucja"), number)
        )
        expect(task(page, number).locator(".quiz [role=status]")).to_contain_text(
            "does not say whether it is right"
        )
    (mark,) = marked({"a.json": downloaded(page, "Save my answers", tmp_path).read_bytes()})
    assert (mark.student, mark.points, mark.doubts) == ("Łucja", 80, [])
    assert violations_in_both_themes(page, "body") == []


def test_the_page_and_the_marker_give_a_student_the_same_variant(page):
    page.add_script_tag(
        content=join_modules("homework/browser/student_identity.js") + "window.variant = variantOf"
    )
    names = [
        "007",
        " S 4711 ",
        "ＡＢ１２",
        "İpek Öz",
        "ΟΔΥΣΣΕΥΣ",
        "Straße",
        "李雷",
        "😀 01",
        "a\u200bb",
        "0",
        "e\u0301",
    ]
    data = {"name": assignment().name, "variants": [0] * 3}
    found = page.evaluate(
        "([data, names]) => names.map((name) => variant(data, name))", [data, names]
    )
    assert found == list(map(assignment().variant_of, names))


@pytest.mark.parametrize("name", ["sheets", "solutions"])
def test_each_variant_starts_a_printed_page(name, page, folder, tmp_path):
    page.goto((folder / f"{name}.html").as_uri())
    page.pdf(path=tmp_path / "printed.pdf", format="A4")
    pages = subprocess.check_output(
        [program_or_skip("pdftotext"), tmp_path / "printed.pdf", "-"], text=True
    ).split("\f")
    assert [found[1] for text in pages if (found := re.match(r"[^\n]*, variant (\d)", text))] == [
        "1",
        "2",
        "3",
    ]
