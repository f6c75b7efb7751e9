"""The kinds of option that a link can have. `read` gives the value of a text, or None if it has none."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Generic, Literal, TypeVar

from cliquesched.model.instance import Instance
from cliquesched.service import kept_files

T = TypeVar("T")


@dataclass(frozen=True)
class Option(Generic[T]):
    name: str
    label: str
    default: T
    _: KW_ONLY
    # In the app, the option is about this instance, and starts afresh for another.
    scope: Instance | None = None
    width: int | None = None
    help: str | None = None
    # `compact` needs no label over it, and `hidden` is set by clicks on the picture.
    look: Literal["labelled", "compact", "buttons", "slider", "hidden"] = "labelled"

    def read(self, text: str) -> T | None:
        raise NotImplementedError

    def written(self, value: T) -> str:
        return (
            " ".join(value)
            if isinstance(value, list)
            else str(int(value) if isinstance(value, bool) else value)
        )


@dataclass(frozen=True)
class Choice(Option[str]):
    """`titles` has each value's. A blank default is the first."""

    titles: Mapping[str, str]

    def __post_init__(self) -> None:
        object.__setattr__(self, "default", self.default or next(iter(self.titles)))

    def read(self, text: str) -> str | None:
        return text if text in self.titles else None


@dataclass(frozen=True)
class Several(Option[list[str]]):
    titles: Mapping[str, str]

    def read(self, text: str) -> list[str]:
        return [value for value in dict.fromkeys(text.split()) if value in self.titles]


@dataclass(frozen=True)
class Number(Option[int]):
    low: int
    high: int

    def read(self, text: str) -> int | None:
        return (
            max(self.low, min(self.high, int(text)))
            if text.isdecimal() and len(text) < 16
            else None
        )


@dataclass(frozen=True)
class Text(Option[str]):
    """In a link, a long text is a pointer to a file that the server keeps."""

    longest: int | None = None

    def read(self, text: str) -> str | None:
        return kept_files.long_text(text)[: self.longest]


@dataclass(frozen=True)
class Toggle(Option[bool]):
    def read(self, text: str) -> bool | None:
        return {"1": True, "0": False}.get(text)
