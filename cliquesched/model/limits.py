"""The sizes past which input is refused. docs/limits.md lists them for users."""

from cliquesched.model.errors import InstanceError

FILE_BYTES = 100_000_000
UNPACKED_BYTES = 50_000_000
WORKBOOK_CELLS = 4_000_000
SHEETS = 500
ARCHIVE_FILES = 20_000
JOBS = 2_000_000
MACHINES = 10_000
MATRIX_CELLS = 10_000_000
FORMULA_BYTES = 1_000_000
FORMULA_VARIABLES = 5_000
NESTING = 32
NAME_LENGTH = 200
NUMBER_DIGITS = 18
DECIMAL_PLACES = 30
# Exact times share one denominator; this bounds its bits times the number of times.
EXACT_BITS = 2_000_000_000
PROBLEMS_LISTED = 20
# What reading a small file may take, and what a larger one may take more. Rows of one digit need the most.
SMALL_FILE_BYTES = 250_000
READING_SECONDS, READING_SECONDS_A_MEGABYTE = 2, 12
READING_BYTES, READING_BYTES_A_BYTE = 600_000_000, 400


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InstanceError(f"Too many {what}: {count:,}, and the limit is {limit:,}.")
