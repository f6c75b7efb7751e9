"""This module defines `Link`, through which a view reads its options and has its work done.

It also parses the parts of an address that belong to no view: the page, and the player's state.
"""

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
from cliquesched.model.wording import quoted, suggest_alternative
from cliquesched.service.child_process import Work
from cliquesched.service.linked_instance import (
    INSTANCE_PARAMETERS,
    WORK_PARAMETERS,
    linked_instance,
)
from cliquesched.service.tasks import CancelledAfter
from cliquesched.views.options import Choice, Number, Option

T = TypeVar("T")
# This is a function that plots the items which some work has reported so far.
Plot = Callable[[list[Any]], Any]

# A page gives a solver this many seconds by default.
PAGE_TIME_LIMIT = 20
# Work on many instances may take this many times as long as a single solve.
WORK_TIME_FACTOR = 3
# These options of an address belong to the player, and not to a view.
PLAYER_OPTIONS = ("step", "steps", "highlight", "show", "hide")
_STEP = Number("step", "", 1, 0, 10**7)


def parse_address(address: str) -> tuple[str, dict[str, str]]:
    """Return the page that an address names, and its query parameters. The host is optional."""
    try:
        parts = urlsplit(address.strip())
    except ValueError:
        raise InstanceError(f"{quoted(address)} is not an address.") from None
    page = parts.path.rstrip("/").rpartition("/")[2]
    # Without a scheme, an address such as 127.0.0.1:8501 is parsed as a path.
    if not page or ":" in page:
        page = "start"
    return page, dict(parse_qsl(parts.query, keep_blank_values=True))


@dataclass
class Link:
    """This is a link into the app, as a view reads it.

    This class serves slides, commands and scripts: it reads options from `given`, and does all work
    at once in the calling thread. The app's subclass draws a widget for each option, and shows the
    progress of work that runs in the background.

    Attributes:
        page: The name of the page.
        given: The query parameters of the address.
        seconds: The time limit for each solve, or None for no limit.
        cancel: Setting this event ends any work early.
        own_instance: An instance to use in place of the one that `given` names.
        problems: One message for each part of the link that was invalid and has been ignored.
        replacement_notice: Why a sample is shown in place of the user's instance, if one is.
        values: The value of each option that the view has asked for so far, by its name.
    """

    page: str
    given: Mapping[str, str]
    seconds: float | None = None
    cancel: threading.Event = field(default_factory=threading.Event)
    own_instance: Instance | None = None
    problems: list[str] = field(default_factory=list)
    replacement_notice: str = ""
    values: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def instance(self) -> Instance:
        """Return the link's instance, which is the first sample if the link names none."""
        return self.own_instance or linked_instance(self.given)

    @property
    def has_chosen_instance(self) -> bool:
        """Return whether the user has chosen the instance, rather than left it at the default."""
        names_an_instance = any(name in self.given for name in INSTANCE_PARAMETERS)
        return self.own_instance is not None or names_an_instance

    def open_with(self, options: Mapping[str, str]) -> None:
        """Add these options if the link has none, apart from those that hold the user's instance,
        schedule or draft.

        A page can thus open on an example that differs from its options' defaults, while an option
        that any other link leaves out still has its default.
        """
        if self.given.keys() <= set(WORK_PARAMETERS):
            self.given = {**self.given, **options}

    def get(self, option: Option[T]) -> T:
        """Return the option's value. Only the first call reads it, and draws its widget."""
        if option.name not in self.values:
            self.values[option.name] = self._read(option)
        return self.values[option.name]

    def _read(self, option: Option[T]) -> T:
        """Return the given value, or the default if it is missing or invalid."""
        text = self.given.get(option.name)
        if text is None:
            return option.default
        value = option.read(text)
        if value is None:
            advice = suggest_alternative(text, option.titles) if isinstance(option, Choice) else ""
            self.problems.append(f"There is no {option.label.lower()} {quoted(text)}.{advice}")
            return option.default
        return value

    def choose_group(
        self,
        option_name: str,
        label: str,
        item_names: Sequence[str],
        group_size: int,
        offer_all: bool = False,
    ) -> range:
        """Return the indices of the items to show, such as machines.

        If there are more than `group_size` items, an option selects a group of consecutive ones.
        With `offer_all`, that option can also select all items, and does so by default.
        """
        count = len(item_names)
        if count <= group_size:
            return range(count)
        group_by_title = {"all": range(count)} if offer_all else {}
        for start in range(0, count, group_size):
            group = range(start, min(start + group_size, count))
            first = item_names[group[0]]
            last = item_names[group[-1]]
            title = first if first == last else f"{first} to {last}"
            group_by_title[title] = group
        titles = {title: title for title in group_by_title}
        return group_by_title[self.get(Choice(option_name, label, "", titles, width=260))]

    def suitable_instance(self, objection: str | None, sample: str) -> Instance:
        """Return the link's instance, or the named sample if there is an `objection` to it.

        The user is told of the replacement only if they have chosen an instance.
        """
        if not objection:
            return self.instance
        replacement = samples()[sample]
        if self.has_chosen_instance:
            self.replacement_notice = (
                f"{objection} Showing the sample “{replacement.name}” instead."
            )
        return replacement

    def solved(self, request: Request) -> Result:
        """Carry out the request within the link's `seconds`.

        The request's own time limit is meant for the page. Here it applies only if the link states
        the option `limit`.
        """
        stated_limit = request.time_limit if "limit" in self.given else None
        limits = [limit for limit in (self.seconds, stated_limit) if limit]
        time_limit = min(limits, default=self.seconds)
        return request._replace(time_limit=time_limit).execute(self.cancel, lambda _: None)

    def solve_if_quick(self, request: Request) -> Result | None:
        """Return a result that a picture can do without.

        The app returns None rather than wait for a slow solver. This class always waits.
        """
        return self.solved(request)

    def worked(
        self, key: Hashable, work: Work[T], count: int, small: bool, plot: Plot | None = None
    ) -> T:
        """Run work on many instances, and return its answer. Only the app's subclass uses the other
        arguments.

        Args:
            key: Identifies the work, so that its answer can be cached and shared.
            work: Reports each instance that it finishes, and returns early when it is cancelled.
            count: The largest number of reports, for a progress bar.
            small: Whether the work is expected to be quick.
            plot: Plots the reports while the work runs.
        """
        cancel = self.cancel
        if self.seconds:
            cancel = CancelledAfter(WORK_TIME_FACTOR * self.seconds, self.cancel)
        return work(cancel, lambda _: None)

    def drawn(self, key: Hashable, draw: Callable[[], Storyboard]) -> Storyboard:
        """Return the storyboard that `draw` makes. The app caches it under `key`."""
        return draw()


def parse_step_ranges(text: str) -> list[tuple[int, int]]:
    """Parse a slide's option `steps`, such as "1,4-6", into pairs of a first and a last step.

    Return an empty list if the text is malformed, or if a step is below 1 or an earlier one.
    """
    ranges = []
    previous_last = 1
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,7})(?:-([0-9]{1,7}))?\s*", part)
        if match is None:
            return []
        first = int(match[1])
        last = int(match[2] or match[1])
        if not previous_last <= first <= last:
            return []
        ranges.append((first, last))
        previous_last = last
    return ranges


def read_player_state(given: Mapping[str, str]) -> PlayerState:
    """Read the player's step, highlight and switches from the query parameters of an address.

    In the app, ui/browser/player_in_page.js writes these parameters.
    """
    switches = dict.fromkeys(given.get("show", "").split(), True)
    switches |= dict.fromkeys(given.get("hide", "").split(), False)
    step = _STEP.read(given.get("step", ""))
    ranges = parse_step_ranges(given.get("steps", ""))
    if step is None and ranges:
        step = ranges[0][0]
    return PlayerState(step, given.get("highlight"), switches)
