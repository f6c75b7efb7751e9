"""Files packed by gzip, bzip2 or xz, and ZIP archives: read in memory, and only up to a limit."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import PurePosixPath

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import natural_order, quoted

_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    NotImplementedError,
)
_BZIP2_START = re.compile(rb"BZh\d1AY&SY")
_XZ_MEMORY = 200_000_000


def is_packed(raw: bytes) -> bool:
    """Workbooks are too."""
    return raw.startswith(
        (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03", b"PK\x05", b"\xd0\xcf\x11\xe0")
    )


def unpacked(raw: bytes, file_name: str, most_bytes: int) -> tuple[bytes, str]:
    """The content and name of a packed file; any other file comes back as it is."""
    try:
        if raw.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(most_bytes + 1)
        elif _BZIP2_START.match(raw):
            content = bz2.BZ2File(io.BytesIO(raw)).read(most_bytes + 1)
        elif raw.startswith(b"\xfd7zXZ\0"):
            content = _unpacked_xz(raw, most_bytes + 1)
        else:
            return raw, file_name
    except _DAMAGE as error:
        raise InstanceError(f"The packed file is damaged ({quoted(error, 100)}).") from None
    if len(content) > most_bytes:
        raise InstanceError(f"Too many bytes in the unpacked file: the limit is {most_bytes:,}.")
    return content, re.sub(r"\.(gz|bz2|xz)$", "", file_name, flags=re.IGNORECASE)


def _unpacked_xz(raw: bytes, most_bytes: int) -> bytes:
    """Unlike lzma.open, this can refuse a file that asks for gigabytes of memory."""
    content = bytearray()
    while raw and len(content) < most_bytes:
        unpacker = lzma.LZMADecompressor(memlimit=_XZ_MEMORY)
        content += unpacker.decompress(raw, most_bytes - len(content))
        if not unpacker.eof and len(content) < most_bytes:
            raise EOFError("it is cut short")
        raw = unpacker.unused_data.lstrip(b"\0")
    return bytes(content)


def is_archive(raw: bytes) -> bool:
    """Whether this is a ZIP of files, and not a document that is stored as one."""
    if not raw.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return False
    # Each entry's header starts so; counting them is far quicker than listing them.
    limits.require_at_most(raw.count(b"PK\x01\x02"), limits.ARCHIVE_FILES, "files in the archive")
    try:
        return {"[Content_Types].xml", "mimetype"}.isdisjoint(
            zipfile.ZipFile(io.BytesIO(raw)).namelist()
        )
    except _DAMAGE:
        return False


def is_visible(path: PurePosixPath) -> bool:
    """Not what a system or an editor leaves beside people's files."""
    return not any(
        part[0] in ".~" or part in ("__MACOSX", "Thumbs.db", "desktop.ini") for part in path.parts
    )


def files_in(
    raw: bytes, prefix: str = "", encoding: str | None = None
) -> list[tuple[str, bytes | InstanceError]] | None:
    """A ZIP's files, and those of the ZIPs inside it, under one limit for all. None if it is no archive."""
    if not is_archive(raw):
        return None
    files, waiting, byte_count, file_count = [], [(raw, prefix, 0)], 0, 0
    for packed, folder, depth in waiting:
        archive = zipfile.ZipFile(io.BytesIO(packed))
        byte_count += sum(entry.file_size for entry in archive.infolist())
        file_count += len(archive.infolist())
        limits.require_at_most(byte_count, limits.FILE_BYTES, "bytes in the unpacked archive")
        limits.require_at_most(file_count, limits.ARCHIVE_FILES, "files in the archive")
        for entry in archive.infolist():
            name = _name_of(entry, encoding)
            if not name.endswith("/") and is_visible(PurePosixPath(name.replace("../", ""))):
                content = _content(archive, entry)
                if isinstance(content, bytes) and depth < 2 and is_archive(content):
                    waiting.append((content, f"{folder}{name}/", depth + 1))
                else:
                    files.append((folder + name, content))
    return sorted(files, key=lambda file: natural_order(file[0]))


def _name_of(entry: zipfile.ZipInfo, encoding: str | None) -> str:
    """Some tools write UTF-8 or a code page without saying so, and Windows may write backslashes."""
    for codec in () if entry.flag_bits & 0x800 else ("utf-8", encoding or "cp437"):
        with suppress(UnicodeError, LookupError):
            return entry.filename.encode("cp437").decode(codec).replace("\\", "/")
    return entry.filename.replace("\\", "/")


def _content(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes | InstanceError:
    if entry.flag_bits & 1:
        return InstanceError("The file is protected by a password.")
    if entry.compress_type not in (
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    ):  # Others unpack without a bound.
        return InstanceError("The file is packed by an unusual method. Pack it as an ordinary ZIP.")
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except _DAMAGE as error:
        return InstanceError(f"The file is damaged in the archive ({quoted(error, 100)}).")
