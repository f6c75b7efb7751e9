"""Check saving pictures as SVG and TikZ, from Python and the command line, without a browser."""

import re
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from cliquesched import (
    Instance,
    InstanceError,
    NotApplicable,
    gadget,
    gantt,
    generate,
    save,
    solve,
    steps,
)
from cliquesched.drawing.storyboard import PlayerState
from cliquesched.figures.saving import picture_bytes
from cliquesched.instances.samples import samples
from tests.conftest import program_or_skip
from tests.hostile import CLIQUES, JOBS, MACHINES, hostile_instance
from tests.pictures import ON_SAMPLES, ON_SEEDED

SVG = "{http://www.w3.org/2000/svg}"
ONE_OF_EACH_KIND = [
    "map",
    "infeasible: instance",
    "paper-figure-1: layer-matching",
    "re-routing: unit-flow",
    "fast-is-not-always-best: two-cliques",
    "copies-on-unrelated-machines: copies-flow",
    "cliques-with-own-machines: configurations",
    "two-sizes-few-machines: size-dp",
    "few-job-kinds: nfold-by-clique",
    "apx: walk",
    "6 variables: None",
]


def svg_texts(content):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(content).iter(f"{SVG}text")]


def compile_to_text(tex, folder):
    """Compile a picture, and check that all its words lie on a single page.

    Return the text of that page without any white space.
    """
    pdflatex = program_or_skip("pdflatex")
    pdftotext = program_or_skip("pdftotext")
    (folder / "picture.tex").write_bytes(tex)
    command = [pdflatex, "-halt-on-error", "-no-shell-escape", "picture.tex"]
    subprocess.run(command, cwd=folder, check=True, stdin=subprocess.DEVNULL)

    def extract(mode):
        return subprocess.check_output([pdftotext, mode, "picture.pdf", "-"], cwd=folder, text=True)

    layout = extract("-bbox")
    ((width, height),) = re.findall(r'<page width="(\S+)" height="(\S+)"', layout)
    word_boxes = re.findall(r'xMin="(\S+)" yMin="\S+" xMax="(\S+)" yMax="(\S+)"', layout)
    assert word_boxes
    for left, right, bottom in word_boxes:
        assert 0 <= float(left) <= float(right) <= float(width)
        assert float(bottom) <= float(height)
    return "".join(extract("-raw").split())


def gantt_tex(instance, folder):
    steps(solve(instance)).save(folder / "chart.tex")
    return (folder / "chart.tex").read_bytes()


@pytest.mark.parametrize("name", ONE_OF_EACH_KIND)
def test_every_step_saves_cropped_and_with_its_legend(name, tmp_path):
    board = (ON_SAMPLES | ON_SEEDED)[name]()
    for step in range(1, len(board.frames) + 1):
        content = picture_bytes(board, ".svg", PlayerState(step))
        svg = ElementTree.fromstring(content)
        left, top, width, height = map(float, svg.get("viewBox").split())
        for box in svg.findall(f"{SVG}rect"):
            assert left <= float(box.get("x")) <= left + width - float(box.get("width")) + 0.01
            assert top <= float(box.get("y")) <= top + height - float(box.get("height")) + 0.01
        assert width < board.width + 60
        svg_text = " ".join(svg_texts(content))
        assert all(word in svg_text for word in re.findall(r"[a-z]{5,}", board.legend))
    middle_step = (len(board.frames) + 1) // 2
    text = compile_to_text(picture_bytes(board, ".tex", PlayerState(middle_step)), tmp_path)
    assert "[U+" not in text
    assert all(entry.meaning.split()[0] in text for entry in board.key)


def test_a_close_up_is_cropped_to_its_part():
    board = ON_SAMPLES["apx: walk"]()
    ring = ElementTree.fromstring(picture_bytes(board, ".svg", PlayerState(1)))
    whole = ElementTree.fromstring(picture_bytes(board, ".svg", PlayerState(9)))
    assert float(ring.get("width")) < float(whole.get("width")) / 2


def test_names_stay_text(tmp_path):
    tex = gantt_tex(hostile_instance(), tmp_path)
    text = compile_to_text(tex, tmp_path)
    for name in [*JOBS, *CLIQUES, *MACHINES]:
        assert not name.isascii() or "".join(name.split()) in text
    assert "[U+65E5]" in text
    assert "日本語" in tex.decode()
    steps(solve(hostile_instance())).save(tmp_path / "chart.svg")
    assert {*JOBS, *CLIQUES, *MACHINES} <= set(svg_texts((tmp_path / "chart.svg").read_bytes()))


def test_cyrillic_and_chinese_names_leave_the_chart_on_its_page(tmp_path):
    machines = ["Токарный станок номер один", "Фрезер", "第一车间的数控机床"]
    instance = Instance.from_dict(
        {"machines": machines, "jobs": [{"id": f"job{p}", "p": p} for p in range(5, 11)]}
    )
    text = compile_to_text(gantt_tex(instance, tmp_path), tmp_path)
    assert "Frezer" in text
    assert all(job.id in text for job in instance.jobs)


def test_tikz_compiles_with_many_cliques_huge_times_and_no_jobs(tmp_path):
    large = generate(jobs=300, machines=10, max_time=10**12)
    for instance in (large, replace(large, jobs=())):
        assert "m10" in compile_to_text(gantt_tex(instance, tmp_path), tmp_path)


def test_steps_count_from_1_and_switches_reach_the_file(tmp_path):
    player = steps(samples()["re-routing"])
    path = tmp_path / "step.svg"

    def texts(**options):
        player.save(path, **options)
        return svg_texts(path.read_bytes())

    assert len(player) == len(player.captions) == 26
    # The job starts as a node of the network, and ends with a bar in the Gantt chart too.
    assert texts(step=1).count("a1") == 1
    assert texts(step=26).count("a1") == 2
    assert texts() == texts(step=26)
    assert "(1, 0)" not in texts(step=1)
    assert "(1, 0)" in texts(step=1, switches={"labels": True})


@pytest.mark.parametrize(
    ("attempt", "error", "message"),
    [
        (
            lambda: steps(samples()["re-routing"]).save("x.svg", step=0),
            InstanceError,
            "has 26 steps, counted from 1",
        ),
        (
            lambda: steps(samples()["re-routing"]).save("x.png"),
            InstanceError,
            ".svg, .tex, .html or .zip",
        ),
        (
            lambda: steps(samples()["re-routing"]).save("x.svg", switches={"label": True}),
            InstanceError,
            "labels",
        ),
        (lambda: steps(samples()["re-routing"], focus="machine-9"), InstanceError, "machine-9"),
        (lambda: steps(samples()["re-routing"], "layer-matching"), NotApplicable, "may not run"),
        (lambda: steps(samples()["re-routing"], "local-search"), NotApplicable, "no steps"),
        (
            lambda: steps(samples()["fast-is-not-always-best"], "two-cliques", guess=7),
            InstanceError,
            'no guess "7"',
        ),
        (lambda: steps(generate(jobs=3000, machines=10)), NotApplicable, "No algorithm can show"),
        (lambda: steps("jobs.csv"), InstanceError, "cliquesched.load"),
        (lambda: gantt(solve(samples()["infeasible"])), NotApplicable, "No schedule exists"),
        (lambda: gantt(samples()["re-routing"]), InstanceError, "cliquesched.solve"),
    ],
)
def test_refusals_name_their_cause(attempt, error, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(error, match=re.escape(message)):
        attempt()
    assert not list(tmp_path.glob("x.*"))


def test_the_draw_command_writes_what_python_writes(cli, tmp_path):
    instance = samples()["paper-figure-1"]
    formula = "(x | y) & (!x | y)"
    file = tmp_path / "in.json"
    drawn = tmp_path / "drawn.svg"
    expected = tmp_path / "expected.svg"
    save(instance, file)
    (tmp_path / "formula.txt").write_text(formula)
    for arguments, player, step in [
        ([file], steps(solve(instance)), None),
        (
            [file, "--algorithm", "layer-matching", "--step", 4],
            steps(instance, "layer-matching"),
            4,
        ),
        (
            [tmp_path / "formula.txt", "--gadget", "any-cnf", "--step", 2],
            steps(gadget("any-cnf", formula)),
            2,
        ),
    ]:
        assert cli("draw", *arguments, "--output", drawn) == (0, "", "")
        player.save(expected, step)
        assert drawn.read_bytes() == expected.read_bytes()


@pytest.mark.parametrize(
    ("sample", "arguments", "status", "message", "is_drawn"),
    [
        ("infeasible", [], 1, "No schedule exists", False),
        ("a-cut-blocks-the-flow", ["--algorithm", "unit-flow"], 1, "No schedule exists", True),
        ("re-routing", ["--algorithm", "layer-matching"], 2, "may not run", False),
        ("re-routing", ["--algorithm", "unit-flow", "--step", 99], 2, "26 steps", False),
        ("re-routing", ["--algorithm", "local-search"], 0, "Gantt chart of its schedule", True),
    ],
)
def test_draw_says_what_went_wrong(sample, arguments, status, message, is_drawn, cli, tmp_path):
    save(samples()[sample], tmp_path / "in.json")
    code, _, errors = cli(
        "draw", tmp_path / "in.json", *arguments, "--output", tmp_path / "out.svg"
    )
    assert code == status
    assert message in errors
    assert (tmp_path / "out.svg").exists() == is_drawn
