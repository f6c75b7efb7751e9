"""This module reads and writes the page's address, so that a link or a reload restores the page.

An option's value comes from the first of these sources that has one:

1. A *preset*, which is a value that our own code has asked for, perhaps from another page.
2. The address.
3. The address that the page had in this tab before a reload, which the browser reports.

The last two are read only once in a session. From then on, the option's widget holds the value, and
the address merely follows it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, quote

import streamlit as st

from cliquesched.drawing.storyboard import PlayerState
from cliquesched.formats.link import MAX_LINK_LENGTH
from cliquesched.model.instance import Instance
from cliquesched.service import kept_files
from cliquesched.service.linked_instance import INSTANCE_PARAMETERS, WORK_PARAMETERS
from cliquesched.ui import state
from cliquesched.views.link import read_player_state


@dataclass
class _AddressState:
    """What a session knows about its address.

    Attributes:
        page: The name of the page in view.
        has_options: Whether the page was entered with any parameter besides `WORK_PARAMETERS`.
        player: The player's step, highlight and switches, as the address had them on entry.
        last_picture: The hash of the latest picture that was shown since the page was entered.
        last_written: The value that we last wrote to each parameter.
        unsaved: The last text of each parameter that was too long and could not be saved.
        already_read: The pairs of a page and an option that have had their one reading.
        presets: The values that wait to be taken up, by page and option.
        before_reload: The parameters that each other page had before the tab was reloaded.
    """

    page: str = ""
    has_options: bool = False
    player: PlayerState = field(default_factory=PlayerState)
    last_picture: int | None = None
    last_written: dict[str, str | None] = field(default_factory=dict)
    unsaved: dict[str, str] = field(default_factory=dict)
    already_read: set[tuple[str, object]] = field(default_factory=set)
    presets: dict[tuple[str, str], str] = field(default_factory=dict)
    before_reload: dict[str, dict[str, str]] = field(default_factory=dict)


def _session() -> _AddressState:
    return st.session_state.setdefault("address", _AddressState())


def current_page() -> str:
    """Return the name of the page in view, which is the stem of its script."""
    return _session().page


def _save_long_text(name: str, text: str) -> str | None:
    """Save a parameter's text on the server, and return the value that points to it.

    If the server cannot save it, warn the user once for each text, and return None.
    """
    if file_name := kept_files.keep(text.encode()):
        return f"{kept_files.TEXT_PREFIX}{file_name}"
    unsaved = _session().unsaved
    if unsaved.get(name) != text:
        st.toast(
            "Some of your work on this page is too long for the address, "
            "and the server could not save it. A reload will lose it.",
            duration="infinite",
        )
        unsaved[name] = text
    return None


def write(name: str, value: str | None) -> None:
    """Set a parameter of the address, or remove it if `value` is None.

    A text that is too long for an address is saved on the server, and the address points to it.
    If that fails, the parameter is removed.
    """
    if value and name not in WORK_PARAMETERS and len(quote(value)) > MAX_LINK_LENGTH:
        value = _save_long_text(name, value)

    # Browsers limit how often an address may change, so we write only when we must. A run of the
    # page's script sees the address as it was when the run was requested, and our last write may
    # have reached the browser since then. So the value must agree with both.
    last_written = _session().last_written
    if st.query_params.get(name) != value or last_written.get(name, value) != value:
        parameters = st.query_params.to_dict() | {name: value}
        st.query_params.from_dict(
            {key: text for key, text in parameters.items() if text is not None}
        )
    last_written[name] = value


def enter_page(page: str) -> None:
    """Note which page is in view, and write the user's work to the address."""
    session = _session()
    if session.page != page:
        # Reading the parameters can end this run, so it comes before any change to the session.
        player = read_player_state(st.query_params)
        has_options = any(name not in WORK_PARAMETERS for name in st.query_params)
        session.page = page
        session.player = player
        session.last_picture = None
        session.has_options = has_options
        # Streamlit leaves the previous page's options in the browser's address until we write.
        st.query_params.from_dict(st.query_params.to_dict())
    work = state.work_parameters()
    for name in WORK_PARAMETERS:
        write(name, work.get(name))


def remember_queries(queries: Mapping[str, str]) -> None:
    """Store the query string that each other page had in this tab before a reload."""
    _session().before_reload = {
        page: dict(parse_qsl(query.lstrip("?"))) for page, query in queries.items()
    }


def _parameters_before_reload() -> dict[str, str]:
    return _session().before_reload.get(current_page(), {})


def _claim_first_reading(option: object) -> bool:
    """Mark `option` as read on this page, and return whether it was unread until now."""
    already_read = _session().already_read
    key = (current_page(), option)
    is_first = key not in already_read
    already_read.add(key)
    return is_first


def read_once(name: str, scope: Instance | None = None) -> str | None:
    """Return an option's value from the address, or else from before a reload.

    Every later call for this option on this page returns None. `scope` is the instance that the
    option is about, if any. If that is the current instance, then a value from before the reload
    counts only if the page showed the same instance then.
    """
    earlier = _parameters_before_reload()
    if scope is state.current_instance():
        was_same_instance = all(
            earlier.get(parameter) == st.query_params.get(parameter)
            for parameter in INSTANCE_PARAMETERS
        )
        if not was_same_instance:
            earlier = {}
    if not _claim_first_reading(name):
        return None
    return st.query_params.get(name, earlier.get(name))


def read_matching_once(matches: Callable[[str], bool]) -> dict[str, str]:
    """Return all options whose names satisfy `matches`, or nothing if it was asked for before.

    The options from before a reload are used only if the address has no options at all.
    """
    parameters = st.query_params if _session().has_options else _parameters_before_reload()
    if not _claim_first_reading(matches):
        return {}
    return {name: value for name, value in parameters.items() if matches(name)}


def player_state_for(picture: str) -> PlayerState:
    """Return the state in which the player should open the picture that this text identifies.

    The page's first picture opens as the address says, and any later one at its beginning. The
    first picture gets its state on every call, because a run may end before the browser has drawn
    it.
    """
    session = _session()
    if session.last_picture not in (None, hash(picture)):
        session.player = PlayerState()
    session.last_picture = hash(picture)
    return session.player


def preset(page: str, name: str, value: object) -> None:
    """Set an option of any page. The page takes the value up when it next shows that option."""
    _session().presets[page, name] = str(value)


def preset_on_first_visit(options: Mapping[str, str]) -> None:
    """Preset `options` on the first visit to this page, unless any source has an option for it."""
    session = _session()
    page = current_page()
    had_options = any(name not in WORK_PARAMETERS for name in _parameters_before_reload())
    has_presets = any(preset_page == page for preset_page, _ in session.presets)
    is_first_visit = _claim_first_reading(preset_on_first_visit)
    if is_first_visit and not (session.has_options or had_options or has_presets):
        session.presets |= {(page, name): value for name, value in options.items()}


def take_requested_value(name: str, scope: Instance | None) -> str | None:
    """Return and use up the value that a preset or the address requests for an option, if any."""
    return _session().presets.pop((current_page(), name), read_once(name, scope))
