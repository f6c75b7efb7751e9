"""This module keeps work that is too large for an address on the server's disk.

The address then holds only the file's name, and a reload or a restart finds the work again. The
name is a hash of the content under a secret key, so nobody can reach a file without its address.
"""

import hashlib
import logging
import os
import re
import secrets
import time
from contextlib import suppress
from pathlib import Path

from cliquesched.model.errors import InstanceError

logger = logging.getLogger(__name__)

# Beyond these limits, the files that were used least recently are deleted.
MAX_BYTES = 500_000_000
MAX_FILES = 2_000
KEPT_DAYS = 30
# In an address, this prefix and a file's name stand for a text that is too long for it.
TEXT_PREFIX = "kept:"

_HASH_KEY = secrets.token_bytes(32)
_SECONDS_PER_DAY = 24 * 60 * 60


def _folder() -> Path:
    if chosen := os.environ.get("CLIQUESCHED_CACHE"):
        return Path(chosen) / "kept"
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(user_cache or Path.home() / ".cache") / "cliquesched" / "kept"


def keep(content: bytes) -> str | None:
    """Store `content` and return the name to fetch it by, or None if it cannot be written."""
    name = hashlib.blake2b(content, key=_HASH_KEY, digest_size=16).hexdigest()
    folder = _folder()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Renaming is atomic, so that no other session can read half a file.
        unfinished = folder / secrets.token_hex(8)
        unfinished.write_bytes(content)
        unfinished.replace(folder / name)
    except OSError as error:
        logger.debug("Nothing can be kept in %s: %s", folder, error)
        return None
    # Another session may be deleting the same files.
    with suppress(OSError):
        _delete_old_files()
    return name


def fetch(name: str) -> bytes:
    """Return the content that was kept under `name`, or raise `InstanceError` if there is none."""
    # The name comes from an address, and must not be able to lead out of the folder.
    if re.fullmatch("[0-9a-f]{32}", name):
        path = _folder() / name
        with suppress(OSError):
            # The time of the last change records when the file was last used.
            os.utime(path)
            return path.read_bytes()
    raise InstanceError(
        "This address points to work that this server does not have. Upload the instance's file."
    )


def resolve_text(parameter: str) -> str:
    """Return the kept text that a parameter of an address points to, or else the
    parameter itself.
    """
    if parameter.startswith(TEXT_PREFIX):
        with suppress(InstanceError):
            return fetch(parameter.removeprefix(TEXT_PREFIX)).decode(errors="replace")
    return parameter


def _delete_old_files() -> None:
    """Delete the files beyond the limits. The most recent one always stays."""
    files = [(path.stat(), path) for path in _folder().iterdir()]
    files.sort(key=lambda file: file[0].st_mtime, reverse=True)
    oldest_time = time.time() - KEPT_DAYS * _SECONDS_PER_DAY
    total_bytes = 0
    for newer_count, (status, path) in enumerate(files):
        total_bytes += status.st_size
        is_beyond_limits = (
            total_bytes > MAX_BYTES or newer_count >= MAX_FILES or status.st_mtime < oldest_time
        )
        if newer_count > 0 and is_beyond_limits:
            path.unlink()
