"""Each exercise's picture and controls. A form returns the answer as it stands, which the address holds too."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from cliquesched.algorithms.paper.flows import SOURCE, Node
from cliquesched.figures.stories import exercise_pictures
from cliquesched.figures.stories.flow_layout import key_of
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.model.wording import typeset
from cliquesched.teaching.exercises.best_schedule import BestSchedule
from cliquesched.teaching.exercises.exercise import Exercise
from cliquesched.teaching.exercises.name_the_class import OPTIONS, NameTheClass
from cliquesched.teaching.exercises.next_matching import NextMatching
from cliquesched.teaching.exercises.next_path import NextPath
from cliquesched.teaching.exercises.read_the_gadget import ReadTheGadget
from cliquesched.teaching.workbench.arrangement import Arrangement
from cliquesched.ui import address, state, widgets
from cliquesched.ui.messages import Message
from cliquesched.ui.player_component import show_board
from cliquesched.ui.workbench_component import arrangement_in, show_workbench

PAGE, UNSET = "exercises", "?"


def _field(exercise: Exercise, label: str, name: str, options: tuple[str, ...]) -> str | None:
    chosen = address.choice(label, name, [UNSET, *options], scope=exercise.instance, format_func=typeset, width=130)
    return None if chosen == UNSET else chosen


def _best_schedule(exercise: BestSchedule) -> list[int]:
    instance, name = exercise.instance, exercise.instance.fingerprint
    if linked := address.linked("machines"):
        state.amend(answers={**state.present().answers, name: linked})
    text = state.present().answers.get(name, "")
    usable = len(text) == len(instance.jobs) and set(text) <= set("123")
    machines = [int(digit) - 1 for digit in text] if usable else list(exercise.start)
    address.write("machines", text if usable else None)

    def set_answer(digits: str) -> None:
        state.record("the move", answers={**state.present().answers, name: digits})

    def take(message: Message) -> None:
        if arrangement := arrangement_in(message, instance):
            set_answer("".join(str(machine + 1) for _, machine in sorted(arrangement.machine_of.items())))

    left, right = st.columns([5, 3], gap="medium")
    with left:
        show_workbench(instance, Arrangement.of(exercise.schedule(machines)), "exercise-gantt", take, isExercise=True)
        st.button("Start over", on_click=set_answer, args=("",), disabled=not usable)
    with right:
        show_board(instance_picture(instance, None), "exercise-times")
    return machines


def _next_matching(exercise: NextMatching) -> list[int | None]:
    names = exercise.instance.clique_names
    with widgets.row():
        chosen = [_field(exercise, f"Layer {layer}", f"layer{layer}", names) for layer in range(1, len(names) + 1)]
    cliques = [None if name is None else names.index(name) for name in chosen]
    with st.container(width=900):
        show_board(exercise_pictures.matching_picture(exercise, cliques), "exercise-matching")
    return cliques


def _next_path(exercise: NextPath) -> list[Node]:
    node_of = {key_of(node): node for node in exercise.graph}
    keys = [key for key in address.stored("path", scope=exercise.instance).split("_") if key in node_of]
    nodes = [SOURCE, *(node_of[key] for key in keys)]

    def set_path(new: list[str]) -> None:
        address.preset(PAGE, "path", "_".join(new))

    def visit(key: str) -> None:
        """A node that is on the path already cuts the path back to it."""
        if key in node_of:
            set_path(keys[: nodes.index(node_of[key])] if node_of[key] in nodes else [*keys, key])

    with widgets.row(vertical_alignment="center"):
        st.text(f"Your path: {exercise.text(nodes)}")
        for node in exercise.onward(nodes[-1]):
            if node not in nodes:
                st.button(f"→ {exercise.name(node)}", on_click=visit, args=(key_of(node),))
        st.button("Undo", on_click=set_path, args=(keys[:-1],), disabled=not keys)
    show_board(exercise_pictures.path_picture(exercise, nodes), "exercise-path", lambda pick: visit(str(pick.item)))
    return nodes


def _name_the_class(exercise: NameTheClass) -> tuple[str | None, ...]:
    left, right = st.columns([2, 3], gap="large")
    with left:
        show_board(instance_picture(exercise.instance, None), "exercise-class")
    with right, widgets.row():
        return tuple(_field(exercise, name.capitalize(), f"class-{name}", options) for name, options in OPTIONS.items())


def _read_the_gadget(exercise: ReadTheGadget) -> list[bool | None]:
    with widgets.row():
        chosen = [
            _field(exercise, name, f"value-{name}", ("true", "false")) for name in exercise.gadget.formula.variables
        ]
    show_board(exercise_pictures.gadget_question(exercise), "exercise-gadget")
    return [None if value is None else value == "true" for value in chosen]


# kind -> (its exercise, its form)
KINDS: dict[str, tuple[Any, Callable[[Any], Any]]] = {
    "schedule": (BestSchedule, _best_schedule),
    "matching": (NextMatching, _next_matching),
    "path": (NextPath, _next_path),
    "class": (NameTheClass, _name_the_class),
    "gadget": (ReadTheGadget, _read_the_gadget),
}
