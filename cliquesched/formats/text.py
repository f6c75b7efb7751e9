"""Bytes to text: the one place that decides a file's encoding."""

import codecs

from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(raw: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with `\\n` line ends, and a warning if the encoding had to be assumed."""
    warnings: list[str] = []
    chosen = (
        next((name for mark, name in _MARKS if raw.startswith(mark)), None)
        or encoding
        or _unmarked_utf16(raw)
    )
    try:
        text = raw.decode(chosen or "utf-8")
    except LookupError:
        raise InstanceError(f"There is no text encoding called {quoted(encoding)}.") from None
    except ValueError as error:
        if chosen:
            raise InstanceError(f"The file is not valid {chosen} text: {error}.") from None
        text, warnings = _assume_windows_1252(raw, getattr(error, "start", 0))
    if "\0" in text or text.startswith("%PDF-"):
        raise InstanceError("This is not a text file. Use CSV, TSV, JSON, XLSX, ODS or XLS.")
    # Some DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), warnings


def _unmarked_utf16(raw: bytes) -> str | None:
    start = raw[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 4 <= len(start) or min(even, odd) * 8 > len(start):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _assume_windows_1252(raw: bytes, offset: int) -> tuple[str, list[str]]:
    advice = "name the encoding (such as cp1250, cp1251 or gbk), or save the file as UTF-8"
    # Other code pages form some valid UTF-8 by chance.
    signs = [sign for sign in raw.decode(errors="replace") if not sign.isascii()]
    if len(signs) > signs.count("\ufffd"):
        if 2 * signs.count("\ufffd") > len(signs) and signs.count("\ufffd") > 3:
            raise InstanceError(
                f"The file is not UTF-8, and does not name its code page: {advice}."
            )
        number = raw.count(b"\n", 0, offset) + 1
        raise InstanceError(
            f"line {number}: a byte here is not UTF-8, though other text in the file is; {advice}."
        )
    try:
        text = raw.decode("cp1252")
    except UnicodeDecodeError:
        raise InstanceError(f"The file is neither UTF-8 nor Windows-1252 text: {advice}.") from None
    line = text[text.rfind("\n", 0, offset) + 1 :][:200].splitlines()[0]
    return text, [
        f"The file is not UTF-8 and does not name its code page, so it was read as Windows-1252: "
        f"{quoted(line)}. If that looks wrong, {advice}."
    ]
