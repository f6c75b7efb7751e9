"""This module holds the sizes above which input is refused.

The limits keep a damaged or enormous file from exhausting memory or time. docs/limits.md lists
them for users.
"""

from cliquesched.model.errors import InstanceError

# These limits apply to files. The first also applies to the unpacked content of an archive.
MAX_FILE_BYTES = 100_000_000
MAX_ARCHIVE_FILES = 20_000

# These limits apply to spreadsheet workbooks.
MAX_UNPACKED_BYTES = 50_000_000
MAX_WORKBOOK_CELLS = 4_000_000
MAX_SHEETS = 500

# These limits apply to instances.
MAX_JOBS = 2_000_000
MAX_MACHINES = 10_000
# This limits jobs × machines wherever the whole matrix has to be stored.
MAX_MATRIX_CELLS = 10_000_000
# This limits how deeply lists and objects may be nested in an instance's `meta`.
MAX_NESTING_DEPTH = 32
MAX_NAME_LENGTH = 200

# These limits apply to Boolean formulas.
MAX_FORMULA_BYTES = 1_000_000
MAX_FORMULA_VARIABLES = 5_000

# A number may be as large as 10**MAX_NUMBER_DIGITS, and its denominator as 10**MAX_DECIMAL_PLACES.
MAX_NUMBER_DIGITS = 18
MAX_DECIMAL_PLACES = 30
# All processing times are brought to one denominator. This limits the number of its bits
# multiplied by the number of times.
MAX_EXACT_BITS = 2_000_000_000

# An error lists at most this many problems.
MAX_PROBLEMS_LISTED = 20

# Reading a file of up to SMALL_FILE_BYTES may take READING_SECONDS of processor time and
# READING_BYTES of memory. A larger file is allowed more in proportion to its further size. Files
# whose rows have a single digit need the most.
SMALL_FILE_BYTES = 250_000
READING_SECONDS = 2
READING_SECONDS_PER_MEGABYTE = 12
READING_BYTES = 600_000_000
READING_BYTES_PER_BYTE = 400


def require_at_most(count: int, limit: int, what: str) -> None:
    """Raise an `InstanceError` if `count` exceeds `limit`. `what` is the plural of what counts."""
    if count > limit:
        raise InstanceError(f"Too many {what}: {count:,}, and the limit is {limit:,}.")
