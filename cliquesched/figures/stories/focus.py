"""The part of a large picture that is drawn."""

from typing import NamedTuple

WHOLE = "all"


class Focus(NamedTuple):
    """Such as Focus("machine", 2). Links and options write that as `machine-3`."""

    kind: str
    number: int

    def __str__(self) -> str:
        return f"{self.kind}-{self.number + 1}"

    @classmethod
    def from_text(cls, text: str) -> "Focus | None":
        kind, _, place = text.partition("-")
        return cls(kind, int(place) - 1) if place else None
