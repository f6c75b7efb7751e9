"""Turn plain data into the fields of an instance, naming the place of every fault."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from decimal import Decimal
from numbers import Integral
from typing import Any, TypeVar

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number, kind_of, to_number
from cliquesched.model.wording import counted, quoted, suggestion

FORMAT_VERSION = 1
INSTANCE_KEYS = (
    "version",
    "name",
    "description",
    "machines",
    "speeds",
    "jobs",
    "clique_machines",
    "meta",
)
JOB_KEYS = ("id", "clique", "p", "weight", "machines")

# (job index, key, machine index for one time of many) -> the place, as the user's file calls it.
Locator = Callable[[int, str, int | None], str]
T = TypeVar("T")

_JOB_KEY_SET = frozenset(JOB_KEYS)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Problems:
    """Collects faults, so that one error lists them all, up to a number that is worth reading."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, place: str, fault: object) -> None:
        if len(self.found) == limits.PROBLEMS_LISTED:
            raise InstanceError(
                *self.found, f"There are more problems; these are the first {len(self.found)}."
            )
        text = f"{place}: {fault}"
        self.found.append(text if text.endswith((".", "?")) else text + ".")

    def attempt(self, place: str, read: Callable[[Any], T], value: object, otherwise: Any) -> T:
        try:
            return read(value)
        except InstanceError:
            raise
        except ValueError as error:
            self.add(place, error)
            return otherwise

    def raise_any(self) -> None:
        if self.found:
            raise InstanceError(*self.found)


def to_text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"text is needed, not {kind_of(value)}")
    if not value.isprintable():
        value = value.replace("\r\n", "\n").replace("\r", "\n")
        if unprintable := _UNPRINTABLE.search(value):
            raise ValueError(f"the text holds the control character U+{ord(unprintable[0]):04X}")
    return value


def to_name(value: object) -> str:
    """A name without its outer spaces; whole numbers count as names. It may come out blank."""
    if not isinstance(value, str) and isinstance(value, Integral) and not isinstance(value, bool):
        value = str(value)
    # macOS writes é as two characters; a clique must not split in two over that.
    name = unicodedata.normalize("NFC", to_text(value)).strip()
    if len(name) > limits.NAME_LENGTH:
        raise ValueError(f"the name {quoted(name)} is longer than {limits.NAME_LENGTH} characters")
    return name


def default_machine_names(count: int) -> tuple[str, ...]:
    limits.require_at_most(count, limits.MACHINES, "machines")
    return tuple(f"m{number}" for number in range(1, count + 1))


def _machine_names(value: object) -> tuple[str, ...]:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        names = default_machine_names(int(value))
    elif isinstance(value, list | tuple):
        limits.require_at_most(len(value), limits.MACHINES, "machines")
        names = tuple(map(to_name, value))
    else:
        raise ValueError("give a list of names or a whole number")
    if not names:
        raise ValueError("at least one machine is needed")
    seen: set[str] = set()
    for name in names:
        if not name or name in seen:
            raise ValueError(
                f"the name {quoted(name)} is used twice" if name else "a name is blank"
            )
        seen.add(name)
    return names


def _plain(value: object, depth: int = 1) -> Any:
    """A copy of free data that JSON can hold."""
    if depth > limits.NESTING:
        raise ValueError(f"the nesting is deeper than {limits.NESTING} levels")
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, depth + 1) for item in value]
    if isinstance(value, float | Decimal):
        if not math.isfinite(value):
            raise ValueError(f"{value} is not a finite number")
        return float(value)
    if value is None or isinstance(value, str | int):
        return value
    raise ValueError(f"JSON cannot hold {kind_of(value)}")


def _object(value: object) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise ValueError(f"an object is needed, not {kind_of(value)}")
    return value


class _Reader:
    """Reads the parts that refer to machines."""

    def __init__(
        self, machines: tuple[str, ...], problems: Problems, locate: Locator | None
    ) -> None:
        self.machines = machines
        self.machine_index = {name: index for index, name in enumerate(machines)}
        self.problems = problems
        self.locate = locate

    def machine_set(self, value: object) -> tuple[str, ...] | None:
        """The machines in the instance's order; None when nothing is ruled out."""
        if value is None:
            return None
        if not isinstance(value, list | tuple):
            raise ValueError(f"a list of machine names is needed, not {kind_of(value)}")
        names = dict.fromkeys(map(to_name, value))
        for name in names:
            if name not in self.machine_index:
                raise ValueError(
                    f"there is no machine {quoted(name)}.{suggestion(name, self.machines)}"
                )
        if len(names) == len(self.machines):
            return None
        return tuple(sorted(names, key=self.machine_index.__getitem__))

    def speeds(self, value: object) -> tuple[Number, ...] | None:
        if not isinstance(value, list | tuple) or len(value) != len(self.machines):
            raise ValueError(
                f"give a list of {counted(len(self.machines), 'number')}, one a machine"
            )
        speeds = []
        for machine, item in zip(self.machines, value, strict=True):
            place = f"speed of machine {quoted(machine)}"
            speeds.append(self.problems.attempt(place, to_number, item, 1))
            if speeds[-1] == 0:
                self.problems.add(place, "a speed must be above 0")
        return None if all(speed == 1 for speed in speeds) else tuple(speeds)

    def clique_machines(self, value: object, jobs: tuple[Job, ...]) -> dict[str, tuple[str, ...]]:
        cliques = dict.fromkeys(job.clique for job in jobs if job.clique)
        restrictions = {}
        for key, names in _object(value).items():
            clique = to_name(key)
            place = f"machines of clique {quoted(clique)}"
            if clique not in cliques and not self.problems.found:
                self.problems.add(
                    place,
                    f"no job is in this clique.{suggestion(clique, cliques) if cliques else ''}",
                )
            if (allowed := self.problems.attempt(place, self.machine_set, names, None)) is not None:
                restrictions[clique] = allowed
        return restrictions

    def jobs(self, entries: list[Any] | tuple[Any, ...]) -> tuple[Job, ...]:
        jobs = []
        for index, entry in enumerate(entries):
            if type(entry) is dict or isinstance(entry, Mapping):
                jobs.append(self._job(index, entry))
            else:
                self.problems.add(f"job {index + 1}", f"an object is needed, not {kind_of(entry)}")
                jobs.append(Job("", 0))
        taken: dict[str, int] = {}
        for index, job in enumerate(jobs):
            if job.id and (first := taken.setdefault(job.id, index)) != index:
                self._fault(
                    index,
                    {},
                    "id",
                    f"{quoted(job.id)} is already used at {self._place(first, {}, 'id')}",
                )
        for index, job in enumerate(jobs):
            if not job.id:
                name = f"j{index + 1}"
                while name in taken:
                    name += "'"
                jobs[index] = Job(name, *job[1:])
        return tuple(jobs)

    def _job(self, index: int, entry: Mapping[str, Any]) -> Job:
        if not _JOB_KEY_SET.issuperset(entry):
            for key in entry:
                if key not in _JOB_KEY_SET:
                    self._fault(
                        index, entry, quoted(key), f"unknown key.{suggestion(key, JOB_KEYS)}"
                    )
        return Job(
            self._field(index, entry, "id", to_name, ""),
            self._times(index, entry),
            self._field(index, entry, "clique", to_name, "") or None,
            self._field(index, entry, "weight", to_number, 1),
            self._field(index, entry, "machines", self.machine_set, None),
        )

    def _field(
        self, index: int, entry: Mapping[str, Any], key: str, read: Callable[[Any], T], absent: Any
    ) -> T:
        value = entry.get(key)
        if value is None:
            return absent
        try:
            return read(value)
        except ValueError as error:
            self._fault(index, entry, key, error)
            return absent

    def _times(self, index: int, entry: Mapping[str, Any]) -> Number | tuple[Number | None, ...]:
        value = entry.get("p")
        if value is None:
            self._fault(index, entry, "p", "the processing time is missing")
        if not isinstance(value, list | tuple):
            return self._field(index, entry, "p", to_number, 0)
        if len(value) != len(self.machines):
            fault = f"{counted(len(value), 'time')} for {counted(len(self.machines), 'machine')}"
            self._fault(index, entry, "p", fault)
            return 0
        times: list[Number | None] = []
        for machine, item in enumerate(value):
            try:
                times.append(None if item is None else to_number(item))
            except ValueError as error:
                self.problems.add(self._place(index, entry, "p", machine), error)
                times.append(None)
        if times[0] is not None and times.count(times[0]) == len(times):
            return times[0]
        return tuple(times)

    def _fault(self, index: int, entry: Mapping[str, Any], key: str, fault: object) -> None:
        self.problems.add(self._place(index, entry, key), fault)

    def _place(
        self, index: int, entry: Mapping[str, Any], key: str, machine: int | None = None
    ) -> str:
        if self.locate:
            return self.locate(index, key, machine)
        name = f" ({quoted(entry['id'])})" if isinstance(entry.get("id"), str) else ""
        where = "" if machine is None else f" on {quoted(self.machines[machine])}"
        return f"job {index + 1}{name}, {key}{where}"


def _check_outline(data: object, problems: Problems) -> Mapping[str, Any]:
    if not isinstance(data, Mapping):
        raise InstanceError(
            f'An instance is an object with "machines" and "jobs", not {kind_of(data)}.'
        )
    version = data.get("version", FORMAT_VERSION)
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InstanceError(f"version: it must be the number {FORMAT_VERSION}.")
    if version > FORMAT_VERSION:
        raise InstanceError(
            f"version: the file has format version {version}, which is newer than version "
            f"{FORMAT_VERSION} that this cliquesched reads. Upgrade cliquesched to open it."
        )
    for key in data:
        if key not in INSTANCE_KEYS:
            problems.add(quoted(key), f"unknown key.{suggestion(key, INSTANCE_KEYS)}")
    if not isinstance(data.get("jobs"), list | tuple):
        problems.add("jobs", "a list of jobs is needed")
    return data


def validated_fields(
    raw: object, locate: Locator | None = None, problems: Problems | None = None
) -> dict[str, Any]:
    """`problems` carries faults that a table's reader has found already."""
    problems = problems or Problems()
    data = _check_outline(raw, problems)
    machines = problems.attempt("machines", _machine_names, data.get("machines"), ())
    entries: Any = data.get("jobs")
    if not machines or not isinstance(entries, list | tuple):
        problems.raise_any()
    limits.require_at_most(len(entries), limits.JOBS, "jobs")
    if len(entries) * len(machines) > limits.MATRIX_CELLS and _depends_on_machine(data):
        limits.require_at_most(
            len(entries) * len(machines), limits.MATRIX_CELLS, "matrix cells (jobs × machines)"
        )

    def optional(key: str, read: Callable[[Any], T], absent: Any) -> T:
        return absent if data.get(key) is None else problems.attempt(key, read, data[key], absent)

    reader = _Reader(machines, problems, locate)
    jobs = reader.jobs(entries)
    fields = {
        "machines": machines,
        "jobs": jobs,
        "speeds": optional("speeds", reader.speeds, None),
        "clique_machines": optional(
            "clique_machines", lambda value: reader.clique_machines(value, jobs), {}
        ),
        "name": optional("name", to_name, ""),
        "description": optional("description", to_text, ""),
        "meta": optional("meta", lambda value: _plain(_object(value)), {}),
    }
    problems.raise_any()
    return fields


def _depends_on_machine(data: Mapping[str, Any]) -> bool:
    return bool(data.get("speeds") or data.get("clique_machines")) or any(
        isinstance(entry, dict)
        and (isinstance(entry.get("p"), list | tuple) or entry.get("machines") is not None)
        for entry in data["jobs"]
    )
