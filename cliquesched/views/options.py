"""This module defines the kinds of option that a view can declare.

An option is a query parameter of the address. In the app it is also a widget, which
ui/option_widgets.py draws.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Generic, Literal, TypeVar

from cliquesched.model.instance import Instance
from cliquesched.service import kept_files

T = TypeVar("T")
# A longer number is invalid, whereas a shorter one is moved into the option's range.
_MAX_DIGITS = 15


@dataclass(frozen=True)
class Option(Generic[T]):
    """This is the base class of all options.

    Attributes:
        name: The name of the query parameter.
        label: The label of the widget, which also names the option in messages.
        default: The value if the link gives none, or an invalid one.
        scope: The instance that the option refers to, if any. The app resets the option when that
            instance changes.
        width: The width of the widget in pixels.
        help: The tooltip of the widget.
        look: The kind of widget. A "compact" one has no label above it. A "hidden" option has no
            widget, and is set by the address or by clicks on the picture.
    """

    name: str
    label: str
    default: T
    _: KW_ONLY
    scope: Instance | None = None
    width: int | None = None
    help: str | None = None
    look: Literal["labelled", "compact", "buttons", "slider", "hidden"] = "labelled"

    def read(self, text: str) -> T | None:
        """Return the value that a query parameter's text stands for, or None if it is invalid."""
        raise NotImplementedError

    def written(self, value: T) -> str:
        """Return the text that stands for a value in the address."""
        if isinstance(value, list):
            return " ".join(value)
        if isinstance(value, bool):
            return "1" if value else "0"
        return str(value)


@dataclass(frozen=True)
class Choice(Option[str]):
    """This option takes one of the keys of `titles`. An empty default means the first of them."""

    titles: Mapping[str, str]

    def __post_init__(self) -> None:
        if not self.default:
            object.__setattr__(self, "default", next(iter(self.titles)))

    def read(self, text: str) -> str | None:
        return text if text in self.titles else None


@dataclass(frozen=True)
class Several(Option[list[str]]):
    """This option takes keys of `titles`, separated by spaces. Other words are ignored."""

    titles: Mapping[str, str]

    def read(self, text: str) -> list[str]:
        return [value for value in dict.fromkeys(text.split()) if value in self.titles]


@dataclass(frozen=True)
class Number(Option[int]):
    """This option takes a non-negative integer, and clamps it between `low` and `high`."""

    low: int
    high: int

    def read(self, text: str) -> int | None:
        if not text.isdecimal() or len(text) > _MAX_DIGITS:
            return None
        return max(self.low, min(self.high, int(text)))


@dataclass(frozen=True)
class Text(Option[str]):
    """This option takes any text, and cuts it off after `longest` characters.

    In place of a long text, the address holds a reference to a file that the server keeps.
    """

    longest: int | None = None

    def read(self, text: str) -> str | None:
        return kept_files.resolve_text(text)[: self.longest]


@dataclass(frozen=True)
class Toggle(Option[bool]):
    """This option is on or off, which the address writes as 1 or 0."""

    def read(self, text: str) -> bool | None:
        return {"1": True, "0": False}.get(text)
