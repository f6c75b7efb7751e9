"""This module validates data in the JSON format, and converts it to the fields of an `Instance`.

Validation continues after a problem, with a placeholder for the bad value, so that one error can
list all problems with their locations. A function that reads a single value raises a `ValueError`
with a clause such as "a name is blank", and `Problems` puts the location in front of it.
docs/formats.md describes the format.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral
from typing import Any, TypeVar

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number, describe_json_type, to_number
from cliquesched.model.wording import counted, quoted, suggest_alternative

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

# A locator names the location of a job's value in the terms of the user's file, such as a cell.
# It receives the job's index, the key, and the machine's index if the value is one time of a list.
Locator = Callable[[int, str, int | None], str]
T = TypeVar("T")

_JOB_KEY_SET = frozenset(JOB_KEYS)
# This matches ASCII control characters other than tab and newline, surrogates, and the two
# non-characters U+FFFE and U+FFFF.
_FORBIDDEN_CHARACTER = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Problems:
    """A collection of problems with the input, which are raised together as one `InstanceError`.

    Attributes:
        found: One sentence for each problem so far.
    """

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, location: str, problem: object) -> None:
        """Record a problem, or raise the error at once if the list is already full."""
        if len(self.found) == limits.MAX_PROBLEMS_LISTED:
            last_line = f"There are more problems; these are the first {len(self.found)}."
            raise InstanceError(*self.found, last_line)
        sentence = f"{location}: {problem}"
        if not sentence.endswith((".", "?")):
            sentence += "."
        self.found.append(sentence)

    def attempt(self, location: str, read: Callable[[Any], T], value: object, otherwise: Any) -> T:
        """Return `read(value)`. If that raises a `ValueError`, record it and return `otherwise`.

        An `InstanceError` is passed on, because it ends the validation.
        """
        try:
            return read(value)
        except InstanceError:
            raise
        except ValueError as error:
            self.add(location, error)
            return otherwise

    def raise_if_any(self) -> None:
        """Raise an `InstanceError` if any problem has been recorded."""
        if self.found:
            raise InstanceError(*self.found)


def validate_fields(
    raw: object, locate: Locator | None = None, problems: Problems | None = None
) -> dict[str, Any]:
    """Validate data in the JSON format, and return the keyword arguments for `Instance`.

    Args:
        raw: The data.
        locate: Names the locations of the jobs' values. By default they read like "job 3, p".
        problems: Problems that the caller has found already, which are reported with the others.

    Raises:
        InstanceError: The data is not valid, or `problems` was not empty.
    """
    problems = problems or Problems()
    data = _check_top_level(raw, problems)
    machines = problems.attempt("machines", _read_machine_names, data.get("machines"), ())
    entries: Any = data.get("jobs")
    if not machines or not isinstance(entries, list | tuple):
        problems.raise_if_any()  # Nothing else can be checked without these two.
    _check_size(data, len(machines))

    def read_optional(key: str, read: Callable[[Any], T], default: Any) -> T:
        if data.get(key) is None:
            return default
        return problems.attempt(key, read, data[key], default)

    reader = _FieldReader(machines, problems, locate)
    jobs = reader.read_jobs(entries)
    fields = {
        "machines": machines,
        "jobs": jobs,
        "speeds": read_optional("speeds", reader.read_speeds, None),
        "clique_machines": read_optional(
            "clique_machines", lambda value: reader.read_clique_machines(value, jobs), {}
        ),
        "name": read_optional("name", to_name, ""),
        "description": read_optional("description", to_text, ""),
        "meta": read_optional("meta", _read_meta, {}),
    }
    problems.raise_if_any()
    return fields


def to_text(value: object) -> str:
    """Return text with its line endings normalised, or raise a `ValueError` if it is not valid."""
    if not isinstance(value, str):
        raise ValueError(f"text is needed, not {describe_json_type(value)}")
    if value.isprintable():
        return value
    text = value.replace("\r\n", "\n").replace("\r", "\n")
    forbidden = _FORBIDDEN_CHARACTER.search(text)
    if forbidden:
        raise ValueError(f"the text holds the control character U+{ord(forbidden[0]):04X}")
    return text


def to_name(value: object) -> str:
    """Read a name from text or an integer, and strip its outer spaces. The result may be empty.

    Raises:
        ValueError: The value is not valid text, or is too long.
    """
    # The test for `str` comes first because it is much faster than the one for `Integral`.
    if not isinstance(value, str) and _is_integer(value):
        value = str(value)
    # macOS writes é as two characters. Without normalisation, that could split a clique in two.
    name = unicodedata.normalize("NFC", to_text(value)).strip()
    if len(name) > limits.MAX_NAME_LENGTH:
        raise ValueError(
            f"the name {quoted(name)} is longer than {limits.MAX_NAME_LENGTH} characters"
        )
    return name


def default_machine_names(count: int) -> tuple[str, ...]:
    """Return the names m1, m2, …, or raise an `InstanceError` if `count` is above the limit."""
    limits.require_at_most(count, limits.MAX_MACHINES, "machines")
    return tuple(f"m{number}" for number in range(1, count + 1))


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _check_top_level(data: object, problems: Problems) -> Mapping[str, Any]:
    """Check the version and the keys, and return the data as a mapping."""
    if not isinstance(data, Mapping):
        raise InstanceError(
            f'An instance is an object with "machines" and "jobs", not {describe_json_type(data)}.'
        )
    _check_version(data.get("version", FORMAT_VERSION))
    for key in data:
        if key not in INSTANCE_KEYS:
            problems.add(quoted(key), f"unknown key.{suggest_alternative(key, INSTANCE_KEYS)}")
    if not isinstance(data.get("jobs"), list | tuple):
        problems.add("jobs", "a list of jobs is needed")
    return data


def _check_version(version: object) -> None:
    # Unlike `version < 1`, the last test also refuses NaN.
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InstanceError(f"version: it must be the number {FORMAT_VERSION}.")
    if version > FORMAT_VERSION:
        raise InstanceError(
            f"version: the file has format version {version}, which is newer than version "
            f"{FORMAT_VERSION} that this cliquesched reads. Upgrade cliquesched to open it."
        )


def _check_size(data: Mapping[str, Any], machine_count: int) -> None:
    job_count = len(data["jobs"])
    limits.require_at_most(job_count, limits.MAX_JOBS, "jobs")
    cell_count = job_count * machine_count
    if cell_count > limits.MAX_MATRIX_CELLS and _needs_full_matrix(data):
        limits.require_at_most(
            cell_count, limits.MAX_MATRIX_CELLS, "matrix cells (jobs × machines)"
        )


def _needs_full_matrix(data: Mapping[str, Any]) -> bool:
    """Return whether the data gives any speed, restriction or list of processing times."""
    if data.get("speeds") or data.get("clique_machines"):
        return True
    for entry in data["jobs"]:
        if not isinstance(entry, dict):
            continue
        if isinstance(entry.get("p"), list | tuple) or entry.get("machines") is not None:
            return True
    return False


def _read_machine_names(value: Any) -> tuple[str, ...]:
    """Read the top-level `machines`, which is a list of names or the number of machines."""
    if _is_integer(value) or (isinstance(value, float) and value.is_integer()):
        names = default_machine_names(int(value))
    elif isinstance(value, list | tuple):
        limits.require_at_most(len(value), limits.MAX_MACHINES, "machines")
        names = tuple(map(to_name, value))
    else:
        raise ValueError("give a list of names or a whole number")
    if not names:
        raise ValueError("at least one machine is needed")
    seen: set[str] = set()
    for name in names:
        if not name:
            raise ValueError("a name is blank")
        if name in seen:
            raise ValueError(f"the name {quoted(name)} is used twice")
        seen.add(name)
    return names


def _require_mapping(value: object) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise ValueError(f"an object is needed, not {describe_json_type(value)}")
    return value


def _read_meta(value: object) -> dict[str, Any]:
    return _copy_json_value(_require_mapping(value))


def _copy_json_value(value: object, depth: int = 1) -> Any:
    """Return a deep copy made of JSON's types, or raise a `ValueError` if there is none."""
    if depth > limits.MAX_NESTING_DEPTH:
        raise ValueError(f"the nesting is deeper than {limits.MAX_NESTING_DEPTH} levels")
    if isinstance(value, Mapping):
        return {str(key): _copy_json_value(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_copy_json_value(item, depth + 1) for item in value]
    if isinstance(value, float | Decimal):
        if not math.isfinite(value):
            raise ValueError(f"{value} is not a finite number")
        return float(value)
    if value is None or isinstance(value, str | int):
        return value
    raise ValueError(f"JSON cannot hold {describe_json_type(value)}")


class _FieldReader:
    """A reader for the fields that depend on the machines: jobs, speeds and restrictions.

    In its methods, `entry` is a job's raw data, and `index` is its position in the list of jobs.
    """

    def __init__(
        self, machines: tuple[str, ...], problems: Problems, locate: Locator | None
    ) -> None:
        self.machines = machines
        self.machine_index = {name: index for index, name in enumerate(machines)}
        self.problems = problems
        self.locate = locate

    def read_machine_subset(self, value: object) -> tuple[str, ...] | None:
        """Return the listed machines in the instance's order, or None if all are allowed."""
        if value is None:
            return None
        if not isinstance(value, list | tuple):
            raise ValueError(f"a list of machine names is needed, not {describe_json_type(value)}")
        names = dict.fromkeys(map(to_name, value))
        for name in names:
            if name not in self.machine_index:
                hint = suggest_alternative(name, self.machines)
                raise ValueError(f"there is no machine {quoted(name)}.{hint}")
        if len(names) == len(self.machines):
            return None
        return tuple(sorted(names, key=self.machine_index.__getitem__))

    def read_speeds(self, value: object) -> tuple[Number, ...] | None:
        """Return each machine's speed, or None if all speeds are 1."""
        if not isinstance(value, list | tuple) or len(value) != len(self.machines):
            numbers = counted(len(self.machines), "number")
            raise ValueError(f"give a list of {numbers}, one a machine")
        speeds = []
        for machine, item in zip(self.machines, value, strict=True):
            location = f"speed of machine {quoted(machine)}"
            speed = self.problems.attempt(location, to_number, item, 1)
            if speed == 0:
                self.problems.add(location, "a speed must be above 0")
            speeds.append(speed)
        if all(speed == 1 for speed in speeds):
            return None
        return tuple(speeds)

    def read_clique_machines(
        self, value: object, jobs: tuple[Job, ...]
    ) -> dict[str, tuple[str, ...]]:
        """Return the allowed machines of each clique that may not use all of them."""
        cliques = dict.fromkeys(job.clique for job in jobs if job.clique)
        restrictions = {}
        for key, names in _require_mapping(value).items():
            clique = to_name(key)
            location = f"machines of clique {quoted(clique)}"
            # After an earlier problem, a clique may be missing only because its jobs were bad.
            if clique not in cliques and not self.problems.found:
                hint = suggest_alternative(clique, cliques) if cliques else ""
                self.problems.add(location, f"no job is in this clique.{hint}")
            allowed = self.problems.attempt(location, self.read_machine_subset, names, None)
            if allowed is not None:
                restrictions[clique] = allowed
        return restrictions

    def read_jobs(self, entries: Sequence[Any]) -> tuple[Job, ...]:
        """Return the jobs. A job without a name gets one, such as j3, that no other job has."""
        jobs = [self._read_job(index, entry) for index, entry in enumerate(entries)]
        used_names = self._check_job_names(jobs)
        for index, job in enumerate(jobs):
            if not job.id:
                name = f"j{index + 1}"
                while name in used_names:
                    name += "'"
                jobs[index] = Job(name, *job[1:])  # This is faster than `_replace`.
        return tuple(jobs)

    def _check_job_names(self, jobs: Sequence[Job]) -> set[str]:
        """Report every name that two jobs share, and return all names in use."""
        first_index_of: dict[str, int] = {}
        for index, job in enumerate(jobs):
            if not job.id:
                continue
            first_index = first_index_of.setdefault(job.id, index)
            if first_index != index:
                first_use = self._describe_location(first_index, {}, "id")
                self._report(index, {}, "id", f"{quoted(job.id)} is already used at {first_use}")
        return set(first_index_of)

    def _read_job(self, index: int, entry: Any) -> Job:
        # The test for `dict` comes first because it is much faster than the one for `Mapping`.
        if type(entry) is not dict and not isinstance(entry, Mapping):
            problem = f"an object is needed, not {describe_json_type(entry)}"
            self.problems.add(f"job {index + 1}", problem)
            return Job("", 0)
        if not _JOB_KEY_SET.issuperset(entry):
            self._report_unknown_keys(index, entry)
        name = self._read_value(index, entry, "id", to_name, "")
        times = self._read_times(index, entry)
        clique = self._read_value(index, entry, "clique", to_name, "") or None
        weight = self._read_value(index, entry, "weight", to_number, 1)
        machines = self._read_value(index, entry, "machines", self.read_machine_subset, None)
        return Job(name, times, clique, weight, machines)

    def _report_unknown_keys(self, index: int, entry: Mapping[str, Any]) -> None:
        for key in entry:
            if key not in _JOB_KEY_SET:
                self._report(
                    index, entry, quoted(key), f"unknown key.{suggest_alternative(key, JOB_KEYS)}"
                )

    def _read_value(
        self, index: int, entry: Mapping[str, Any], key: str, read: Callable[[Any], T], default: Any
    ) -> T:
        """Return one value of a job, or `default` if it is missing or has been reported as bad."""
        value = entry.get(key)
        if value is None:
            return default
        try:
            return read(value)
        except ValueError as error:
            self._report(index, entry, key, error)
            return default

    def _read_times(
        self, index: int, entry: Mapping[str, Any]
    ) -> Number | tuple[Number | None, ...]:
        """Return a job's `p`. A list of equal processing times is reduced to a single number."""
        value = entry.get("p")
        if value is None:
            self._report(index, entry, "p", "the processing time is missing")
            return 0
        if not isinstance(value, list | tuple):
            return self._read_value(index, entry, "p", to_number, 0)
        if len(value) != len(self.machines):
            problem = f"{counted(len(value), 'time')} for {counted(len(self.machines), 'machine')}"
            self._report(index, entry, "p", problem)
            return 0
        times: list[Number | None] = []
        for machine, item in enumerate(value):
            try:
                times.append(None if item is None else to_number(item))
            except ValueError as error:
                self.problems.add(self._describe_location(index, entry, "p", machine), error)
                times.append(None)
        if times[0] is not None and times.count(times[0]) == len(times):
            return times[0]
        return tuple(times)

    def _report(self, index: int, entry: Mapping[str, Any], key: str, problem: object) -> None:
        self.problems.add(self._describe_location(index, entry, key), problem)

    def _describe_location(
        self, index: int, entry: Mapping[str, Any], key: str, machine: int | None = None
    ) -> str:
        if self.locate:
            return self.locate(index, key, machine)
        location = f"job {index + 1}"
        if isinstance(entry.get("id"), str):
            location += f" ({quoted(entry['id'])})"
        location += f", {key}"
        if machine is not None:
            location += f" on {quoted(self.machines[machine])}"
        return location
