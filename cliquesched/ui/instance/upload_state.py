"""This module holds an uploaded file together with the user's corrections to how it is read.

An upload is *pending* until it has become the current instance, or the user has turned to another
instance. A pending upload is saved on the server and named in the address, so it survives a reload.
"""

import json
import logging
import secrets
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import streamlit as st

from cliquesched.formats.table.options import ReadOptions
from cliquesched.model.errors import InstanceError
from cliquesched.service import kept_files
from cliquesched.service.capped import run_capped
from cliquesched.service.uploads import Attempt, attempt_reading
from cliquesched.ui import address, state

logger = logging.getLogger(__name__)


@dataclass
class Upload:
    """An uploaded file or a pasted table.

    Attributes:
        content: The file's bytes.
        name: The file's name.
        options: The user's settings and corrections.
        serial: A random text that tells this upload's widgets and messages from an earlier one's.
        attempt: The outcome of the last reading.
        first_row: The index of the first row that the preview holds. If it is None, the preview
            holds the rows around the first invalid cell.
        kept_as: The name under which the upload is saved with its current options, if it is.
    """

    content: bytes
    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    serial: str = field(default_factory=lambda: secrets.token_hex(4))
    attempt: Attempt = field(default_factory=Attempt)
    first_row: int | None = None
    kept_as: str | None = None

    def read(self, **changed_options: Any) -> None:
        """Change these fields of the options, and read the file under limits on time and memory."""
        self.options = replace(self.options, **changed_options)
        self.kept_as = None
        try:
            self.attempt = run_capped(attempt_reading, self.content, self.name, self.options)
        except InstanceError as error:
            self.attempt = Attempt(error=error)
        state.set_upload_pending(self.attempt.instance != state.current_instance())

    def accept_if_certain(self) -> None:
        """Make the upload the current instance if it was read without any warning."""
        reading, instance, _ = self.attempt
        if instance and reading and not reading.warnings:
            state.replace_instance(instance)

    def save(self) -> str | None:
        """Save the upload on the server. Return the name for `load`, or None if that fails."""
        if self.kept_as:
            return self.kept_as
        file_name = kept_files.keep(self.content)
        if file_name is None:
            return None
        options = asdict(self.options)
        # The keys of these two are numbers and tuples, which a JSON object cannot have.
        options["roles"] = list(self.options.roles.items())
        options["cells"] = list(self.options.cells.items())
        record = {"name": self.name, "options": options, "file": file_name}
        self.kept_as = kept_files.keep(json.dumps(record).encode())
        return self.kept_as

    @classmethod
    def load(cls, kept_as: str) -> "Upload":
        """Return the upload that `save` has stored under this name. It is not yet read."""
        record = json.loads(kept_files.fetch(kept_as))
        options = record["options"]
        options["roles"] = dict(options["roles"])
        options["cells"] = {tuple(cell): str(text) for cell, text in options["cells"]}
        return cls(kept_files.fetch(record["file"]), str(record["name"]), ReadOptions(**options))


def current_upload() -> Upload | None:
    """Return the session's latest upload, whether or not it is pending."""
    return st.session_state.get("upload")


def pending_upload() -> Upload | None:
    return current_upload() if state.is_upload_pending() else None


def _restore_upload(kept_as: str) -> None:
    try:
        upload = Upload.load(kept_as)
        st.session_state["upload"] = upload
        upload.read()
    except (ValueError, LookupError, TypeError):
        # An address can name any file that the server keeps, or one that it no longer has.
        logger.debug("The address does not name a saved upload.", exc_info=True)


def sync_upload_with_address() -> None:
    """Restore the upload that the address names on the first visit, and name the pending one."""
    if kept_as := address.read_once("upload"):
        _restore_upload(kept_as)
    upload = pending_upload()
    if upload and upload.attempt.reading:
        address.write("upload", upload.save())
    else:
        address.write("upload", None)
