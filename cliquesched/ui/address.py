"""Page options that live in the address, so that a link or a reload restores them."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, quote

import streamlit as st

from cliquesched.figures.stories.focus import Focus
from cliquesched.formats.link import LONGEST_LINK
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service import kept_files
from cliquesched.ui import state


def write(name: str, value: str | None) -> None:
    """Browsers limit how often the address may change, so only changes are written.

    A run knows the address as it was when the run was asked for, and our last change may have reached it since.
    """
    written = st.session_state.setdefault("written_to_address", {})
    if st.query_params.get(name) != value or written.get(name, value) != value:
        entries = st.query_params.to_dict() | {name: value}
        st.query_params.from_dict({key: text for key, text in entries.items() if text is not None})
    written[name] = value


def write_work() -> None:
    parameters = state.work_parameters()
    for name in state.WORK_PARAMETERS:
        write(name, parameters.get(name))


def enter_page(page: str) -> None:
    if st.session_state.get("page") != page:
        st.session_state["linked_step"] = st.query_params.get("step", "")
        st.session_state["arrived_with_options"] = not set(st.query_params) <= set(state.WORK_PARAMETERS)
        # Streamlit leaves the last page's options in the browser's address until this one writes to it.
        st.query_params.from_dict(st.query_params.to_dict())
    st.session_state["page"] = page


def remember(addresses: Mapping[str, str]) -> None:
    """The query that each other page had in this tab, before a reload."""
    st.session_state["remembered"] = {page: dict(parse_qsl(query.lstrip("?"))) for page, query in addresses.items()}


def linked(name: str, scope: Instance | str | None = None) -> str | None:
    """The first time only: the option's value in the address, or else from before a reload."""
    page, seen = st.session_state["page"], st.session_state.setdefault("options_seen", set())
    if (page, name) in seen:
        return None
    seen.add((page, name))
    remembered = st.session_state.get("remembered", {}).get(page, {})
    if scope is state.current() and not state.instance_parameter().items() <= remembered.items():
        remembered = {}  # It was about another instance.
    return st.query_params.get(name, remembered.get(name))


def linked_where(belongs: Callable[[str], bool]) -> dict[str, str]:
    """The first time only: all such options. Those from before a reload count if the address has none at all."""
    page, seen = st.session_state["page"], st.session_state.setdefault("options_seen", set())
    if (page, belongs) in seen:
        return {}
    seen.add((page, belongs))
    has_options = st.session_state["arrived_with_options"]
    given = st.query_params if has_options else st.session_state.get("remembered", {}).get(page, {})
    return {name: value for name, value in given.items() if belongs(name)}


def take_linked_step() -> int:
    """The index of the step that the link named, once: a later storyboard starts from its beginning."""
    step = st.session_state.pop("linked_step", "")
    return int(step) - 1 if step.isdecimal() and len(step) < 8 else 0


def preset(page: str, name: str, value: object) -> None:
    """Set an option of any page; the page takes it up when it next shows that option."""
    st.session_state[f"preset:{page}:{name}"] = value


def _prepare(name: str, scope: Instance | str | None = None) -> tuple[str, Any]:
    """The widget's key, and the value that a preset or, the first time, the address asks for."""
    option = f"{st.session_state['page']}:{name}"
    key = f"{option}:{scope.fingerprint[:12] if isinstance(scope, Instance) else scope or ''}"
    return key, st.session_state.pop(f"preset:{option}", linked(name, scope))


def choice(
    label: str,
    name: str,
    options: Sequence[str],
    default: str | None = None,
    widget: Callable[..., Any] | None = None,
    scope: Instance | str | None = None,
    **settings: Any,
) -> str:
    """A selectbox, or another widget of options, whose value is the address's parameter `name`.

    With a `scope`, the choice is about that instance or text, and starts afresh for another.
    """
    key, wanted = _prepare(name, scope)
    if wanted in options:
        st.session_state[key] = wanted
    elif st.session_state.get(key) not in options:
        st.session_state[key] = default or options[0]
    # The browser answers with an option's label, so it must be told when the chosen one's label changes.
    shown_label = settings.get("format_func", str)(st.session_state[key])
    if st.session_state.get(f"label:{key}", shown_label) != shown_label:
        st.session_state[key] = st.session_state[key]
    st.session_state[f"label:{key}"] = shown_label
    chosen: str = (widget or st.selectbox)(label, options, key=key, persist_state="session", **settings)
    write(name, chosen)
    return chosen


def buttons(label: str, name: str, options: dict[str, str], default: str | None = None, **settings: Any) -> str:
    """A row of buttons for a few options, given as value -> label."""
    settings.update(format_func=options.get, required=True, wrap=True, label_visibility="collapsed")
    return choice(label, name, list(options), default, st.segmented_control, **settings)


def compact_choice(
    label: str, name: str, options: dict[str, str], scope: Instance, width: int, default: str | None = None
) -> str:
    """A selectbox whose options, given as value -> label, make a label above it needless."""
    look: dict[str, Any] = {"format_func": options.get, "width": width, "label_visibility": "collapsed"}
    return choice(label, name, list(options), default, scope=scope, **look)


def focus(options: dict[str, str], scope: Instance, width: int) -> Focus | None:
    """The part of a picture to show."""
    return Focus.from_text(compact_choice("Focus", "focus", options, scope, width))


def several(label: str, name: str, options: Sequence[str], default: Sequence[str]) -> list[str]:
    """Options without spaces in them."""
    key, wanted = _prepare(name)
    earlier = st.session_state.get(key, default) if wanted is None else wanted.split()
    st.session_state[key] = [option for option in earlier if option in options]
    chosen = st.multiselect(label, options, key=key, persist_state="session")
    write(name, None if chosen == list(default) else " ".join(chosen))
    return chosen


def tabs(name: str, labels: Sequence[str], key: str) -> Sequence[Any]:
    opening = stored(name, labels[0])
    if st.session_state.get(key) != opening:
        st.session_state[key] = opening if opening in labels else labels[0]
    page = st.session_state["page"]
    return st.tabs(labels, key=key, on_change=lambda: preset(page, name, st.session_state[key]))


def number(label: str, name: str, low: int, high: int, default: int, **settings: Any) -> int:
    key, wanted = _prepare(name)
    usable = str(wanted).isdecimal() and len(str(wanted)) < 16
    st.session_state[key] = max(low, min(high, int(wanted) if usable else st.session_state.get(key, default)))
    chosen: int = st.number_input(label, low, high, key=key, persist_state="session", **settings)
    write(name, None if chosen == default else str(chosen))
    return chosen


def long_text(parameter: str) -> str:
    """What `write_long_text` was given."""
    if parameter.startswith(kept_files.TEXT_PREFIX):
        with suppress(InstanceError, UnicodeError):
            return kept_files.fetch(parameter.removeprefix(kept_files.TEXT_PREFIX)).decode()
    return parameter


def write_long_text(name: str, value: str | None) -> None:
    """Text too long for the address goes into a kept file, and the address points there."""
    is_long = value is not None and len(quote(value)) > LONGEST_LINK
    write(name, f"{kept_files.TEXT_PREFIX}{kept_files.keep(value.encode())}" if value and is_long else value)


def text(label: str, name: str, default: str = "", widget: Callable[..., Any] | None = None, **settings: Any) -> str:
    key, wanted = _prepare(name)
    if wanted is not None or key not in st.session_state:
        st.session_state[key] = default if wanted is None else long_text(wanted)
    chosen: str = (widget or st.text_input)(label, key=key, persist_state="session", **settings)
    write_long_text(name, None if chosen == default else chosen)
    return chosen


def stored(name: str, default: str = "", scope: Instance | str | None = None) -> str:
    """A value in the address that has no widget; `preset` changes it."""
    key, wanted = _prepare(name, scope)
    if wanted is not None:
        st.session_state[key] = wanted
    chosen: str = st.session_state.get(key, default)
    write(name, None if chosen == default else chosen)
    return chosen
