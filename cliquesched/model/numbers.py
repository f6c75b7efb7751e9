"""This module reads and writes numbers exactly.

A number is an `int` or a `Fraction`. Decimals mean what they say, so 0.1 is read as 1/10 rather
than as the nearest float, and is written back as 0.1.

The messages of the errors raised here are clauses, to which the caller adds the number's location.
"""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral

from cliquesched.model import limits
from cliquesched.model.wording import quoted

Number = int | Fraction

# This is the largest number that an instance may contain.
MAX_NUMBER = 10**limits.MAX_NUMBER_DIGITS

# These limits apply even to results. `Fraction` would compute every digit of 1e999999999.
_MAX_EXPONENT = 200
_MAX_NUMERAL_LENGTH = 80

# `format_number` writes a number exactly if this many decimal places suffice.
_MAX_EXACT_PLACES_SHOWN = 6

_NUMERAL = re.compile(
    r"""
    [+-]?
    (?:
        (?: \d+\.?\d* | \.\d+ ) (?: [eE] (?P<exponent> [+-]?\d+ ) )?  # a decimal, such as 1.5e3
        | \d+ / 0*[1-9]\d*                                            # a fraction, such as 1/3
    )
    """,
    re.ASCII | re.VERBOSE,
)
_TOO_LARGE = f"the number is above the limit of 1e{limits.MAX_NUMBER_DIGITS}"
_TOO_MANY_PLACES = f"the number has more than {limits.MAX_DECIMAL_PLACES} decimal places"

_JSON_TYPE_NAMES = {
    dict: "an object",
    list: "a list",
    tuple: "a list",
    str: "text",
    int: "a number",
    float: "a number",
}


def simplify(value: Number) -> Number:
    """Return the value as an `int` if it is an integer, and unchanged otherwise."""
    return value.numerator if value.denominator == 1 else value


def ceil_div(numerator: int, denominator: int) -> int:
    """Return ⌈numerator / denominator⌉ without using floating point."""
    return -(-numerator // denominator)


def to_number(value: object) -> Number:
    """Read a number of an instance, such as a processing time, from a number or from text.

    Raises:
        ValueError: The value is not a number, is negative, or is outside the limits.
    """
    if type(value) is int and 0 <= value <= MAX_NUMBER:  # The most common case must be fast.
        return value
    number = to_signed_number(value)
    if abs(number) > MAX_NUMBER:
        raise ValueError(_TOO_LARGE)
    if number.denominator > 10**limits.MAX_DECIMAL_PLACES:
        raise ValueError(_TOO_MANY_PLACES)
    if number < 0:
        raise ValueError(f"{exact_text(number)} is negative; it must be at least 0")
    return number


def to_signed_number(value: object) -> Number:
    """Read a number of a result, which may be negative, larger or more precise than an instance's.

    Raises:
        ValueError: The value is not a number, or is far outside the limits.
    """
    number = simplify(_convert_exactly(value))
    if abs(number) > 10**_MAX_EXPONENT:
        raise ValueError(_TOO_LARGE)
    return number


def _convert_exactly(value: object) -> Number:
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if not isinstance(value, str | float | Decimal):
        raise ValueError(f"a number is needed, not {describe_json_type(value)}")
    return _parse_numeral(str(value).strip())


def _parse_numeral(text: str) -> Number:
    if len(text) > _MAX_NUMERAL_LENGTH:
        raise ValueError(f"{quoted(text)} is too long for a number")
    if text.isascii() and text.isdigit():
        return int(text)
    numeral = _NUMERAL.fullmatch(text)
    if not numeral:
        expected = "finite number" if "inf" in text.lower() else "number"
        raise ValueError(f"{quoted(text)} is not a {expected}")
    exponent = int(numeral["exponent"] or 0)
    if exponent > _MAX_EXPONENT:
        raise ValueError(_TOO_LARGE)
    if exponent < -_MAX_EXPONENT:
        raise ValueError(_TOO_MANY_PLACES)
    return Fraction(text)


def describe_json_type(value: object) -> str:
    """Name a value's type in JSON's terms, such as "a list" or "null", for an error message."""
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    return _JSON_TYPE_NAMES.get(type(value), f"a {type(value).__name__}")


def exact_text(value: Number) -> str:
    """Write a number exactly: as `3` or `2.5` if it has a finite decimal form, or else as `1/3`."""
    if value.denominator == 1:
        return str(value.numerator)
    # A denominator 2^a · 5^b needs max(a, b) decimal places, which is less than its bit length.
    places = value.denominator.bit_length()
    shifted = abs(value) * 10**places
    if shifted.denominator != 1:
        return str(value)
    digits = str(shifted.numerator).rjust(places + 1, "0")
    sign = "-" if value < 0 else ""
    integer_part = digits[:-places]
    decimals = digits[-places:].rstrip("0")
    return f"{sign}{integer_part}.{decimals}"


def format_number(value: Number) -> str:
    """Write a number for a reader: exactly if that is short, or else rounded and marked with ≈.

    A rounded number has at least three decimal places and at least four significant digits.
    """
    if 10**_MAX_EXACT_PLACES_SHOWN % value.denominator == 0:
        return exact_text(value)
    places = 3
    while abs(value) * 10**places < 1000:
        places += 1
    rounded = int(abs(value) * 10**places + Fraction(1, 2))
    integer_part, decimals = divmod(rounded, 10**places)
    sign = "-" if value < 0 else ""
    return f"≈{sign}{integer_part}.{decimals:0{places}}"


def nearest_json(value: Number) -> int | float:
    """Return an integer as an `int`, and any other number as the nearest float."""
    return value.numerator if value.denominator == 1 else float(value)


def exact_json(value: Number) -> int | float | str:
    """Return a JSON number if it reads back as exactly this value, or else text such as `1/3`."""
    nearest = nearest_json(value)
    if type(nearest) is int or Fraction(repr(nearest)) == value:
        return nearest
    return exact_text(value)
