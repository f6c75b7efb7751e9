"""The one reader and writer of the page's address, so that a link or a reload restores its options."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, quote

import streamlit as st

from cliquesched.drawing.storyboard import PlayerState
from cliquesched.formats.link import LONGEST_LINK
from cliquesched.model.instance import Instance
from cliquesched.service import kept_files
from cliquesched.service.linked_instance import INSTANCE_PARAMETERS, WORK_PARAMETERS
from cliquesched.ui import state
from cliquesched.views.link import player_state


@dataclass
class _Address:
    """What a session knows of its address."""

    page: str = ""
    has_options: bool = False
    player: PlayerState = field(default_factory=PlayerState)
    first_picture: int | None = None
    written: dict[str, str | None] = field(default_factory=dict)
    # By page: the options that were read already, those to take up next, and those from before a reload.
    seen: set[tuple[str, object]] = field(default_factory=set)
    presets: dict[tuple[str, str], str] = field(default_factory=dict)
    remembered: dict[str, dict[str, str]] = field(default_factory=dict)


def _own() -> _Address:
    return st.session_state.setdefault("address", _Address())


def page() -> str:
    return _own().page


def write(name: str, value: str | None) -> None:
    """Text too long for an address goes into a kept file. Browsers limit how often an address may change.

    A run knows the address as it was when the run was asked for, and our last change may have reached it since.
    """
    if value and name not in WORK_PARAMETERS and len(quote(value)) > LONGEST_LINK:
        value = f"{kept_files.TEXT_PREFIX}{kept_files.keep(value.encode())}"
    if st.query_params.get(name) != value or _own().written.get(name, value) != value:
        entries = st.query_params.to_dict() | {name: value}
        st.query_params.from_dict({key: text for key, text in entries.items() if text is not None})
    _own().written[name] = value


def enter_page(name: str) -> None:
    own = _own()
    if own.page != name:
        own.page, own.player, own.first_picture = name, player_state(st.query_params), None
        own.has_options = not set(st.query_params) <= set(WORK_PARAMETERS)
        # Streamlit leaves the last page's options in the browser's address until this one writes to it.
        st.query_params.from_dict(st.query_params.to_dict())
    work = state.work_parameters()
    for parameter in WORK_PARAMETERS:
        write(parameter, work.get(parameter))


def remember(addresses: Mapping[str, str]) -> None:
    """The query that each other page had in this tab, before a reload."""
    _own().remembered = {
        name: dict(parse_qsl(query.lstrip("?"))) for name, query in addresses.items()
    }


def _is_first_reading(option: object) -> bool:
    is_first = (page(), option) not in _own().seen
    _own().seen.add((page(), option))
    return is_first


def linked(name: str, scope: Instance | None = None) -> str | None:
    """The first time only: the option's value in the address, or else from before a reload."""
    remembered = _own().remembered.get(page(), {})
    if scope is state.current() and any(
        remembered.get(one) != st.query_params.get(one) for one in INSTANCE_PARAMETERS
    ):
        remembered = {}  # It was about another instance.
    return st.query_params.get(name, remembered.get(name)) if _is_first_reading(name) else None


def linked_where(belongs: Callable[[str], bool]) -> dict[str, str]:
    """The first time only: all such options. Those from before a reload count if the address has none at all."""
    given = st.query_params if _own().has_options else _own().remembered.get(page(), {})
    return (
        {name: value for name, value in given.items() if belongs(name)}
        if _is_first_reading(belongs)
        else {}
    )


def player_state_for(picture: str) -> PlayerState:
    """As the link had it, for the first picture: a later one starts from its beginning.

    It is given for as long as that picture stays, since a run may be ended before the browser has drawn it.
    """
    own = _own()
    if own.first_picture not in (None, hash(picture)):
        own.player = PlayerState()
    own.first_picture = hash(picture)
    return own.player


def preset(on_page: str, name: str, value: object) -> None:
    """Set an option of any page; the page takes it up when it next shows that option."""
    _own().presets[on_page, name] = str(value)


def open_with(options: Mapping[str, str]) -> None:
    """On the first visit to the page, unless the address, another page or the tab's memory has options for it."""
    own = _own()
    remembered = own.remembered.get(page(), {}).keys() - set(WORK_PARAMETERS)
    is_preset = any(on_page == page() for on_page, _ in own.presets)
    if _is_first_reading(open_with) and not (own.has_options or remembered or is_preset):
        own.presets |= {(page(), name): value for name, value in options.items()}


def wanted(name: str, scope: Instance | None) -> str | None:
    """What a preset asks for or, the first time, the address."""
    return _own().presets.pop((page(), name), linked(name, scope))
