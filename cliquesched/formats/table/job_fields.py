"""Hold the jobs that were read from a table, and build the instance from them.

The jobs are handed to the validation of the JSON format, together with a way to locate each value,
so that its messages name cells of the user's file.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from cliquesched.formats.table.reading import MachinesUnknown
from cliquesched.model.instance import Instance
from cliquesched.model.validation import Problems, validate_fields

# Such a function returns the location of a value in the user's file. It takes the job's index, and
# the machine's index if the value is one of several processing times.
FieldLocator = Callable[[int, int | None], str]


@dataclass
class JobFields:
    """The data of all jobs, by the keys of a job in the JSON format, such as "id" and "p".

    Attributes:
        values: For each key that the table gives, a value for each job.
        locators: For each of these keys, the function that locates its values in the file.
        machines: The names of the machines. It is empty if the table does not give them.
    """

    values: dict[str, Sequence[Any]] = field(default_factory=dict)
    locators: dict[str, FieldLocator] = field(default_factory=dict)
    machines: Sequence[str] = ()

    def build_instance(self, extras: Mapping[str, Any], problems: Problems) -> Instance:
        """Validate the jobs and return the instance.

        Args:
            extras: The parts of the JSON format that have no column, such as the name.
            problems: The problems found so far, which are raised together with any new ones.
        """
        if not self.machines and not problems.found:
            raise MachinesUnknown(
                'The table has a "p" column but does not say how many machines there are. '
                'Give the number (--machines M), or name them in a "machines" column.'
            )
        records = zip(*self.values.values(), strict=True)
        jobs = [dict(zip(self.values, record, strict=True)) for record in records]
        # If there are problems anyway, one machine is assumed so that the others are found too.
        data = {**extras, "machines": self.machines or 1, "jobs": jobs}
        return Instance(**validate_fields(data, self._locate, problems))

    def _locate(self, job: int, key: str, machine: int | None) -> str:
        locator = self.locators.get(key, self.locators["p"])
        return locator(job, machine)
