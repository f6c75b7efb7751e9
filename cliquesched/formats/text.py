"""This module turns bytes into text. It is the only place that decides a file's encoding.

A byte-order mark decides first, and then the encoding that the user names. Without either, UTF-16
is recognised by its zero bytes, and anything else is read as UTF-8. If that fails, Windows-1252 is
assumed with a warning.
"""

import codecs

from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# UTF-16 without a mark is looked for in this many bytes at the start.
_SAMPLE_BYTES = 2000
_REPLACEMENT_CHARACTER = "\ufffd"
# Some DOS tools end a file with Ctrl-Z.
_END_OF_FILE = "\x1a"
_ADVICE = "name the encoding (such as cp1250, cp1251 or gbk), or save the file as UTF-8"


def decode(raw: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    r"""Return the text, with `\n` as its line end, and a warning if the encoding was assumed.

    Raises:
        InstanceError: The bytes are not text, or `encoding` is unknown or does not fit them.
    """
    warnings: list[str] = []
    known_encoding = _find_marked_encoding(raw) or encoding or _detect_utf16(raw)
    try:
        text = raw.decode(known_encoding or "utf-8")
    except LookupError:
        raise InstanceError(f"There is no text encoding called {quoted(encoding)}.") from None
    except ValueError as error:
        if known_encoding:
            raise InstanceError(f"The file is not valid {known_encoding} text: {error}.") from None
        error_offset = getattr(error, "start", 0)
        _refuse_partial_utf8(raw, error_offset)
        text, warnings = _decode_windows_1252(raw, error_offset)
    if "\0" in text or text.startswith("%PDF-"):
        raise InstanceError("This is not a text file. Use CSV, TSV, JSON, XLSX, ODS or XLS.")
    text = text.lstrip("\ufeff").rstrip(_END_OF_FILE)
    return text.replace("\r\n", "\n").replace("\r", "\n"), warnings


def _find_marked_encoding(raw: bytes) -> str | None:
    """Return the encoding that the file's byte-order mark names, or None if it has no mark."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return encoding
    return None


def _detect_utf16(raw: bytes) -> str | None:
    """Return the variant of UTF-16 that the bytes seem to be in, or None.

    In UTF-16, an ASCII character has one zero byte, which is always on the same side.
    """
    sample = raw[:_SAMPLE_BYTES]
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    has_few_zeros = 4 * max(even_zeros, odd_zeros) <= len(sample)
    has_zeros_on_both_sides = 8 * min(even_zeros, odd_zeros) > len(sample)
    if has_few_zeros or has_zeros_on_both_sides:
        return None
    return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"


def _refuse_partial_utf8(raw: bytes, error_offset: int) -> None:
    """Raise an `InstanceError` if any of the text beyond ASCII is valid UTF-8.

    Windows-1252 would garble that text. `error_offset` is the index of the first invalid byte.
    """
    non_ascii = [character for character in raw.decode(errors="replace") if not character.isascii()]
    invalid_count = non_ascii.count(_REPLACEMENT_CHARACTER)
    if invalid_count == len(non_ascii):
        return
    # If most of it is invalid, this is another code page that forms some UTF-8 by chance.
    if 2 * invalid_count > len(non_ascii) and invalid_count > 3:
        raise InstanceError(f"The file is not UTF-8, and does not name its code page: {_ADVICE}.")
    line_number = raw.count(b"\n", 0, error_offset) + 1
    raise InstanceError(
        f"line {line_number}: a byte here is not UTF-8, though other text in the file is; "
        f"{_ADVICE}."
    )


def _decode_windows_1252(raw: bytes, error_offset: int) -> tuple[str, list[str]]:
    """Return the text, and a warning that quotes the line with the byte at `error_offset`."""
    try:
        text = raw.decode("cp1252")
    except UnicodeDecodeError:
        raise InstanceError(
            f"The file is neither UTF-8 nor Windows-1252 text: {_ADVICE}."
        ) from None
    line_start = text.rfind("\n", 0, error_offset) + 1
    line = text[line_start : line_start + 200].splitlines()[0]
    warning = (
        "The file is not UTF-8 and does not name its code page, so it was read as Windows-1252: "
        f"{quoted(line)}. If that looks wrong, {_ADVICE}."
    )
    return text, [warning]
