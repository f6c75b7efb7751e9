"""A link as a view reads it. The app has its own kind, whose options are widgets and whose work shows progress."""

import re
import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import parse_qsl, urlsplit

from cliquesched.algorithms.solve import Request
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.instances.samples import samples
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.model.wording import quoted, suggestion
from cliquesched.service.child_process import Work
from cliquesched.service.linked_instance import (
    INSTANCE_PARAMETERS,
    WORK_PARAMETERS,
    linked_instance,
)
from cliquesched.service.tasks import CancelledAfter
from cliquesched.views.options import Choice, Number, Option

T = TypeVar("T")
# Draws what some work has reported so far.
Plot = Callable[[list[Any]], Any]
PAGE_TIME_LIMIT = 20
PLAYER_OPTIONS = ("step", "steps", "highlight", "show", "hide")


def page_and_options(address: str) -> tuple[str, dict[str, str]]:
    """With or without a host."""
    try:
        parts = urlsplit(address.strip())
    except ValueError:
        raise InstanceError(f"{quoted(address)} is not an address.") from None
    page = parts.path.rstrip("/").rpartition("/")[2]
    return "start" if not page or ":" in page else page, dict(
        parse_qsl(parts.query, keep_blank_values=True)
    )


@dataclass
class Link:
    """`seconds` is the time for each solve. `problems` names what was passed over, as the page does in silence."""

    page: str
    given: Mapping[str, str]
    seconds: float | None = None
    cancel: threading.Event = field(default_factory=threading.Event)
    # In place of the one that `given` names.
    own_instance: Instance | None = None
    problems: list[str] = field(default_factory=list)
    # Why a sample stands in for the instance, if one does.
    stand_in_notice: str = ""
    # Of the options that were asked for.
    values: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def instance(self) -> Instance:
        return self.own_instance or linked_instance(self.given)

    @property
    def has_chosen_instance(self) -> bool:
        return self.own_instance is not None or not self.given.keys().isdisjoint(
            INSTANCE_PARAMETERS
        )

    def open_with(self, options: Mapping[str, str]) -> None:
        """For a link that has no option at all. In any other, those that are left out keep their defaults."""
        if self.given.keys() <= set(WORK_PARAMETERS):
            self.given = {**self.given, **options}

    def get(self, option: Option[T]) -> T:
        if option.name not in self.values:
            self.values[option.name] = self._read(option)
        return self.values[option.name]

    def _read(self, option: Option[T]) -> T:
        text = self.given.get(option.name)
        value = option.default if text is None else option.read(text)
        if text is not None and value is None:
            advice = suggestion(text, option.titles) if isinstance(option, Choice) else ""
            self.problems.append(f"There is no {option.label.lower()} {quoted(text)}.{advice}")
        return option.default if value is None else value

    def group(
        self, name: str, label: str, names: Sequence[str], at_once: int, offer_all: bool = False
    ) -> range:
        """All indices if the names are few, and otherwise the group that an option picks."""
        if len(names) <= at_once:
            return range(len(names))
        groups = [
            range(first, min(first + at_once, len(names)))
            for first in range(0, len(names), at_once)
        ]
        by_title = {
            " to ".join(dict.fromkeys([names[group[0]], names[group[-1]]])): group
            for group in groups
        }
        by_title = ({"all": range(len(names))} if offer_all else {}) | by_title
        return by_title[
            self.get(Choice(name, label, "", {title: title for title in by_title}, width=260))
        ]

    def suitable_instance(self, objection: str | None, sample: str) -> Instance:
        """The link's instance, or a sample in its place. One who has chosen no instance needs no word of that."""
        if objection and self.has_chosen_instance:
            self.stand_in_notice = (
                f"{objection} Showing the sample “{samples()[sample].name}” instead."
            )
        return samples()[sample] if objection else self.instance

    def solved(self, request: Request) -> Result:
        """The request's time limit is the page's, and counts only if the link states it."""
        limits = filter(None, [self.seconds, request.time_limit if "limit" in self.given else None])
        return request._replace(time_limit=min(limits, default=self.seconds)).carry_out(
            self.cancel, lambda _: None
        )

    def solved_if_known(self, request: Request) -> Result | None:
        """The app does not wait for it."""
        return self.solved(request)

    def worked(
        self, key: Hashable, work: Work[T], count: int, small: bool, plot: Plot | None = None
    ) -> T:
        """Work on up to `count` instances, which reports each and ends early when asked."""
        return work(
            CancelledAfter(3 * self.seconds, self.cancel) if self.seconds else self.cancel,
            lambda _: None,
        )

    def drawn(self, key: Hashable, draw: Callable[[], Storyboard]) -> Storyboard:
        return draw()


def step_ranges(text: str) -> list[tuple[int, int]]:
    """Of a slide's `steps`, such as 1,4-6; none unless they run forwards."""
    found = [
        re.fullmatch(r"\s*([0-9]{1,7})(?:-([0-9]{1,7}))?\s*", part) for part in text.split(",")
    ]
    ranges = [(int(one[1]), int(one[2] or one[1])) for one in found if one]
    ends = [1, *(end for low, high in ranges for end in (low, high))]
    return ranges if all(found) and ends == sorted(ends) else []


def player_state(given: Mapping[str, str]) -> PlayerState:
    """The browser writes these options itself; see ui/browser/player_in_page.js."""
    switches = {
        name: option == "show"
        for option in ("show", "hide")
        for name in given.get(option, "").split()
    }
    first = next((low for low, _ in step_ranges(given.get("steps", ""))), None)
    step = Number("step", "", 1, 0, 10**7).read(given.get("step", ""))
    return PlayerState(first if step is None else step, given.get("highlight"), switches)
