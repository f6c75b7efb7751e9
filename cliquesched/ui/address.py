"""Page options that live in the address, so that a link or a reload restores them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import quote

import streamlit as st

from cliquesched.figures.stories.focus import Focus
from cliquesched.formats.link import LONGEST_LINK
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service import kept_files

_KEPT_PREFIX = "kept:"


def write(name: str, value: str | None) -> None:
    """Each write adds to the browser's history, so only changes are written."""
    if value is None:
        st.query_params.pop(name, None)
    elif st.query_params.get(name) != value:
        st.query_params[name] = value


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
    seen: set[str] = st.session_state.setdefault("options_seen", set())
    linked = None if option in seen else st.query_params.get(name)
    seen.add(option)
    key = f"{option}:{scope.fingerprint[:12] if isinstance(scope, Instance) else scope or ''}"
    return key, st.session_state.pop(f"preset:{option}", linked)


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


def number(label: str, name: str, low: int, high: int, default: int, **settings: Any) -> int:
    key, wanted = _prepare(name)
    usable = str(wanted).isdecimal() and len(str(wanted)) < 16
    st.session_state[key] = max(low, min(high, int(wanted) if usable else st.session_state.get(key, default)))
    chosen: int = st.number_input(label, low, high, key=key, persist_state="session", **settings)
    write(name, None if chosen == default else str(chosen))
    return chosen


def text(label: str, name: str, default: str = "", widget: Callable[..., Any] | None = None, **settings: Any) -> str:
    """Text too long for the address goes into a kept file, and the address points there."""
    key, wanted = _prepare(name)
    if wanted and wanted.startswith(_KEPT_PREFIX):
        with suppress(InstanceError, UnicodeError):
            wanted = kept_files.fetch(wanted.removeprefix(_KEPT_PREFIX)).decode()
    if wanted is not None or key not in st.session_state:
        st.session_state[key] = default if wanted is None else wanted
    chosen: str = (widget or st.text_input)(label, key=key, persist_state="session", **settings)
    if len(quote(chosen)) > LONGEST_LINK:
        write(name, f"{_KEPT_PREFIX}{kept_files.keep(chosen.encode())}")
    else:
        write(name, None if chosen == default else chosen)
    return chosen


def stored(name: str, default: str = "", scope: Instance | str | None = None) -> str:
    """A value in the address that has no widget; `preset` changes it."""
    key, wanted = _prepare(name, scope)
    if wanted is not None:
        st.session_state[key] = wanted
    chosen: str = st.session_state.get(key, default)
    write(name, None if chosen == default else chosen)
    return chosen
