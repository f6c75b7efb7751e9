"""These tests solve exercises, keep their scores, and open an instance from an experiment."""

import json
import re

from playwright.sync_api import expect

from cliquesched.algorithms.paper.flows import make_picture_key
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.find_hall_set import FindHallSet
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from tests.browser.actions import choose, downloaded, drag, fact, go_to, press, settle, shape, visit


def test_dragging_jobs_to_the_optimum_with_a_hint(page, server):
    exercise = BestSchedule("7")
    visit(page, server, "exercises?seed=7")
    press(page, "Check")
    expect(page.get_by_text("Move a job first")).to_be_visible()
    press(page, "Hint (−3)")
    expect(page.get_by_text("The optimum costs")).to_be_visible()
    for job, (now, wanted) in enumerate(zip(exercise.start, exercise.answer, strict=True)):
        if now != wanted:
            drag(page, f"gantt:job:{job}", f"lane:{wanted}", 0.995)
    expect(fact(page, "Cost")).to_have_text(str(exercise.best.cost))
    settle(page)
    press(page, "Undo")
    expect(fact(page, "Cost")).not_to_have_text(str(exercise.best.cost))
    press(page, "Redo")
    expect(fact(page, "Cost")).to_have_text(str(exercise.best.cost))
    press(page, "Check")
    expect(page.get_by_text("Score: 7 / 80")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Score: 7 / 80")).to_be_visible()
    expect(fact(page, "Cost")).to_have_text(str(exercise.best.cost))


def test_answers_on_the_picture_are_scored_kept_and_marked_again(page, server, cli, tmp_path):
    path = NextPath("7")
    matching = NextMatching("7")
    hall = FindHallSet("7", number=2)
    released = "&".join(
        f"{name}={value}" for name, value in matching.write(matching.answer).items()
    )
    visit(page, server, f"exercises?kind=path&seed=7&{released}&score=0.1s.0.0.0")
    place = page.locator("svg.canvas").bounding_box()
    press(page, "Check")
    for count, node in enumerate(path.answer[1:]):
        if count % 2:
            shape(page, make_picture_key(node)).click()
        else:
            page.get_by_role("button", name=f"→ {path.name(node)}").press("Enter")
    press(page, "Check")
    expect(page.get_by_text("Score: 19 / 80")).to_be_visible()
    assert page.locator("svg.canvas").bounding_box() == place
    page.get_by_text("Hall set", exact=True).first.click()
    settle(page)
    press(page, "New task")
    expect(page).to_have_url(re.compile("task-hall=2"))
    settle(page)
    first, *others = hall.write(hall.answer)
    shape(page, first).press("Enter")
    press(page, "Check")
    expect(page.locator(".wrong").first).to_be_attached()
    for key in others:
        shape(page, key).click()
    press(page, "Check")
    expect(page.get_by_text("Score: 28 / 80")).to_be_visible()
    page.reload()
    settle(page)
    (row,) = json.loads(
        cli("check", downloaded(page, "Download my answers", tmp_path), "--json")[1]
    )["marks"]
    assert [row[name] for name in ("seed", "matching", "path", "hall", "class", "right")] == [
        "7",
        *["right"] * 3,
        "blank",
        3,
    ]


def test_answers_and_points_outlive_another_level_a_reload_and_a_new_task(
    page, server, cli, tmp_path
):
    easy = NextMatching("7", level=1)
    visit(page, server, "exercises?kind=matching&seed=7&level=1")
    for layer, clique in enumerate(easy.answer):
        shape(page, f"graph:clique:{clique}").click()
        shape(page, f"graph:layer:{layer}").click()
    press(page, "Check")
    expect(page.get_by_text("Score: 10 / 80")).to_be_visible()
    press(page, "New task")
    expect(page).to_have_url(re.compile("task-matching=2"))
    expect(page.locator(".chosen")).to_have_count(0)
    expect(page.get_by_text("Score: 10 / 80")).to_be_visible()
    page.get_by_text("Hard", exact=True).click()
    expect(page.get_by_text("Score: 0 / 80")).to_be_visible()
    go_to(page, "Start")
    page.reload()
    settle(page)
    go_to(page, "Exercises")
    page.reload()
    page.get_by_text("Easy", exact=True).click()
    expect(page.get_by_text("Score: 10 / 80")).to_be_visible()
    (row,) = json.loads(
        cli("check", downloaded(page, "Download my answers", tmp_path), "--json")[1]
    )["marks"]
    assert (row["matching"], row["details"]) == ("right", [])
    choose(page, "Task", "Task 1")
    expect(page.locator(".chosen")).to_have_count(len(easy.answer))
    assert f"layer1={easy.write(easy.answer)['layer1']}" in page.url


def test_clicking_a_point_opens_its_instance(page, server):
    visit(page, server, "experiments?values=6&seeds=2")
    page.locator(".scatterlayer .point").nth(1).click(force=True)
    expect(page.locator("h1")).to_have_text("Solve")
    expect(page.get_by_text("16 jobs, 6 cliques, 4 machines")).to_be_visible()
    expect(page.get_by_placeholder("uniform, seed 1")).to_be_visible()
