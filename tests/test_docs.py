"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from urllib.parse import parse_qsl

import pytest

from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.cli import COMMANDS
from cliquesched.formats.files import read_instance
from cliquesched.instances.samples import app_folder
from tests.ui.test_pages import open_page, texts

PAGES = {
    path.name: path
    for path in [app_folder() / "README.md", *sorted((app_folder() / "docs").glob("*.md"))]
}
TEXT = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
APP_LINKS = sorted(
    {
        link
        for text in TEXT.values()
        for link in re.findall(r"\(http://127\.0\.0\.1:8501/([^)]*)\)", text)
    }
)


def code_blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", TEXT[name], re.DOTALL)


@pytest.mark.parametrize(
    "name", [name for name in PAGES if re.search("```(console|pycon|json|csv)", TEXT[name])]
)
def test_examples(name, cli, tmp_path, monkeypatch):
    """In `console` blocks each command must succeed and print the lines under it."""
    shutil.copytree(app_folder() / "sample_instances", tmp_path / "sample_instances")
    monkeypatch.chdir(tmp_path)
    for example in [
        one
        for block in code_blocks(name, "console")
        for one in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]
    ]:
        command, _, expected = example.partition("\n")
        command, _, target = command.partition(" > ")
        program, *words = shlex.split(command)
        if program == "echo":
            out = " ".join(words)
        else:
            assert program == "cliquesched", f"This test cannot run {program}."
            status, out, _ = cli(*words)
            assert status == 0, example
        assert [
            line for line in expected.splitlines() if line != "..." and line not in out.splitlines()
        ] == []
        if target:
            (tmp_path / target).write_text(out, encoding="utf-8")
    session = doctest.DocTestParser().get_doctest(
        "\n".join(code_blocks(name, "pycon")), {}, name, None, 0
    )
    assert doctest.DocTestRunner().run(session).failed == 0
    for block in code_blocks(name, "json") + code_blocks(name, "csv"):
        is_result = '"status"' in block
        if not is_result:
            assert read_instance(block.encode()).instance.jobs


def test_the_patterns_above_find_examples_and_links():
    """Otherwise a change of the manual's markup would leave the other tests nothing to check."""
    assert code_blocks("command-line.md", "console")
    assert code_blocks("python.md", "pycon")
    assert code_blocks("formats.md", "json")
    assert APP_LINKS


@pytest.mark.parametrize("link", APP_LINKS)
def test_links_into_the_app_show_what_they_name(link):
    page, _, query = link.partition("?")
    options = dict(parse_qsl(query))
    app = open_page(page or "start", **options)
    assert "Showing the sample" not in texts(app)
    assert "could not be opened" not in "".join(error.value for error in app.error)
    assert {name: "".join(app.query_params[name]) for name in options} == options


def test_links_between_pages_and_what_must_be_covered():
    for name, path in PAGES.items():
        assert [
            target
            for target in re.findall(r"\]\((?!http|#|/)([^)#]+)", TEXT[name])
            if not (path.parent / target).exists()
        ] == []
    assert [name for name in ALGORITHMS if f"`{name}`" not in TEXT["algorithms.md"]] == []
    assert [name for name in COMMANDS if f"cliquesched {name}" not in TEXT["command-line.md"]] == []


def apply_diff(diff, folder):
    """Apply a diff that only adds lines, and yield the path of each file that it changes.

    Added lines go before the next line of context in their file, or else after the last one.
    """
    for path, changes in re.findall(r"^# (\S+)\n((?:[+ ].*\n)+)", diff, re.MULTILINE):
        text = (folder / path).read_text(encoding="utf-8")
        for before, context, after in re.findall(r"((?:\+.*\n)*) (.*\n)((?:\+.*\n)+$)?", changes):
            assert text.count(context) == 1, context
            text = text.replace(context, re.sub(r"(?m)^\+", "", before + context + after))
        (folder / path).write_text(text, encoding="utf-8")
        yield path


def test_the_worked_example_adds_an_algorithm_with_a_story_in_six_files(tmp_path):
    for name in ("cliquesched", "tests", "docs", "pages", "sample_instances", "examples"):
        shutil.copytree(
            app_folder() / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("app.py", "README.md", "pyproject.toml"):
        shutil.copy(app_folder() / name, tmp_path)
    touched = list(apply_diff(*code_blocks("development.md", "diff"), tmp_path))
    for block in code_blocks("development.md", "python"):
        touched.append(block.partition("\n")[0].removeprefix("# "))
        (tmp_path / touched[-1]).write_text(block, encoding="utf-8")
    assert len(touched) == 6
    (tmp_path / "tests/test_dealing.py").write_text(
        "from cliquesched import steps\nfrom tests.ui.test_pages import open_page\n"
        "def test_it_is_drawn():\n"
        "    player = steps('/layer_matching?sample=paper-figure-1&algorithm=dealing')\n"
        "    assert player.captions[1].endswith('to m2.')\n"
        "    app = open_page('layer_matching', algorithm='dealing')\n"
        "    assert app.expander[0].label == 'Why it works'"
    )
    chosen = ["tests/test_dealing.py", "tests/algorithms/test_algorithms.py", "tests/test_docs.py"]
    command = [sys.executable, "-m", "pytest", "-q", *chosen, "-k", "dealing or must_be_covered"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "4 passed" in done.stdout, done.stdout
    assert done.returncode == 0
