"""This module draws the widget for each kind of option, and keeps its value in the address."""

from collections.abc import Sequence
from typing import Any, TypeVar

import streamlit as st

from cliquesched.ui import address
from cliquesched.views.options import Choice, Number, Option, Several, Text

T = TypeVar("T")


def _widget_key(option: Option[Any]) -> str:
    """Return a key that differs between instances if the option is about one instance."""
    scope = option.scope.fingerprint[:12] if option.scope else ""
    return f"{address.current_page()}:{option.name}:{scope}"


def _prepare_value(option: Option[T], key: str) -> T:
    """Decide the option's value, and store it under `key` for the widget that is drawn next.

    A value that a preset or the address requests comes first, then the widget's own value, and then
    the default. A value that the option does not offer is skipped.
    """
    requested = address.take_requested_value(option.name, option.scope)
    value = None
    if requested is not None:
        value = option.read(requested)
    if value is None and st.session_state.get(key) is not None:
        value = option.read(option.written(st.session_state[key]))
    if value is None:
        value = option.default

    # The browser identifies a choice by its title, so it must also be told when that changes.
    title = option.titles[str(value)] if isinstance(option, Choice) else None
    title_key = f"{key}:title"
    has_changed = st.session_state.get(key) != value or st.session_state.get(title_key) != title
    if requested is not None or has_changed:
        st.session_state[key] = value
        st.session_state[title_key] = title
    return value


def _draw_widget(option: Option[Any], key: str) -> Any:
    """Draw the widget that suits the option's type and look, and return its value."""
    settings: dict[str, Any] = {"key": key, "help": option.help, "persist_state": "session"}
    if option.look in ("compact", "buttons"):
        settings["label_visibility"] = "collapsed"
    if option.width:
        settings["width"] = option.width

    if isinstance(option, Choice | Several):
        values = list(option.titles)
        settings["format_func"] = option.titles.get
        if option.look == "buttons":
            return st.segmented_control(option.label, values, required=True, wrap=True, **settings)
        if isinstance(option, Choice):
            return st.selectbox(option.label, values, **settings)
        return st.multiselect(option.label, values, **settings)
    if isinstance(option, Number):
        if option.look == "slider":
            return st.slider(option.label, option.low, option.high, **settings)
        return st.number_input(option.label, option.low, option.high, **settings)
    if isinstance(option, Text):
        return st.text_input(option.label, max_chars=option.longest, **settings)
    return st.toggle(option.label, **settings)


def show_option(option: Option[T]) -> T:
    """Draw the option unless it is hidden, write its value to the address, and return that."""
    key = _widget_key(option)
    value = _prepare_value(option, key)
    is_visible = option.look != "hidden"
    if is_visible:
        value = _draw_widget(option, key)

    # The default of a choice may change with the instance or in a later version, so the address
    # names a visible choice even when it has its default.
    is_always_written = is_visible and isinstance(option, Choice)
    if is_always_written or value != option.default:
        address.write(option.name, option.written(value))
    else:
        address.write(option.name, None)
    return value


def show_tabs(name: str, labels: Sequence[str], key: str) -> Sequence[Any]:
    """Draw tabs and return their containers. The parameter `name` holds the open tab's label."""
    page = address.current_page()
    option = Choice(name, "", "", {label: label for label in labels}, look="hidden")
    open_label = show_option(option)
    if st.session_state.get(key) != open_label:
        st.session_state[key] = open_label

    def remember_open_tab() -> None:
        address.preset(page, name, st.session_state[key])

    return st.tabs(labels, key=key, on_change=remember_open_tab)
