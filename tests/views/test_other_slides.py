"""Pictures for Beamer, PowerPoint and Keynote, from `draw` and `steps`."""

import re
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest

from cliquesched import InstanceError, steps
from cliquesched.figures.saving import picture_bytes
from cliquesched.formats.link import link_text
from cliquesched.instances.samples import app_folder
from tests.conftest import program_or_skip
from tests.figures.test_saved_pictures import SVG, compiled, svg_texts
from tests.hostile import hostile_instance
from tests.pictures import ON_SAMPLES

LAYERS = "http://127.0.0.1:8501/layer_matching?sample=paper-figure-1"
FLOW = "/flow_networks?sample=re-routing&algorithm=unit-flow"


def beamer_pages(folder, frames, options=""):
    """Each page's words, with their places. Nothing may be too wide or too high."""
    pdflatex, pdftotext = program_or_skip("pdflatex"), program_or_skip("pdftotext")
    body = "".join(
        f"\\begin{{frame}}{{Title}}\\centering {frame}\\end{{frame}}\n" for frame in frames
    )
    preamble = f"\\documentclass[{options}]{{beamer}}\\usepackage{{tikz}}"
    (folder / "talk.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\\end{{document}}\n")
    done = subprocess.run(
        [pdflatex, "-halt-on-error", "talk.tex"],
        cwd=folder,
        capture_output=True,
        stdin=subprocess.DEVNULL,
    )
    assert (done.returncode, re.findall(rb"Overfull.*", done.stdout)) == (0, []), done.stdout[
        -1500:
    ]
    found = subprocess.check_output([pdftotext, "-bbox", "talk.pdf", "-"], cwd=folder, text=True)
    return [
        re.findall(r'xMin="(\S+)" yMin="(\S+)" [^>]*>([^<]*)<', page)
        for page in found.split("<page ")[1:]
    ]


@pytest.mark.parametrize("shape", ["aspectratio=43", "aspectratio=169"])
def test_steps_are_overlays_that_fit_a_frame_and_do_not_jump(shape, cli, tmp_path):
    assert (
        cli("draw", LAYERS, "--steps", "2-5", "--bare", "--output", tmp_path / "layers.tex")[0] == 0
    )
    steps(FLOW).save(tmp_path / "flow.tex", steps=(1, 3), part="network", bare=True)
    steps(f"/solve?data={link_text(hostile_instance())}").save(tmp_path / "names.tex", bare=True)
    text = (tmp_path / "layers.tex").read_text("utf-8")
    assert (
        text.count(r"\begin{tikzpicture}"),
        text.count("useasboundingbox"),
        "sffamily" in text,
    ) == (1, 1, False)
    two = r"\parbox{0.48\linewidth}{\input{layers}}\parbox{0.48\linewidth}{\input{flow}}"
    pages = beamer_pages(
        tmp_path, [r"\input{layers}", r"\input{flow}", two, r"\input{names}"], shape
    )
    assert len(pages) == 4 + 3 + 4 + 1
    assert len({tuple(word for word in page if word[2] == "Gantt") for page in pages[:4]}) == 1
    assert len({tuple(page) for page in pages[4:7]}) == 3
    assert not any(word[2] in ("Gantt", "outline") for word in pages[4])


def test_a_handout_prints_the_last_step_alone(tmp_path):
    steps(LAYERS).save(tmp_path / "range.tex", steps="1-4", bare=True)
    steps(LAYERS).save(tmp_path / "last.tex", step=4, bare=True)
    together, alone = beamer_pages(tmp_path, [r"\input{range}", r"\input{last}"], "handout")
    assert sorted(word[2] for word in together) == sorted(word[2] for word in alone)


def test_steps_that_are_not_bare_are_a_document_with_their_captions(tmp_path):
    steps(LAYERS).save(tmp_path / "talk.tex", steps="1-2")
    subprocess.run(
        [program_or_skip("pdflatex"), "-halt-on-error", "talk.tex"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    first, second, _ = subprocess.check_output(
        ["pdftotext", "talk.pdf", "-"], cwd=tmp_path, text=True
    ).split("\f")
    assert ("Round robin" in first, "Round robin" in second, "join each clique" in second) == (
        True,
        False,
        True,
    )


def test_a_zip_has_equally_framed_steps_and_their_captions(tmp_path):
    player = steps(FLOW)
    player.save(tmp_path / "flow.zip", steps=range(2, 6), bare=True)
    with zipfile.ZipFile(tmp_path / "flow.zip") as archive:
        *pictures, captions = (archive.read(name) for name in archive.namelist())
    assert (
        len(set(pictures)),
        len({ElementTree.fromstring(one).get("viewBox") for one in pictures}),
    ) == (4, 1)
    assert captions.decode().splitlines()[0] == f"2. {player.captions[1]}"


@pytest.mark.parametrize(
    "name",
    [
        name
        for name in ON_SAMPLES
        if re.match("cliques-with|re-rou|apx: w|uniform: w|urgent-jobs: r|fast-is", name)
    ],
)
def test_the_parts_share_out_the_shapes(name):
    board = ON_SAMPLES[name]()
    whole = sorted(svg_texts(picture_bytes(board, ".svg", bare=True)))
    present = {board.part_of(key) for key in board.shapes_at()} - {None}
    parts = [
        text
        for part in present
        for text in svg_texts(picture_bytes(board, ".svg", part=part, bare=True))
    ]
    assert sorted(parts) == (whole if board.parts else [])
    assert {board.part_of(key) for frame in board.frames for key in frame.changes} - {None} == set(
        board.parts
    )


def test_a_link_holds_its_step_highlight_and_switches(cli, tmp_path):
    def drawn(options, *flags):
        assert cli("draw", FLOW + options, *flags, "--output", tmp_path / "flow.svg")[0] == 0
        return (tmp_path / "flow.svg").read_bytes()

    assert drawn("&step=3&show=labels&hide=unused") == drawn(
        "", "--step", 3, "--show", "labels", "--hide", "unused"
    )
    assert drawn("") == drawn("&step=1") != drawn("&step=3")
    jobs = list(
        ElementTree.fromstring(drawn("&step=10&highlight=job:0", "--part", "gantt", "--bare")).iter(
            f"{SVG}rect"
        )
    )
    assert [one.get("fill-opacity") for one in jobs[1:]].count(None) == 1


def test_charts_that_are_schedules_reach_svg_and_tikz_and_the_others_html(cli, tmp_path):
    both = steps("/solve?sample=cliques-cost-a-lot")
    both.save(tmp_path / "both.svg")
    both.save(tmp_path / "one.svg", part="without-cliques")
    assert "With cliques: 111" in svg_texts((tmp_path / "both.svg").read_bytes())
    assert not any("111" in text for text in svg_texts((tmp_path / "one.svg").read_bytes()))
    steps("/solve?sample=urgent-jobs&view=cost").save(tmp_path / "cost.tex")
    assert "Thecostis90." in compiled((tmp_path / "cost.tex").read_bytes(), tmp_path)
    steps("/solve?sample=urgent-jobs&view=cost").save(tmp_path / "cost.svg")
    assert (
        sum(map(int, re.findall(r"area (\d+)", (tmp_path / "cost.svg").read_text("utf-8")))) == 90
    )
    status, _, errors = cli("draw", "/solve?view=progress", "--output", tmp_path / "progress.svg")
    assert (status, "saved as .html only" in errors) == (2, True)
    assert cli("draw", "/solve?view=progress", "--output", tmp_path / "progress.html")[0] == 0


def test_the_options_work_with_a_file_too(cli, tmp_path):
    file = app_folder() / "sample_instances/paper-figure-1.json"
    excerpt = ["--steps", "2-4", "--part", "graph", "--bare", "--output"]
    cli("draw", file, "--algorithm", "layer-matching", *excerpt, tmp_path / "file.tex")
    cli("draw", LAYERS, *excerpt, tmp_path / "link.tex")
    assert (tmp_path / "file.tex").read_bytes() == (tmp_path / "link.tex").read_bytes()


@pytest.mark.parametrize(
    ("suffix", "settings", "words"),
    [
        (".svg", {"part": "chart"}, "its parts are gantt, graph and grid"),
        (".svg", {"steps": "1-2"}, "save a .zip"),
        (".tex", {"steps": "5-2"}, "forwards"),
        (".tex", {"steps": "2-99"}, "no step 99"),
        (".tex", {"steps": "some"}, "such as 2-5"),
    ],
)
def test_refusals(suffix, settings, words, tmp_path):
    with pytest.raises(InstanceError, match=words):
        steps(LAYERS).save(tmp_path / f"picture{suffix}", **settings)
    assert not list(tmp_path.glob("picture*"))


def test_what_a_link_cannot_have_is_said(cli, tmp_path):
    status, _, errors = cli(
        "draw", "/layer_matching?sample=urgent-jobs&step=99", "--output", tmp_path / "a.svg"
    )
    assert (status, "Showing the sample" in errors, "no step 99" in errors) == (0, True, True)
    assert (
        'Did you mean "gadgets"'
        in cli("draw", "/gadget?kind=apx", "--output", tmp_path / "a.svg")[2]
    )
