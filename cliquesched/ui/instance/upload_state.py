"""An upload with the user's corrections. While it waits to be accepted, the address leads back to it."""

import json
import secrets
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import streamlit as st

from cliquesched.formats.table.options import ReadOptions
from cliquesched.model.errors import InstanceError
from cliquesched.service import kept_files
from cliquesched.service.capped import capped
from cliquesched.service.uploads import Attempt, attempt_reading
from cliquesched.ui import address, state


@dataclass
class Upload:
    raw: bytes
    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    # Tells this upload's widgets from those of the one before.
    serial: str = field(default_factory=lambda: secrets.token_hex(4))
    attempt: Attempt = field(default_factory=Attempt)
    # The part of the table that the preview holds starts at this row, counted from 0; None for the first fault.
    first_row: int | None = None
    kept_as: str | None = None

    def read(self, **changes: Any) -> None:
        self.options, self.kept_as = replace(self.options, **changes), None
        try:
            self.attempt = capped(attempt_reading, self.raw, self.name, self.options)
        except InstanceError as error:
            self.attempt = Attempt(fault=error)
        state.await_upload(self.attempt.instance != state.current())

    def use_if_clean(self) -> None:
        reading, instance, _ = self.attempt
        if instance and reading and not reading.warnings:
            state.replace(instance)

    def keep(self) -> str | None:
        options = asdict(self.options) | {
            name: list(getattr(self.options, name).items()) for name in ("roles", "cells")
        }
        about = {"name": self.name, "options": options}
        self.kept_as = self.kept_as or kept_files.keep(
            json.dumps(about | {"file": kept_files.keep(self.raw)}).encode()
        )
        return self.kept_as

    @classmethod
    def kept(cls, name: str) -> "Upload":
        about = json.loads(kept_files.fetch(name))
        cells = {tuple(cell): str(text) for cell, text in about["options"]["cells"]}
        options = ReadOptions(
            **about["options"] | {"roles": dict(about["options"]["roles"]), "cells": cells}
        )
        return cls(kept_files.fetch(about["file"]), str(about["name"]), options)


def current_upload() -> Upload | None:
    return st.session_state.get("upload")


def waiting_upload() -> Upload | None:
    """One that has not become the current instance."""
    return current_upload() if state.upload_waits() else None


def follow_address() -> None:
    if name := address.linked("upload"):
        with suppress(
            ValueError, LookupError, TypeError
        ):  # An address can name any kept file, or none.
            upload = st.session_state["upload"] = Upload.kept(name)
            upload.read()
    waiting = waiting_upload()
    address.write("upload", waiting.keep() if waiting and waiting.attempt.reading else None)
