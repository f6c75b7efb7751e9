"""This module decompresses gzip, bzip2 and xz files, and reads the files of ZIP archives.

Everything happens in memory. A small file can decompress to gigabytes, so every function stops at
a limit. The format is recognised by the first bytes, and never by the file's name.
"""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections import deque
from contextlib import suppress
from pathlib import PurePosixPath

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import natural_sort_key, quoted

# The standard library raises any of these for a damaged file.
_DECOMPRESSION_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    NotImplementedError,
)
# These begin gzip, bzip2, xz, a ZIP with files, an empty ZIP, and an old Office document.
_PACKED_STARTS = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03", b"PK\x05", b"\xd0\xcf\x11\xe0")
_GZIP_START = b"\x1f\x8b"
_BZIP2_START = re.compile(rb"BZh\d1AY&SY")
_XZ_START = b"\xfd7zXZ\0"
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP_DIRECTORY_ENTRY = b"PK\x01\x02"
# These are bits of a ZIP entry's flags.
_ENCRYPTED_FLAG = 0x1
_UTF8_NAME_FLAG = 0x800
# With any other method, `zipfile` decompresses without a bound on memory.
_SAFE_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
# Office and OpenDocument files are ZIP archives that have one of these entries.
_DOCUMENT_ENTRIES = frozenset({"[Content_Types].xml", "mimetype"})
_SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")
_MAX_XZ_MEMORY_BYTES = 200_000_000
# An archive that lies deeper than this inside the outermost one is treated as an ordinary file.
_MAX_ARCHIVE_DEPTH = 2


def is_packed(raw: bytes) -> bool:
    """Return whether the file begins like a compressed file, a ZIP archive or a workbook."""
    return raw.startswith(_PACKED_STARTS)


def decompress(raw: bytes, file_name: str, max_bytes: int) -> tuple[bytes, str]:
    """Return the content of a gzip, bzip2 or xz file, and its name without that suffix.

    Any other file is returned as it is.

    Raises:
        InstanceError: The file is damaged, or decompresses to more than `max_bytes`.
    """
    try:
        if raw.startswith(_GZIP_START):
            content = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(max_bytes + 1)
        elif _BZIP2_START.match(raw):
            content = bz2.BZ2File(io.BytesIO(raw)).read(max_bytes + 1)
        elif raw.startswith(_XZ_START):
            content = _decompress_xz(raw, max_bytes + 1)
        else:
            return raw, file_name
    except _DECOMPRESSION_ERRORS as error:
        raise InstanceError(f"The packed file is damaged ({quoted(error, 100)}).") from None
    if len(content) > max_bytes:
        raise InstanceError(f"Too many bytes in the unpacked file: the limit is {max_bytes:,}.")
    return content, re.sub(r"\.(gz|bz2|xz)$", "", file_name, flags=re.IGNORECASE)


def _decompress_xz(raw: bytes, max_bytes: int) -> bytes:
    """Return the first `max_bytes` bytes of an xz file's content.

    Unlike `lzma.open`, this can refuse a file that asks for gigabytes of memory.
    """
    content = bytearray()
    # A file may consist of several streams, with zeros between them.
    while raw and len(content) < max_bytes:
        decompressor = lzma.LZMADecompressor(memlimit=_MAX_XZ_MEMORY_BYTES)
        content += decompressor.decompress(raw, max_bytes - len(content))
        if not decompressor.eof and len(content) < max_bytes:
            raise EOFError("it is cut short")
        raw = decompressor.unused_data.lstrip(b"\0")
    return bytes(content)


def _is_archive(raw: bytes) -> bool:
    """Return whether this is a ZIP of files, and not a document that is stored as one."""
    if not raw.startswith(_ZIP_STARTS):
        return False
    # Counting the entries' signatures is far quicker than listing the entries.
    entry_count = raw.count(_ZIP_DIRECTORY_ENTRY)
    limits.require_at_most(entry_count, limits.MAX_ARCHIVE_FILES, "files in the archive")
    try:
        names = zipfile.ZipFile(io.BytesIO(raw)).namelist()
    except _DECOMPRESSION_ERRORS:
        return False
    return _DOCUMENT_ENTRIES.isdisjoint(names)


def is_visible(path: PurePosixPath) -> bool:
    """Return whether the path is a user's file, rather than a hidden, lock or system file."""
    return not any(part[0] in ".~" or part in _SYSTEM_FILES for part in path.parts)


def read_archive(
    raw: bytes, prefix: str = "", encoding: str | None = None
) -> list[tuple[str, bytes | InstanceError]] | None:
    """Return the visible files of a ZIP archive, or None if `raw` is not an archive.

    An archive inside the archive is treated as a folder.

    Args:
        raw: The archive.
        prefix: The text to put before every path.
        encoding: The code page of names that are not UTF-8.

    Returns:
        Pairs of a path and the file's content, in the natural order of the paths. A file that
        cannot be read has the error that says why in place of its content.

    Raises:
        InstanceError: All archives together have too many files or bytes.
    """
    if not _is_archive(raw):
        return None
    files = []
    byte_count = 0
    file_count = 0
    queue = deque([(raw, prefix, 0)])
    while queue:
        archive_bytes, folder, depth = queue.popleft()
        archive = zipfile.ZipFile(io.BytesIO(archive_bytes))
        entries = archive.infolist()
        byte_count += sum(entry.file_size for entry in entries)
        file_count += len(entries)
        limits.require_at_most(byte_count, limits.MAX_FILE_BYTES, "bytes in the unpacked archive")
        limits.require_at_most(file_count, limits.MAX_ARCHIVE_FILES, "files in the archive")
        for entry in entries:
            name = _decode_entry_name(entry, encoding).replace("\\", "/")
            is_folder = name.endswith("/")
            if is_folder or not is_visible(PurePosixPath(name.replace("../", ""))):
                continue
            content = _read_entry(archive, entry)
            if isinstance(content, bytes) and depth < _MAX_ARCHIVE_DEPTH and _is_archive(content):
                queue.append((content, f"{folder}{name}/", depth + 1))
            else:
                files.append((folder + name, content))
    return sorted(files, key=lambda file: natural_sort_key(file[0]))


def _decode_entry_name(entry: zipfile.ZipInfo, encoding: str | None) -> str:
    """Return the entry's name, which some tools write in UTF-8 or a code page without saying so."""
    if entry.flag_bits & _UTF8_NAME_FLAG:
        return entry.filename
    for codec in ("utf-8", encoding or "cp437"):
        with suppress(UnicodeError, LookupError):
            # `zipfile` has decoded the name as cp437, so encoding it gives back the stored bytes.
            return entry.filename.encode("cp437").decode(codec)
    return entry.filename


def _read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes | InstanceError:
    """Return the entry's content, or the error that says why it cannot be read."""
    if entry.flag_bits & _ENCRYPTED_FLAG:
        return InstanceError("The file is protected by a password.")
    if entry.compress_type not in _SAFE_ZIP_METHODS:
        return InstanceError("The file is packed by an unusual method. Pack it as an ordinary ZIP.")
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except _DECOMPRESSION_ERRORS as error:
        return InstanceError(f"The file is damaged in the archive ({quoted(error, 100)}).")
