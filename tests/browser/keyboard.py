"""These helpers act as a user of a keyboard and screen reader, who knows only roles and names."""

import re

from cliquesched.views.exercises import draw_exercise

MAX_TABS = 120
IS_FOCUSED = "(ones) => ones.some((one) => one.matches(':focus'))"


def focused_name(page):
    return page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent")


def names_of_choices(question, answer):
    """Return patterns for the accessible names of the choices that make up `answer`."""
    chosen = (
        choice
        for field, choices in question.fields.items()
        for choice in choices
        if choice.value == answer.get(field)
    )
    return [re.compile(f"{re.escape(choice.label)}($|, shown as )") for choice in chosen]


def names_in_tab_order(page):
    names = []
    page.keyboard.press("Tab")
    while page.evaluate("document.activeElement !== document.body"):
        if page.get_by_role("button").evaluate_all(IS_FOCUSED):
            names.append(focused_name(page))
        page.keyboard.press("Tab")
    return names


def tab_to(page, name, role="button"):
    wanted = page.get_by_role(role, name=name, exact=True)
    wanted.first.wait_for(state="attached")
    for _ in range(MAX_TABS):
        if wanted.evaluate_all(IS_FOCUSED):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {name}")


def activate(page, name, role="button", key="Enter"):
    tab_to(page, name, role)
    page.keyboard.press(key)


def _focus_job(page, job, machines):
    tab_to(page, re.compile(", weight "))
    for _ in machines:
        page.keyboard.press("ArrowUp")
    for _ in machines:
        for key in ["ArrowLeft"] * 12 + ["ArrowRight"] * 12:
            if focused_name(page).startswith(f"{job}, "):
                return
            page.keyboard.press(key)
        page.keyboard.press("ArrowDown")
    raise AssertionError(f"The arrows do not reach {job}")


def _move_job(page, job, machines, target):
    _focus_job(page, job, machines)
    now = next(at for at, name in enumerate(machines) if f", on {name}, " in focused_name(page))
    if now != target:
        steps = ["ArrowDown" if target > now else "ArrowUp"] * abs(target - now)
        for key in ["Space", *steps, *["ArrowRight"] * 12, "Space"]:
            page.keyboard.press(key)


def answer_by_keyboard(page, kind, exercise):
    """Enter the exercise's correct answer, using only the keyboard."""
    instance = exercise.instance
    written = exercise.write(exercise.answer)
    if kind == "schedule":
        for job, machine in zip(instance.jobs, exercise.answer, strict=True):
            _move_job(page, job.id, instance.machines, machine)
        return
    if kind == "matching":
        names = [
            name
            for layer, clique in enumerate(written.values(), 1)
            for name in (f"Clique {clique}", f"Layer {layer}")
        ]
    elif kind == "path":
        names = [
            re.compile(f"^→ {re.escape(exercise.name(node))}(:|$)") for node in exercise.answer[1:]
        ]
    else:
        names = names_of_choices(draw_exercise(kind, exercise).frames[0].question, written)
    for name in names:
        activate(page, name)
