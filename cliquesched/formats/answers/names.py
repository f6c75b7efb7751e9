"""Match the names in a handed-in schedule to an instance's, where only one can be meant."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from cliquesched.formats.table.vocabulary import names_a_job, names_a_machine
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted


def folded(name: str) -> str:
    """Without case, spaces, hyphens, underscores and leading zeros: `Task_007` is `task-7`."""
    text = unicodedata.normalize("NFKC", name).casefold()
    text = re.sub(r"(?<=\d)[\s_\-‐-―]+(?=\d)", "·", re.sub(r"(?<![\d.])0+(?=\d)", "", text))
    return re.sub(r"[\s_\-‐-―\u200b]+", "", text)


def _number_in(name: str) -> int | None:
    found = re.fullmatch(r"\D*(\d{1,9})(?:\.0+)?", name)
    return int(found[1]) if found else None


class NameMatcher:
    """`kind` is "job" or "machine"."""

    def __init__(self, kind: str, names: Sequence[str], warnings: list[str]) -> None:
        self.kind, self.names, self.warnings = kind, names, warnings
        self._is_generic: Callable[[str], bool] = names_a_job if kind == "job" else names_a_machine

    def matched(self, written: Iterable[str]) -> dict[str, int]:
        """The index of each written name that stands for one; an InstanceError if that is not clear."""
        wanted = list(dict.fromkeys(written))
        index_of = {name: index for index, name in enumerate(self.names)}
        found = {name: index_of[name] for name in wanted if name in index_of}
        loose = self._by_spelling([name for name in wanted if name not in found])
        numbers = {
            name: number
            for name in wanted
            if name not in found and name not in loose and (number := _number_in(name)) is not None
            if name[0].isdigit() or self._is_generic(name)
        }
        if numbers and (by_number := self._by_number(numbers, some_are_named=bool(found or loose))):
            loose |= by_number
        if loose:
            pairs = (
                f"{quoted(name)} as {quoted(self.names[index])}" for name, index in loose.items()
            )
            self.warnings.append(f"Read the {self.kind} {listed(pairs, 4)}.")
        if wanted and not found and not loose:
            raise InstanceError(
                f"None of its {self.kind}s is one of the instance's: it has {listed(map(quoted, wanted), 3)}, "
                f"and the instance has {listed(map(quoted, self.names), 3)}."
            )
        return found | loose

    def _by_spelling(self, written: Sequence[str]) -> dict[str, int]:
        candidates: dict[str, list[int]] = {}
        for index, name in enumerate(self.names if written else ()):
            candidates.setdefault(folded(name), []).append(index)
        found = {}
        for name in written:
            indices = candidates.get(folded(name), [])
            if len(indices) > 1:
                raise self._unclear(name, indices)
            if indices:
                found[name] = indices[0]
        return found

    def _by_number(self, numbers: dict[str, int], some_are_named: bool) -> dict[str, int]:
        """A number may be the one in a name, or count the names from 1 or from 0."""
        count, labels = len(self.names), [_number_in(name) for name in self.names]
        by_label = {label: index for index, label in enumerate(labels) if label is not None}
        ways = [{first + index: index for index in range(count)} for first in (1, 0)]
        has_labels = len(by_label) == count
        if has_labels and (some_are_named or by_label.keys() >= set(numbers.values())):
            ways = [by_label] if by_label in ways or some_are_named else [by_label, *ways]
        elif some_are_named:
            return {}
        complete = [way for way in ways if way.keys() >= set(numbers.values())]
        if not complete:  # Some number stands for nothing, and is left to be named as a violation.
            complete = [by_label] if has_labels else []
        for name, number in numbers.items():
            if len(meant := {way[number] for way in complete if number in way}) > 1:
                raise self._unclear(name, sorted(meant))
        return {
            name: way[number]
            for way in complete[:1]
            for name, number in numbers.items()
            if number in way
        }

    def _unclear(self, name: str, indices: Sequence[int]) -> InstanceError:
        choices = listed((quoted(self.names[index]) for index in indices), last="or")
        return InstanceError(
            f"The {self.kind} {quoted(name)} may be {choices}; write its name as in the instance."
        )
