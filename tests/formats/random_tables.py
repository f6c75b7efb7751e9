"""Generate random tables of jobs, either clean or decorated with rows and columns of other data.

Labels are random syllables in three scripts, so that no vocabulary can help the reader.
"""

import math
import random
import re
from dataclasses import dataclass, field

from cliquesched import InstanceError
from cliquesched.formats.files import read_instance
from cliquesched.formats.table.options import ReadOptions
from tests.formats.test_workbooks import workbook

# Each of these functions draws one processing time.
TIMES = {
    "1 to 9": lambda rng: rng.randint(1, 9),
    "1 to 20": lambda rng: rng.randint(1, 20),
    "1 to 100": lambda rng: rng.randint(1, 100),
    "one decimal": lambda rng: rng.randint(5, 99) / 10,
    "1 to 3": lambda rng: rng.randint(1, 3),
    "equal": lambda rng: 5,
    "powers of two": lambda rng: 2 ** rng.randint(0, 6),
    "near 2000": lambda rng: rng.randint(1950, 2050),
    "quarter hours": lambda rng: 15 * rng.randint(1, 8),
    "log-uniform": lambda rng: round(3000 ** rng.random()),
    "log-normal": lambda rng: math.ceil(rng.lognormvariate(2, 1)),
}
# Each script is given by some consonants and some vowels.
SCRIPTS = (("bdfgklmnprstv", "aeiou"), ("бвгдклмнпрст", "аеиоу"), ("βγδκλμνπρτ", "αεηιο"))
SUMS = (
    "subtotals below",
    "subtotals above",
    "nested below",
    "nested above",
    "rounded subtotals",
    "grand total",
)
DECORATIONS = (*SUMS, "headings", "footer", "side list")


@dataclass
class RandomTable:
    """A table's cells. `added_rows` holds those of its `rows` that are not jobs."""

    header: list[str]
    rows: list[list]
    added_rows: list[list] = field(default_factory=list)

    def read(self, as_workbook=False):
        """Write the table to a file, and return the instance and reading of that file."""
        rows = [self.header, *self.rows]
        if as_workbook:
            raw = workbook(jobs=[[None if cell == "" else cell for cell in row] for row in rows])
        else:
            raw = "".join(",".join(map(str, row)) + "\r\n" for row in rows).encode()
        machines = 3 if "duration" in self.header else None
        return read_instance(raw, "", ReadOptions(machines=machines))


class Generator:
    """A seeded source of tables whose processing times are drawn by `TIMES[times]`."""

    def __init__(self, seed, times):
        self.rng = random.Random(f"{seed} {times}")
        self.draw_time = TIMES[times]
        self.consonants, self.vowels = self.rng.choice(SCRIPTS)

    def label(self, word_count=None):
        """Return a label of nonsense words, by default one to three of them."""
        word_count = word_count or self.rng.randint(1, 3)
        return " ".join(self._draw_word() for _ in range(word_count)).capitalize()

    def _draw_word(self):
        rng = self.rng
        syllable_count = rng.randint(3, 4)
        return "".join(
            rng.choice(self.consonants) + rng.choice(self.vowels) for _ in range(syllable_count)
        )

    def clean(self, job_count=None):
        """Return a table of nothing but jobs."""
        rng = self.rng
        job_count = job_count or rng.randint(4, 20)
        time_headings = rng.choice([["duration"], ["duration"], ["M1", "M2"], ["M1", "M2", "M3"]])
        has_cliques = rng.random() < 0.8
        has_weights = rng.random() < 0.25
        share_without_clique = rng.choice([0, 0.15, 0.3])
        cliques = [self.label(1) for _ in range(job_count // 2)]
        naming = rng.choice(["series", "two words", "any"])
        rows = []
        for index in range(job_count):
            if naming == "series":
                row = [f"j{index + 1}"]
            else:
                row = [self.label(2 if naming == "two words" else None)]
            if has_cliques:
                row.append("" if rng.random() < share_without_clique else rng.choice(cliques))
            if has_weights:
                row.append(rng.randint(1, 5))
            rows.append(row + [self.draw_time(rng) for _ in time_headings])
        if has_cliques and naming != "series" and rng.random() < 0.5:
            rows.sort(key=lambda row: (not row[1], row[1]))
        header = ["job"]
        if has_cliques:
            header.append("clique")
        if has_weights:
            header.append("weight")
        return RandomTable(header + time_headings, rows)

    def decorate(self, clean, decoration):
        """Return a copy of a clean table with one of the `DECORATIONS`."""
        table = RandomTable(list(clean.header), [list(row) for row in clean.rows])
        if decoration == "side list":
            self._add_side_list(table)
        elif decoration == "footer":
            self._add_footer(table)
        elif decoration == "grand total":
            above = self.rng.random() < 0.3
            table.rows = self._attach_sum(table, table.rows, table.rows, above)
        else:
            self._add_outline(table, decoration)
        return table

    def _make_added_row(self, table):
        """Return a new row with only a label, and record that it is not a job."""
        row = [self.label(), *[""] * (len(table.header) - 1)]
        table.added_rows.append(row)
        return row

    def _attach_sum(self, table, rows, jobs, above, decimals=6):
        """Return `rows` with a further row, above or below them, that adds up `jobs`."""
        row = self._make_added_row(table)
        for index, heading in enumerate(table.header):
            if heading == "duration" or heading.startswith("M"):
                row[index] = f"{round(sum(job[index] for job in jobs), decimals):g}"
        return [row, *rows] if above else [*rows, row]

    def _add_outline(self, table, decoration):
        """Divide the jobs into blocks, and give each block a heading or a subtotal."""
        rng = self.rng
        blocks = []
        jobs = table.rows
        while jobs:
            size = len(jobs) if len(jobs) < 4 else rng.randint(2, min(5, len(jobs) - 2))
            blocks.append(jobs[:size])
            jobs = jobs[size:]
        if decoration == "headings":
            table.rows = [row for block in blocks for row in (self._make_added_row(table), *block)]
            return
        above = decoration.endswith("above")
        decimals = 0 if decoration == "rounded subtotals" else 6
        parts = [
            (self._attach_sum(table, block, block, above, decimals), block) for block in blocks
        ]
        while decoration.startswith("nested") and len(parts) > 1:
            middle = len(parts) // 2
            groups = [parts[:middle], parts[middle:]] if len(parts) > 3 else [parts]
            parts = []
            for group in groups:
                rows = [row for part_rows, _ in group for row in part_rows]
                jobs = [job for _, part_jobs in group for job in part_jobs]
                parts.append((self._attach_sum(table, rows, jobs, above), jobs))
        table.rows = [row for rows, _ in parts for row in rows]

    def _add_footer(self, table):
        """Add a footer with at least one sign that tells it from a job."""
        rng = self.rng
        kinds = ["set off", "date", "date as text"]
        if max(row[-1] for row in table.rows) < 200:
            kinds.append("year")
        kind = rng.choice(kinds)
        if kind == "set off" or rng.random() < 0.3:
            table.rows.append([""] * len(table.header))
        row = self._make_added_row(table)
        values = {
            "set off": rng.randint(1, 3),
            "date": 20260314,
            "date as text": "14.03.2026",
            "year": 2026,
        }
        row[-1] = values[kind]
        table.rows.append(row)

    def _add_side_list(self, table):
        """Put a list of a different length beside the table, beyond an empty column."""
        rng = self.rng
        length = rng.choice(
            [count for count in range(2, len(table.rows) + 4) if count != len(table.rows)]
        )
        headings = rng.choice(
            [["weight"], ["Machines"], [self.label(1)], [self.label(1), self.label(1)]]
        )
        entries = [[self.label(1), rng.randint(1, 9)] for _ in range(length)]
        if headings == ["Machines"]:
            side = [headings, *(entry[:1] for entry in entries)]
        else:
            side = [headings, *(entry[-len(headings) :] for entry in entries)]
        main = [table.header, *table.rows]
        on_the_left = rng.random() < 0.3
        rows = []
        for index in range(max(len(main), len(side))):
            main_cells = main[index] if index < len(main) else [""] * len(table.header)
            side_cells = side[index] if index < len(side) else [""] * len(headings)
            rows.append(
                [*side_cells, "", *main_cells] if on_the_left else [*main_cells, "", *side_cells]
            )
        table.header, *table.rows = rows


def clean_outcome(seed, times):
    """Return "dropped", "warned" or "quiet" for a table of nothing but jobs."""
    table = Generator(seed, times).clean()
    instance, reading = table.read()
    if len(instance.jobs) < len(table.rows):
        return "dropped"
    has_warning = re.search(r"Row \d+ was read as a job", " ".join(reading.warnings))
    return "warned" if has_warning else "quiet"


def decorated_outcome(seed, times, decoration, as_workbook=False):
    """Return "same", "named" if a message names all that was misread, or else "silent"."""
    generator = Generator(seed, times)
    clean = generator.clean()
    table = generator.decorate(clean, decoration)
    added = {
        number
        for number, row in enumerate(table.rows, start=2)
        if any(row is added_row for added_row in table.added_rows)
    }
    # No message names row 0, so it stands for an error that is not tied to a row.
    try:
        instance, reading = table.read(as_workbook)
    except InstanceError as error:
        messages = error.problems
        misread = {min(added)} if added else {0}
    else:
        expected = clean.read().instance
        if (instance.jobs, instance.machines) == (expected.jobs, expected.machines):
            return "same"
        messages = reading.warnings
        misread = added ^ reading.table.left_out.keys() or {0}
    if decoration == "side list":
        return "named" if "beyond an empty column" in " ".join(messages) else "silent"
    lists = re.findall(r"\b[Rr]ow (\d+(?:(?:, | and )\d+)*)", " ".join(messages))
    named = {int(number) for numbers in lists for number in re.findall(r"\d+", numbers)}
    return "named" if misread <= named else "silent"
