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

# This check comes first, because an older Python fails on the annotations below.
if sys.version_info[:2] < (3, 11):  # noqa: UP036
    sys.exit("cliquesched needs Python 3.11 or later.")

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXIT_INTERRUPTED = 130


def link_by_relative_path() -> None:
    """Make the editable install point to this folder by a relative path, which is plain ASCII.

    pip writes the absolute path in UTF-8, but Python 3.11 reads it in the local code page. In a
    folder such as "Łukasz", Python then cannot start.
    """
    for pattern in ("Lib/site-packages", "lib/*/site-packages"):
        for link in ENVIRONMENT.glob(f"{pattern}/*cliquesched*.pth"):
            link.write_text(os.path.relpath(ROOT, link.parent) + "\n", encoding="ascii")


def has_pip() -> bool:
    """Return whether the environment exists. An interrupted setup may have left it without pip."""
    command = [str(PYTHON), "-m", "pip", "--version"]
    return PYTHON.exists() and subprocess.call(command, stdout=subprocess.DEVNULL) == 0


def install(extra: str) -> None:
    """Install the project with an optional extra, unless it is installed and up to date."""
    link_by_relative_path()
    stamp = ENVIRONMENT / f"installed-{extra or 'app'}"
    # The fingerprint changes when the dependencies do, and when the folder is moved.
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint:
        return
    print("Setting up .venv; the first time takes a minute or two.", file=sys.stderr)
    if not has_pip():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    requirement = f".[{extra}]" if extra else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    status = subprocess.call([*pip, "--editable", requirement], cwd=ROOT, stdout=sys.stderr)
    if status != 0:
        sys.exit("The dependencies could not be installed; pip's message is above.")
    link_by_relative_path()
    stamp.write_text(fingerprint)


def run_to_its_end(command: list[str], folder: Path | None = None) -> int:
    """Run a command and wait for it even after Ctrl-C, since it may still print its
    best schedule.
    """
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, cwd=folder)


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("test")
        pytest = [str(PYTHON), "-m", "pytest", "--numprocesses=2", "--dist=worksteal"]
        return run_to_its_end([*pytest, *arguments[1:]], ROOT)
    install("")
    command = [str(PYTHON), "-m", "cliquesched", *arguments]
    if os.name != "nt":
        # Replacing this process lets signals reach the app itself.
        os.execv(PYTHON, command)
    return run_to_its_end(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(EXIT_INTERRUPTED)
