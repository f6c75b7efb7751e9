"""This module turns on the debug log, and words the message for an error in cliquesched itself.

Every module logs with the standard `logging` module, under its own name and at the level DEBUG.
Nothing is written unless `--debug` is given, `CLIQUESCHED_DEBUG=1` is set, or a program configures
the logger "cliquesched" itself.
"""

import logging
import os
import sys

ENVIRONMENT_VARIABLE = "CLIQUESCHED_DEBUG"
_LOG_FORMAT = "%(asctime)s.%(msecs)03d [%(process)d] %(name)s: %(message)s"


class _StandardErrorHandler(logging.Handler):
    """This handler looks up `sys.stderr` for each record, since notebooks and tests replace it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            print(self.format(record), file=sys.stderr, flush=True)
        except (OSError, ValueError):
            self.handleError(record)


_HANDLER = _StandardErrorHandler()
_HANDLER.setFormatter(logging.Formatter(_LOG_FORMAT, "%H:%M:%S"))


def is_debugging() -> bool:
    """Return whether the environment asks for the debug log."""
    return os.environ.get(ENVIRONMENT_VARIABLE, "").lower() not in ("", "0", "false", "no")


def enable_debugging() -> None:
    """Log to standard error, in this process and in every process that it starts."""
    os.environ[ENVIRONMENT_VARIABLE] = "1"
    logger = logging.getLogger("cliquesched")
    logger.setLevel(logging.DEBUG)
    logger.addHandler(_HANDLER)


def describe_internal_error(error: BaseException) -> str:
    """Return a message which makes clear that `error` is a bug, and says how to find its cause."""
    message = (
        "An internal error occurred in cliquesched, and your input is probably not to blame. "
        f"{type(error).__name__}: {str(error).rstrip('.')}."
    )
    if not is_debugging():
        message += (
            f" To see the traceback, run cliquesched --debug or set {ENVIRONMENT_VARIABLE}=1."
        )
    return message
