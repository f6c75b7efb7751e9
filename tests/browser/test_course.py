from playwright.sync_api import expect

from cliquesched.figures.stories.flow_layout import key_of
from cliquesched.teaching.exercises.best_schedule import BestSchedule
from cliquesched.teaching.exercises.next_path import NextPath
from tests.browser.actions import drag, fact, press, settle, visit


def test_dragging_jobs_to_the_optimum_with_a_hint(page, server):
    exercise = BestSchedule("7")
    visit(page, server, "exercises?seed=7")
    press(page, "Check")
    expect(page.get_by_text("a cheaper schedule exists")).to_be_visible()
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
    expect(page.get_by_text("Score: 6 / 50")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Score: 6 / 50")).to_be_visible()
    expect(fact(page, "Cost")).to_have_text(str(exercise.best.cost))


def test_a_path_by_mouse_and_keyboard(page, server):
    exercise = NextPath("7")
    visit(page, server, "exercises?kind=path&seed=7")
    for count, node in enumerate(exercise.answer[1:], start=2):
        if count % 2:
            page.locator(f'[data-key="{key_of(node)}"]').click()
        else:
            page.get_by_role("button", name=f"→ {exercise.name(node)}", exact=True).press("Enter")
        expect(page.get_by_text(f"Your path: {exercise.text(exercise.answer[:count])}", exact=True)).to_be_visible()
        settle(page)
    press(page, "Check")
    expect(page.get_by_text("Score: 10 / 50")).to_be_visible()


def test_clicking_a_point_opens_its_instance(page, server):
    visit(page, server, "experiments?values=6&seeds=2")
    page.locator(".scatterlayer .point").nth(1).click(force=True)
    expect(page.locator("h1")).to_have_text("Solve")
    expect(page.get_by_text("16 jobs, 6 cliques, 4 machines")).to_be_visible()
    expect(page.get_by_placeholder("uniform, seed 1")).to_be_visible()
