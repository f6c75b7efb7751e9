"""On a phone, everything that must be tapped is large enough, and taps alone answer every task."""

import json
from functools import cache

import pytest
from playwright.sync_api import expect

from cliquesched.drawing.html_writer import standalone_html
from cliquesched.exercises.sheet import KINDS
from cliquesched.instances.samples import samples
from cliquesched.model.instance import Instance
from tests.browser.actions import drag_by_touch, press, shape, visit
from tests.browser.student import enter_number, sign_in, write_page
from tests.drawn import storyboard_of
from tests.homework.course import drawn, right_answers

# This lists the controls that are under 24 px, and the shapes and bars that are small or covered.
# A shape or bar counts as covered unless the 24 px square at its centre belongs to it.
POOR_TARGETS = """(root) => {
  const poor = [];
  let measuredCount = 0;
  for (const target of root.querySelectorAll(".box.target, button, input, select, summary")) {
    if (!target.checkVisibility({visibilityProperty: true}) || target.disabled) continue;
    measuredCount++;
    const name = target.dataset.key ?? target.outerHTML;
    const body = target.querySelector("rect.body") ?? target;
    const {width, height} = body.getBoundingClientRect();
    if (width < 24 || height < 24) poor.push(`${name} is ${width} by ${height} px`);
    if (!target.dataset.key) continue;
    body.scrollIntoView({block: "center", inline: "nearest"});
    const box = body.getBoundingClientRect();
    const frame = target.closest("svg, .chart").getBoundingClientRect();
    for (const [right, down] of [[0, 0], [-11, -11], [11, -11], [-11, 11], [11, 11]]) {
      const x = box.x + width / 2 + right;
      const y = box.y + height / 2 + down;
      const isInView =
        x > frame.left + 2 && x < frame.right - 2 && y > frame.top && y < frame.bottom;
      const isCovered = !target.contains(document.elementFromPoint(x, y));
      if (isInView && isCovered) poor.push(`${name} is covered`);
    }
  }
  if (measuredCount === 0) throw new Error("There is no target to measure.");
  return poor;
}"""


@cache
def assignment_of_all_kinds(level):
    return drawn(level=level, variants=1)


def start_work(page, folder, level):
    """Open the student's page, and return its tasks by kind."""
    sign_in(page, write_page(folder, assignment_of_all_kinds(level)), "1001")
    expect(page.locator("svg.canvas")).to_have_count(len(KINDS))
    return {
        kind: page.get_by_role("region", name=f"Task {number}", exact=True)
        for number, kind in enumerate(KINDS, 1)
    }


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def scroll_to(locator):
    locator.evaluate("(element) => element.scrollIntoView({block: 'center'})")


def tap_shape(task, key):
    """Drag the picture sideways until the shape is in view, and tap the shape."""
    page = task.page
    picture = task.locator("svg.canvas")
    scroll_to(picture)
    middle, y = centre(picture)
    reach = picture.bounding_box()["width"] / 2 - 10
    for _ in range(6):
        offset = centre(shape(task, key))[0] - middle
        if abs(offset) < reach:
            page.touchscreen.tap(*centre(shape(task, key)))
            return
        start = middle + (reach if offset > 0 else -reach)
        drag_by_touch(page, (start, y), (2 * middle - start, y))
    raise AssertionError(f"Dragging does not bring {key} into view.")


def move_job_by_taps(task, job, machine):
    """Tap the job, then Move, and then the free end of the machine's lane."""
    lane = shape(task, f"lane:{machine}")
    bar = shape(task, f"gantt:job:{job}")
    if f", on m{machine + 1}," in bar.get_attribute("title"):
        return
    bar.tap()
    task.get_by_role("button", name="Move", exact=True).tap()
    box = lane.bounding_box()
    lane.tap(position={"x": box["width"] - 12, "y": box["height"] / 2})


def keys_to_tap(kind, answer):
    if kind == "path":
        return answer["path"].split("_")
    keys = []
    for field, value in answer.items():
        if kind == "matching":
            keys += [f"graph:layer:{int(field.removeprefix('layer')) - 1}", f"graph:clique:{value}"]
        elif kind in ("hall", "states"):
            keys.append(field)
        else:
            keys.append(f"{field}:{value}")
    return keys


def poor_targets_in_every_view(task):
    """Measure the targets, and pan to the right until all of the picture has been in view."""
    poor = task.evaluate(POOR_TARGETS)
    more = task.get_by_role("button", name="Show more on the right", disabled=False)
    while more.count():
        more.dispatch_event("click")
        poor += task.evaluate(POOR_TARGETS)
    return poor


@pytest.mark.parametrize("level", [1, 2, 3])
def test_every_target_of_the_homework_is_large_and_uncovered(phone, tmp_path, level):
    for width in (375, 320):
        phone.set_viewport_size({"width": width, "height": 667})
        for kind, task in start_work(phone, tmp_path, level).items():
            assert poor_targets_in_every_view(task) == [], (kind, width)
        assert phone.evaluate("document.documentElement.scrollWidth") == width
        phone.evaluate("localStorage.clear(); sessionStorage.clear()")


def test_taps_answer_every_kind_of_task(phone, tmp_path):
    phone.set_viewport_size({"width": 375, "height": 667})
    phone.emulate_media(reduced_motion="reduce")
    tasks = start_work(phone, tmp_path, level=2)
    answers = right_answers(assignment_of_all_kinds(2), 1)
    for (kind, task), answer in zip(tasks.items(), answers.values(), strict=True):
        if kind == "schedule":
            for job, digit in enumerate(answer["machines"]):
                move_job_by_taps(task, job, int(digit) - 1)
        else:
            for key in keys_to_tap(kind, answer):
                tap_shape(task, key)
    with phone.expect_download() as download:
        phone.get_by_role("button", name="Save my answers").tap()
    assert json.loads(download.value.path().read_bytes())["answers"] == answers


def test_bars_stay_large_when_all_jobs_share_a_machine(phone, tmp_path):
    phone.set_viewport_size({"width": 375, "height": 667})
    phone.emulate_media(reduced_motion="reduce")
    task = start_work(phone, tmp_path, level=3)["schedule"]
    for job in range(task.locator(".bar").count()):
        move_job_by_taps(task, job, 0)
    assert task.evaluate(POOR_TARGETS) == []
    ends = task.locator(".bar").evaluate_all(
        "(bars) => bars.map((bar) => bar.getBoundingClientRect().right)"
    )
    assert max(ends) < 375 - 24


def test_a_teachers_instance_with_many_jobs_scrolls_sideways(phone, tmp_path):
    phone.set_viewport_size({"width": 375, "height": 667})
    phone.emulate_media(reduced_motion="reduce")
    jobs = [
        {"id": f"j{number}", "p": 1 + number % 7, "clique": f"V{number // 2}"}
        for number in range(36)
    ]
    instance = Instance.from_dict({"machines": 2, "jobs": jobs})
    sign_in(
        phone,
        write_page(tmp_path, drawn(kinds=["schedule"], variants=1, instance=instance)),
        "1001",
    )
    task = phone.get_by_role("region", name="Task 1", exact=True)
    assert task.evaluate(POOR_TARGETS) == []
    assert phone.evaluate("document.documentElement.scrollWidth") == 375
    scroller = task.locator(".scrolls-sideways")
    scroller.evaluate("(element) => (element.scrollLeft = 0)")
    scroll_to(scroller)
    box = scroller.bounding_box()
    y = box["y"] + box["height"] - 18
    drag_by_touch(phone, (300, y), (60, y))
    phone.wait_for_function("(element) => element.scrollLeft > 100", arg=scroller.element_handle())
    bar = shape(task, "gantt:job:6")
    machine = 1 if ", on m1," in bar.get_attribute("title") else 0
    move_job_by_taps(task, 6, machine)
    assert f", on m{machine + 1}," in bar.get_attribute("title")


def test_the_controls_of_the_page_and_of_its_dialogs_are_large(phone, tmp_path):
    phone.set_viewport_size({"width": 375, "height": 667})
    phone.emulate_media(reduced_motion="reduce")
    tasks = start_work(phone, tmp_path, level=1)
    shape(tasks["hall"], "hall-j1").tap()
    shape(tasks["schedule"], "gantt:job:0").tap()
    expect(tasks["schedule"].get_by_role("button", name="Move", exact=True)).to_be_visible()
    for button in phone.get_by_role("button", name="As text").all():
        button.tap()
    assert phone.locator("main").evaluate(POOR_TARGETS) == []
    dialog = phone.get_by_role("dialog")
    enter_number(phone, "1002")
    assert dialog.evaluate(POOR_TARGETS) == []
    press(phone, "Carry my answers over")
    expect(phone.get_by_text("was carried over")).to_be_visible()
    press(phone, "Close or remove…")
    expect(dialog.get_by_role("checkbox")).to_be_visible()
    assert dialog.evaluate(POOR_TARGETS) == []


def test_the_exercises_page_has_large_targets_too(phone, server):
    phone.set_viewport_size({"width": 375, "height": 667})
    visit(phone, server, "exercises?kind=path&level=3")
    expect(phone.get_by_text("Drag the picture to see the rest.")).to_be_visible()
    assert poor_targets_in_every_view(phone.locator(".player")) == []


def test_an_enlarged_picture_can_be_seen_whole_and_lets_the_page_scroll(phone, tmp_path):
    phone.emulate_media(reduced_motion="reduce")
    task = start_work(phone, tmp_path, level=2)["path"]
    picture = task.locator("svg.canvas")
    expect(task.get_by_text("Drag the picture to see the rest.")).to_be_visible()
    task.get_by_role("button", name="Show more on the right").tap()
    task.get_by_role("button", name="Fit").tap()
    expect(picture).not_to_contain_class("movable")
    task.get_by_role("button", name="Fit").tap()
    assert task.evaluate(POOR_TARGETS) == []
    scroll_to(picture)
    before = phone.evaluate("scrollY")
    x, y = centre(picture)
    drag_by_touch(phone, (x, y + 80), (x, y - 80))
    phone.wait_for_function("(before) => scrollY > before + 50", arg=before)


def test_a_desktop_shows_every_picture_whole(page, tmp_path):
    start_work(page, tmp_path, level=3)
    expect(page.locator("svg.canvas.movable")).to_have_count(0)
    expect(page.locator(".pan-bar:visible")).to_have_count(0)


def test_predict_enlarges_the_picture_and_the_view_follows_the_path(phone):
    phone.set_content(
        standalone_html(storyboard_of(samples()["copies-on-unrelated-machines"], "copies-flow"))
    )
    picture = phone.locator("svg.canvas")
    phone.get_by_label("Predict").tap()
    assert phone.locator(".player").evaluate(POOR_TARGETS) == []
    for label in ("→ a1", "→ (m1, A) in", "→ (m1, A) out", "→ (m1, 2): 4", "→ t"):
        phone.get_by_role("button", name=label, exact=True).tap()
    expect(picture.get_by_text("t", exact=True)).to_be_in_viewport()
    phone.get_by_label("Predict").tap()
    expect(picture).not_to_contain_class("movable")
