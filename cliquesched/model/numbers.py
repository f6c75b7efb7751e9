"""Exact numbers: 0.1 is 1/10, on the way in and on the way out."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral

from cliquesched.model import limits
from cliquesched.model.wording import quoted

Number = int | Fraction

LARGEST = 10**limits.NUMBER_DIGITS
_NUMERAL = re.compile(
    r"[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?|\d+/0*[1-9]\d*)", re.ASCII
)
_TOO_LARGE = f"the number is above the limit of 1e{limits.NUMBER_DIGITS}"
_TOO_FINE = f"the number has more than {limits.DECIMAL_PLACES} decimal places"


def simplest(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value


def to_number(value: object) -> Number:
    """Read a number of at least 0 exactly; the ValueError says what is wrong with anything else."""
    if type(value) is int and 0 <= value <= LARGEST:
        return value
    number = to_signed_number(value)
    if abs(number) > LARGEST:
        raise ValueError(_TOO_LARGE)
    if number.denominator > 10**limits.DECIMAL_PLACES:
        raise ValueError(_TOO_FINE)
    if number < 0:
        raise ValueError(f"{exact_text(number)} is negative; it must be at least 0")
    return number


def to_signed_number(value: object) -> Number:
    """For results, which may be larger or finer than any number of their instance."""
    number = simplest(_exact(value))
    if not -(10**200) <= number <= 10**200:
        raise ValueError(_TOO_LARGE)
    return number


def _exact(value: object) -> Number:
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if not isinstance(value, str | float | Decimal):
        raise ValueError(f"a number is needed, not {kind_of(value)}")
    text = str(value).strip()
    if len(text) > 80:
        raise ValueError(f"{quoted(text)} is too long for a number")
    if text.isascii() and text.isdigit():
        return int(text)
    numeral = _NUMERAL.fullmatch(text)
    if not numeral:
        raise ValueError(
            f"{quoted(text)} is not a {'finite ' if 'inf' in text.lower() else ''}number"
        )
    exponent = int(numeral["exponent"] or 0)
    if abs(exponent) > 200:  # Fraction would write out every digit.
        raise ValueError(_TOO_LARGE if exponent > 0 else _TOO_FINE)
    return Fraction(text)


def kind_of(value: object) -> str:
    """What a JSON value is, for error messages."""
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    kinds = {
        dict: "an object",
        list: "a list",
        tuple: "a list",
        str: "text",
        int: "a number",
        float: "a number",
    }
    return kinds.get(type(value), f"a {type(value).__name__}")


def exact_text(value: Number) -> str:
    """`3`, `2.5` or `1/3`: text that `to_number` reads back as the same number."""
    if value.denominator == 1:
        return str(value.numerator)
    places = value.denominator.bit_length()
    shifted = abs(value) * 10**places
    if shifted.denominator != 1:
        return str(value)
    digits = str(shifted.numerator).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def shown(value: Number) -> str:
    """A number for reading: exact where that is short, otherwise rounded and marked with ≈."""
    if 10**6 % value.denominator == 0:
        return exact_text(value)
    places = 3
    while abs(value) * 10**places < 1000:  # At least four digits that tell something.
        places += 1
    whole, decimals = divmod(int(abs(value) * 10**places + Fraction(1, 2)), 10**places)
    return f"≈{'-' if value < 0 else ''}{whole}.{decimals:0{places}}"


def nearest_json(value: Number) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)


def exact_json(value: Number) -> int | float | str:
    """A JSON number where one is exact, and text such as `1/3` where none is."""
    nearest = nearest_json(value)
    return (
        nearest if type(nearest) is int or Fraction(repr(nearest)) == value else exact_text(value)
    )
