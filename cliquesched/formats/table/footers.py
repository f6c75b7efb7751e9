"""Find the footers of a table: page numbers, dates, copyright lines and notes.

Each of the last rows is compared with the jobs above it, and gets points for each way in which it
differs. No single sign that a real job may show is enough to leave a row out.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cliquesched.formats.table.numbers import CANNOT_RUN, MISSING
from cliquesched.formats.table.reading import BY_USER
from cliquesched.formats.table.row_facts import (
    BLANKS,
    MAX_COLUMNS_COMPARED,
    Finding,
    Floats,
    RowFacts,
    UsualJob,
)
from cliquesched.formats.table.vocabulary import words_of
from cliquesched.model.wording import quoted

# Only this many of the last rows are examined.
MAX_FOOTER_ROWS = 20
# More rows with times than this, after a blank line, are a further group of jobs.
MAX_ROWS_SET_OFF = 3
# Besides its number, a footer has a label and perhaps a remark.
MAX_FOOTER_CELLS = 2
# A row gets a warning with the first score. With the second and a decisive sign, it is left out.
POINTS_TO_WARN = 2.0
POINTS_TO_LEAVE_OUT = 3.5
# A job may have no clique. That says much only after this many jobs that all have one.
MIN_JOBS_TO_EXPECT_CLIQUE = 20
# Among fewer jobs, the last one is too often the shortest or the longest by chance.
MIN_JOBS_FOR_ODD_NUMBER = 5
# A year or a date stands out only if it is this many times the longest processing time.
MIN_RATIO_TO_TIMES = 10

_FIRST_PAGES = ("1", "2", "3")
_YEARS = range(1990, 2061)
# Spreadsheets count days from 1900, and these are the years from 2000 to 2060.
_DAY_SERIALS = range(36_526, 58_807)
_DAY = r"(0[1-9]|[12]\d|3[01])"
_MONTH = r"(0[1-9]|1[0-2])"
_YEAR = r"(19|20)\d\d"
# This matches 202603, 20260314 (perhaps with a time of day), 14032026 and 03142026.
_DATE_AS_NUMBER = re.compile(
    rf"{_YEAR}{_MONTH}({_DAY}(\d{{4}}|\d{{6}})?)?|({_DAY}{_MONTH}|{_MONTH}{_DAY}){_YEAR}"
)
# This matches 2026-03-14, 14.03.26, and words that are followed by a year.
_DATE_AS_TEXT = re.compile(
    r"\d{4}([-/.])\d\d?\1\d\d?\b|\d\d?([-/.]) ?\d\d?\2 ?\d\d(\d\d)?\b|.*[^\W\d].* (19|20)\d\d$"
)
# A page number looks just like a short job, so only its label can give it away.
_PAGE_WORDS = frozenset(
    words_of("page pages seite blatt página pág pagina strona strana stránka stran")
    + words_of("sida side sivu oldal sayfa bladzijde blad halaman trang")
    + words_of("σελίδα страница стр сторінка 页 页码 頁 ページ 페이지 صفحة עמוד")
)
_PAGE_FILLERS = frozenset(
    {"of", "von", "de", "sur", "di", "van", "z", "av", "af", "из", "no", "nr", "number"}
)
_COPYRIGHT = re.compile(r"©|^\(c\) |^copyright\b", re.IGNORECASE)


class _Sign(NamedTuple):
    """A way in which a row differs from the jobs, or with negative points resembles them."""

    points: float
    description: str
    # Signs that real jobs often show are not decisive, and together they give a warning at most.
    is_decisive: bool = False


def find_footers(rows: RowFacts) -> list[Finding]:
    """Return the longest run of last rows that all differ from the jobs above them."""
    if len(rows.table.columns) < 2:
        return []
    earliest = max(1, rows.count - MAX_FOOTER_ROWS)
    for start in range(earliest, rows.count):
        if not _may_begin_footer(rows, start):
            continue
        if findings := _Footer(rows, start).findings():
            return findings
    return []


def _may_begin_footer(rows: RowFacts, start: int) -> bool:
    """Return whether the rows from `start` on are few enough, or have no times."""
    timed = sum(_has_time(rows, position) for position in range(start, rows.count))
    return timed == 0 or timed <= min(MAX_ROWS_SET_OFF + 1, start - 1)


def _time_cells(rows: RowFacts, position: int) -> list[str]:
    return [rows.cells(column)[position] for column in rows.time_columns[:MAX_COLUMNS_COMPARED]]


def _has_time(rows: RowFacts, position: int) -> bool:
    return any(rows.to_float(cell) is not None for cell in _time_cells(rows, position))


def _is_page_label(label: str) -> bool:
    words = [word for word in words_of(label) if not word.isdigit() and word not in _PAGE_FILLERS]
    return len(words) == 1 and words[0] in _PAGE_WORDS


class _Footer:
    """The hypothesis that the rows from the position `start` on are not jobs."""

    def __init__(self, rows: RowFacts, start: int) -> None:
        self.rows = rows
        self.start = start
        self.jobs = UsualJob(rows, rows.sample(start))
        self.job_times = [
            rows.values(column)[:start] for column in rows.time_columns[:MAX_COLUMNS_COMPARED]
        ]
        self.longest_time = max((float(times.max()) for times in self.job_times), default=0.0)
        self.shortest_time = min((float(times.min()) for times in self.job_times), default=0.0)

    def findings(self) -> list[Finding]:
        """Return a finding for each row, or none at all if one of the rows looks like a job."""
        findings: list[Finding] = []
        for position in range(self.start, self.rows.count):
            signs = self._signs(position)
            if any(finding.is_strong for finding in findings):
                signs.append(_Sign(1.5, "stands below a footer"))
            points = sum(sign.points for sign in signs)
            if points < POINTS_TO_WARN:
                return []
            is_strong = points >= POINTS_TO_LEAVE_OUT and any(sign.is_decisive for sign in signs)
            findings.append(Finding(position, self._describe(position, signs), is_strong))
        # A footer is last, so a row is not surely one if a row below it may be a job.
        weak_positions = [finding.position for finding in findings if not finding.is_strong]
        last_weak = max(weak_positions, default=0)
        return [finding._replace(is_strong=finding.position > last_weak) for finding in findings]

    def _describe(self, position: int, signs: list[_Sign]) -> str:
        """Return the evidence against a row, which names its three clearest signs."""
        descriptions = [sign.description for sign in sorted(signs, reverse=True) if sign.points > 0]
        label = self.rows.label(position)
        subject = quoted(label) if label else "it"
        return f"{subject} seems to be a footer: it {'; it '.join(descriptions[:3])}"

    def _signs(self, position: int) -> list[_Sign]:
        signs = (
            self._signs_of_label(position)
            + self._signs_of_blanks(position)
            + self._signs_of_times(position)
        )
        if self._is_set_off(position):
            signs.append(_Sign(2, "is set off from the jobs", is_decisive=True))
        elif self._follows_total():
            signs.append(_Sign(1.5, "stands below a row that was left out"))
        filled_count = len(self.rows.other_columns) - len(self.rows.blank_columns(position))
        if self.rows.shares_clique(position):
            signs.append(_Sign(-1.5, "is in a clique with other jobs"))
        elif filled_count > MAX_FOOTER_CELLS:
            signs.append(_Sign(-1.5, "has as many details as a job"))
        return signs

    def _follows_total(self) -> bool:
        """Return whether the only row that was left out among the jobs ends them here."""
        rows = self.rows
        row_above = rows.numbers[self.start] - 1
        is_left_out = rows.table.left_out.get(row_above, BY_USER) != BY_USER
        return is_left_out and rows.section_starts == {0, self.start}

    def _is_set_off(self, position: int) -> bool:
        """Return whether a blank line separates the row from the jobs in a way that matters."""
        rows = self.rows
        if not any(self.start <= gap <= position for gap in rows.after_blank_row):
            return False
        if not _has_time(rows, position):
            return True
        # Where blank lines divide the jobs too, one more of them says nothing.
        jobs_are_divided = min(rows.after_blank_row) < self.start
        return not jobs_are_divided and rows.count - self.start <= MAX_ROWS_SET_OFF

    def _signs_of_label(self, position: int) -> list[_Sign]:
        rows = self.rows
        label = rows.label(position)
        if rows.is_named_in_series(position):
            return [_Sign(-2, "is named like the jobs")]
        signs = []
        if _is_page_label(label):
            signs.append(_Sign(3, "is labelled as a page number", is_decisive=True))
        elif _COPYRIGHT.search(label):
            signs.append(_Sign(2, "is a copyright line", is_decisive=True))
        if self.jobs.is_named_differently(position):
            points = 2 if label.endswith((":", "：")) else 1
            signs.append(_Sign(points, "is named unlike the jobs"))
        return signs

    def _signs_of_blanks(self, position: int) -> list[_Sign]:
        rows = self.rows
        signs = []
        has_enough_jobs = self.jobs.count >= UsualJob.MIN_JOBS
        missing = self.jobs.missing_columns(position) if has_enough_jobs else []
        for column in missing:
            if rows.cells(column)[position]:
                continue  # A dash is somebody's way to say "none", and so is not missing.
            is_optional = column.role in ("clique", "machines", "ignore")
            points = 1 if is_optional and self.jobs.count < MIN_JOBS_TO_EXPECT_CLIQUE else 2
            label = rows.table.label(column)
            signs.append(_Sign(points, f"has nothing in {label}, which every job fills"))

        clique_column = rows.clique_column
        if clique_column and clique_column not in missing:
            lacks_clique = rows.cliques[position] in BLANKS
            if lacks_clique and self.jobs.mostly_fills(clique_column):
                signs.append(_Sign(0.5, "has no clique"))

        cells = _time_cells(rows, position)
        fills_one_of_several = len(cells) > 1 and cells.count("") == len(cells) - 1
        if fills_one_of_several and has_enough_jobs and all(map(np.all, self.job_times)):
            signs.append(_Sign(1, "fills one column of times, where every job fills them all"))
        return signs

    def _signs_of_times(self, position: int) -> list[_Sign]:
        """Return the clearest sign that the row's times give, if there is any."""
        cells = [cell for cell in _time_cells(self.rows, position) if cell]
        if not cells:
            return self._signs_of_no_time(position)
        signs = []
        for cell in cells:
            if sign := self._sign_of_cell(position, cell, is_alone=len(cells) == 1):
                signs.append(sign)
        if signs:
            return [max(signs)]
        if self._holds_aggregate(position, np.sum):
            return [_Sign(1, "holds the sum of the times")]
        # A mean of whole numbers that is whole too looks like any other time.
        is_fraction = not all(cell.isdecimal() for cell in cells)
        if (is_fraction or len(cells) > 1) and self._holds_aggregate(position, np.mean):
            return [_Sign(1, "holds the mean of the times", is_decisive=True)]
        return []

    def _signs_of_no_time(self, position: int) -> list[_Sign]:
        rows = self.rows
        if rows.time_columns:
            columns = rows.time_columns
            points = 2.0
        else:
            # A joined sheet may have no times, so the row must lack everything but its name.
            columns = [column for column in rows.other_columns if column is not rows.name_column]
            points = 1.5
        if any(rows.cells(column)[position] for column in columns):
            return []
        return [_Sign(points, "has no time", is_decisive=True)]

    def _sign_of_cell(self, position: int, cell: str, is_alone: bool) -> _Sign | None:
        """Return the sign that one cell gives. `is_alone` says that it is the row's only time."""
        value = self.rows.to_float(cell)
        if value is None:
            if _DATE_AS_TEXT.match(cell[:60]):
                return _Sign(3.5, f"holds the date {quoted(cell)}", is_decisive=True)
            if cell.lower() in CANNOT_RUN | MISSING:
                return None
            return _Sign(1.5, "has text in place of a time")
        is_far_above = self.longest_time > 0 and value > MIN_RATIO_TO_TIMES * self.longest_time
        if cell.isdecimal() and is_far_above:
            if _DATE_AS_NUMBER.fullmatch(cell):
                return _Sign(3, f"holds {cell}, which looks like a date", is_decisive=True)
            if len(cell) < 6 and (int(cell) in _YEARS or int(cell) in _DAY_SERIALS):
                kind = "year" if int(cell) in _YEARS else "date"
                return _Sign(2.5, f"holds {cell}, which looks like a {kind}", is_decisive=True)
        if not is_alone:
            return None
        # Jobs often have such times, so they count for little unless the row lacks something too.
        has_enough_jobs = self.jobs.count >= MIN_JOBS_FOR_ODD_NUMBER
        points = 1 if has_enough_jobs and self.jobs.missing_columns(position) else 0.5
        if value == self.start:
            return _Sign(0.5, "holds the number of jobs")
        if cell in _FIRST_PAGES and value < self.shortest_time:
            return _Sign(points, f"holds {cell}, which looks like a page number")
        if is_far_above:
            return _Sign(points, "holds a number far above every time")
        return _Sign(0.5, "holds 1, which looks like a page number") if value == 1 else None

    def _holds_aggregate(self, position: int, aggregate: Callable[[Floats], float]) -> bool:
        """Return whether the row holds this aggregate of each column, and no job has that time."""
        for cell, times in zip(_time_cells(self.rows, position), self.job_times, strict=True):
            value = self.rows.to_float(cell)
            if value is None or not times.any() or value in times:
                return False
            if round(float(aggregate(times[times > 0])), 1) != round(value, 1):
                return False
        return True
