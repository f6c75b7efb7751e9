"""Page options that live in the address, so that a link or a reload restores them."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st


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


def _key(name: str) -> str:
    return f"{st.session_state['page']}:{name}"


def preset(page: str, name: str, value: object) -> None:
    """Set another page's option, or this page's from a callback."""
    st.session_state[f"{page}:{name}"] = value


def choice(
    label: str,
    name: str,
    options: Sequence[str],
    default: str | None = None,
    widget: Callable[..., Any] | None = None,
    **settings: Any,
) -> str:
    """A selectbox, or another widget of options, whose value is the address's parameter `name`."""
    key = _key(name)
    if st.session_state.get(key) not in options:
        linked = st.query_params.get(name) if key not in st.session_state else None
        st.session_state[key] = linked if linked in options else default or options[0]
    value: str = (widget or st.selectbox)(label, options, key=key, persist_state="session", **settings)
    write(name, value)
    return value


def buttons(label: str, name: str, options: dict[str, str], default: str | None = None, **settings: Any) -> str:
    """A row of buttons for a few options, given as value -> label."""
    settings = {"format_func": options.get, "required": True, "label_visibility": "collapsed"} | settings
    return choice(label, name, list(options), default, st.segmented_control, **settings)


def number(label: str, name: str, low: int, high: int, default: int, **settings: Any) -> int:
    key = _key(name)
    if key not in st.session_state:
        linked = st.query_params.get(name, "")
        st.session_state[key] = int(linked) if linked.isdecimal() and len(linked) < 16 else default
    st.session_state[key] = max(low, min(high, st.session_state[key]))
    value: int = st.number_input(label, low, high, key=key, persist_state="session", **settings)
    write(name, None if value == default else str(value))
    return value


def text(label: str, name: str, default: str = "", widget: Callable[..., Any] | None = None, **settings: Any) -> str:
    key = _key(name)
    st.session_state.setdefault(key, st.query_params.get(name, default))
    value: str = (widget or st.text_input)(label, key=key, persist_state="session", **settings)
    write(name, None if value == default else value)
    return value
