"""The widget for each kind of option. Its value lives in the address."""

from collections.abc import Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from cliquesched.ui import address
from cliquesched.views.options import Choice, Number, Option, Several, Text

T = TypeVar("T")


def _settle(option: Option[T], key: str) -> T:
    """The value before the widget is drawn. One that the option no longer has gives way to the default."""
    wanted, value = address.wanted(option.name, option.scope), None
    if wanted is not None:
        value = option.read(wanted)
    if value is None and st.session_state.get(key) is not None:
        value = option.read(option.written(st.session_state[key]))
    value = option.default if value is None else value
    # The browser answers with a choice's title, so it must also be told when that changes.
    title = option.titles[str(value)] if isinstance(option, Choice) else None
    if wanted is not None or (st.session_state.get(key), st.session_state.get(f"{key}:title")) != (
        value,
        title,
    ):
        st.session_state[key], st.session_state[f"{key}:title"] = value, title
    return value


def _widget(option: Option[Any], **look: Any) -> Any:
    if isinstance(option, Choice | Several):
        choose: Any = st.selectbox if isinstance(option, Choice) else st.multiselect
        choose = (
            partial(st.segmented_control, required=True, wrap=True)
            if option.look == "buttons"
            else choose
        )
        return choose(option.label, list(option.titles), format_func=option.titles.get, **look)
    if isinstance(option, Number):
        return (st.slider if option.look == "slider" else st.number_input)(
            option.label, option.low, option.high, **look
        )
    if isinstance(option, Text):
        return st.text_input(option.label, max_chars=option.longest, **look)
    return st.toggle(option.label, **look)


def show_option(option: Option[T]) -> T:
    key = f"{address.page()}:{option.name}:{option.scope.fingerprint[:12] if option.scope else ''}"
    value = _settle(option, key)
    if option.look != "hidden":
        look: dict[str, Any] = {"key": key, "help": option.help, "persist_state": "session"}
        look |= {"label_visibility": "collapsed"} if option.look in ("compact", "buttons") else {}
        value = _widget(option, **look | ({"width": option.width} if option.width else {}))
    # A choice's default may change with the instance or a later version, so the address always names it.
    is_left_out = value == option.default and (
        option.look == "hidden" or not isinstance(option, Choice)
    )
    address.write(option.name, None if is_left_out else option.written(value))
    return value


def tabs(name: str, labels: Sequence[str], key: str) -> Sequence[Any]:
    opening, page = (
        show_option(Choice(name, "", "", {label: label for label in labels}, look="hidden")),
        address.page(),
    )
    if st.session_state.get(key) != opening:
        st.session_state[key] = opening
    return st.tabs(
        labels, key=key, on_change=lambda: address.preset(page, name, st.session_state[key])
    )
