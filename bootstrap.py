"""Set up .venv with nothing but Python, then start the app or run the tests.

python3 bootstrap.py [ARGUMENTS]         cliquesched with these arguments; with none, the app
python3 bootstrap.py test [ARGUMENTS]    pytest with these arguments
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

# First, because an older Python fails on the annotations below.
if sys.version_info[:2] < (3, 11):  # noqa: UP036
    sys.exit("cliquesched needs Python 3.11 or later.")

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
INTERRUPTED = 130


def link_by_relative_path() -> None:
    """An editable install writes this folder's path in UTF-8, and Python 3.11 reads it in the local code page.

    In a folder such as "Łukasz", Python then cannot start. The relative path is plain ASCII.
    """
    for pattern in ("Lib/site-packages", "lib/*/site-packages"):
        for link in ENVIRONMENT.glob(f"{pattern}/*cliquesched*.pth"):
            link.write_text(os.path.relpath(ROOT, link.parent) + "\n", encoding="ascii")


def install(extra: str) -> None:
    """Install once, and again when the dependencies change or the folder moves."""
    link_by_relative_path()
    stamp = ENVIRONMENT / f"installed-{extra or 'app'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up .venv; the first time takes a minute or two.", file=sys.stderr)
    if not PYTHON.exists() or subprocess.call(
        [PYTHON, "-m", "pip", "--version"], stdout=subprocess.DEVNULL
    ):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call(
        [*pip, "--editable", f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr
    ):
        sys.exit("The dependencies could not be installed; pip's message is above.")
    link_by_relative_path()
    stamp.write_text(wanted)


def run_to_its_end(command: list[str], folder: Path | None = None) -> int:
    """Ctrl-C reaches the child too, which may still want to print its best schedule."""
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, cwd=folder)


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("test")
        return run_to_its_end(
            [str(PYTHON), "-m", "pytest", "--numprocesses=2", "--dist=worksteal", *arguments[1:]],
            ROOT,
        )
    install("")
    command = [str(PYTHON), "-m", "cliquesched", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # Signals then reach the app itself.
    return run_to_its_end(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
