"""These tests check the files that `draw` and `steps` save for Beamer, PowerPoint and Keynote."""

import re
import subprocess
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

from cliquesched import InstanceError, steps
from cliquesched.figures.saving import picture_bytes
from cliquesched.formats.link import encode_link
from cliquesched.instances.samples import app_folder
from tests.conftest import program_or_skip
from tests.figures.test_saved_pictures import SVG, compile_to_text, svg_texts
from tests.hostile import hostile_instance
from tests.pictures import ON_SAMPLES

LAYERS = "http://127.0.0.1:8501/layer_matching?sample=paper-figure-1"
FLOW = "/flow_networks?sample=re-routing&algorithm=unit-flow"


class Word(NamedTuple):
    """This is a word in a PDF file, with the position of its top left corner."""

    x: str
    y: str
    text: str


def compile_beamer(folder, frames, options=""):
    """Compile the frames, check that nothing overflows, and return the words of each page."""
    pdflatex = program_or_skip("pdflatex")
    pdftotext = program_or_skip("pdftotext")
    body = "".join(
        f"\\begin{{frame}}{{Title}}\\centering {frame}\\end{{frame}}\n" for frame in frames
    )
    preamble = f"\\documentclass[{options}]{{beamer}}\\usepackage{{tikz}}"
    (folder / "talk.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\\end{{document}}\n")
    process = subprocess.run(
        [pdflatex, "-halt-on-error", "talk.tex"],
        cwd=folder,
        capture_output=True,
        stdin=subprocess.DEVNULL,
    )
    assert process.returncode == 0, process.stdout[-1500:]
    assert re.findall(rb"Overfull.*", process.stdout) == []
    markup = subprocess.check_output([pdftotext, "-bbox", "talk.pdf", "-"], cwd=folder, text=True)
    pages = []
    for page in markup.split("<page ")[1:]:
        matches = re.findall(r'xMin="(\S+)" yMin="(\S+)" [^>]*>([^<]*)<', page)
        pages.append([Word(*match) for match in matches])
    return pages


@pytest.mark.parametrize("aspect_ratio", ["aspectratio=43", "aspectratio=169"])
def test_steps_are_overlays_that_fit_a_frame_and_do_not_jump(aspect_ratio, cli, tmp_path):
    layers_file = tmp_path / "layers.tex"
    status, _, errors = cli("draw", LAYERS, "--steps", "2-5", "--bare", "--output", layers_file)
    assert status == 0, errors
    steps(FLOW).save(tmp_path / "flow.tex", steps=(1, 3), part="network", bare=True)
    steps(f"/solve?data={encode_link(hostile_instance())}").save(tmp_path / "names.tex", bare=True)
    text = layers_file.read_text("utf-8")
    assert text.count(r"\begin{tikzpicture}") == 1
    assert text.count("useasboundingbox") == 1
    assert "sffamily" not in text

    side_by_side = r"\parbox{0.48\linewidth}{\input{layers}}\parbox{0.48\linewidth}{\input{flow}}"
    frames = [r"\input{layers}", r"\input{flow}", side_by_side, r"\input{names}"]
    pages = compile_beamer(tmp_path, frames, aspect_ratio)
    assert len(pages) == 4 + 3 + 4 + 1
    layers_pages = pages[:4]
    flow_pages = pages[4:7]
    headings = [[word for word in page if word.text == "Gantt"] for page in layers_pages]
    assert len(headings[0]) == 1
    assert headings == [headings[0]] * 4
    assert len({tuple(page) for page in flow_pages}) == 3
    assert not any(word.text in ("Gantt", "outline") for word in flow_pages[0])


def test_a_handout_prints_the_last_step_alone(tmp_path):
    steps(LAYERS).save(tmp_path / "range.tex", steps="1-4", bare=True)
    steps(LAYERS).save(tmp_path / "last.tex", step=4, bare=True)
    together, alone = compile_beamer(tmp_path, [r"\input{range}", r"\input{last}"], "handout")
    assert sorted(word.text for word in together) == sorted(word.text for word in alone)


def test_steps_that_are_not_bare_are_a_document_with_their_captions(tmp_path):
    steps(LAYERS).save(tmp_path / "talk.tex", steps="1-2")
    subprocess.run(
        [program_or_skip("pdflatex"), "-halt-on-error", "talk.tex"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    text = subprocess.check_output(["pdftotext", "talk.pdf", "-"], cwd=tmp_path, text=True)
    first_page, second_page, _ = text.split("\f")
    assert "Round robin" in first_page
    assert "Round robin" not in second_page
    assert "join each clique" in second_page


def test_a_zip_has_equally_framed_steps_and_their_captions(tmp_path):
    player = steps(FLOW)
    player.save(tmp_path / "flow.zip", steps=range(2, 6), bare=True)
    with zipfile.ZipFile(tmp_path / "flow.zip") as archive:
        *pictures, captions = (archive.read(name) for name in archive.namelist())
    assert len(set(pictures)) == 4
    view_boxes = {ElementTree.fromstring(picture).get("viewBox") for picture in pictures}
    assert len(view_boxes) == 1
    assert captions.decode().splitlines()[0] == f"2. {player.captions[1]}"


# These pictures cover the different kinds of panel.
PICTURES_TO_SPLIT = [
    name
    for name in ON_SAMPLES
    if re.match("cliques-with|re-rou|apx: w|uniform: w|urgent-jobs: r|fast-is", name)
]


@pytest.mark.parametrize("name", PICTURES_TO_SPLIT)
def test_each_text_is_in_exactly_one_part_and_no_part_is_empty(name):
    board = ON_SAMPLES[name]()
    all_texts = svg_texts(picture_bytes(board, ".svg", bare=True))
    parts_in_last_step = {board.find_part(key) for key in board.shapes_at()} - {None}
    texts_of_parts = []
    for part in parts_in_last_step:
        texts_of_parts += svg_texts(picture_bytes(board, ".svg", part=part, bare=True))
    assert sorted(texts_of_parts) == (sorted(all_texts) if board.parts else [])
    parts_in_any_step = {board.find_part(key) for frame in board.frames for key in frame.changes}
    assert parts_in_any_step - {None} == set(board.parts)


def test_a_link_holds_its_step_highlight_and_switches(cli, tmp_path):
    def draw_svg(options, *flags):
        status, _, errors = cli("draw", FLOW + options, *flags, "--output", tmp_path / "flow.svg")
        assert status == 0, errors
        return (tmp_path / "flow.svg").read_bytes()

    by_link = draw_svg("&step=3&show=labels&hide=unused")
    assert by_link == draw_svg("", "--step", 3, "--show", "labels", "--hide", "unused")
    assert draw_svg("") == draw_svg("&step=1") != draw_svg("&step=3")

    highlighted = draw_svg("&step=10&highlight=job:0", "--part", "gantt", "--bare")
    _background, *bars = ElementTree.fromstring(highlighted).iter(f"{SVG}rect")
    opaque_bars = [bar for bar in bars if bar.get("fill-opacity") is None]
    assert len(opaque_bars) == 1


def test_charts_that_are_schedules_reach_svg_and_tikz_and_the_others_html(cli, tmp_path):
    both = steps("/solve?sample=cliques-cost-a-lot")
    both.save(tmp_path / "both.svg")
    both.save(tmp_path / "one.svg", part="without-cliques")
    assert "With cliques: 111" in svg_texts((tmp_path / "both.svg").read_bytes())
    assert not any("111" in text for text in svg_texts((tmp_path / "one.svg").read_bytes()))
    steps("/solve?sample=urgent-jobs&view=cost").save(tmp_path / "cost.tex")
    assert "Thecostis90." in compile_to_text((tmp_path / "cost.tex").read_bytes(), tmp_path)
    steps("/solve?sample=urgent-jobs&view=cost").save(tmp_path / "cost.svg")
    areas = re.findall(r"area (\d+)", (tmp_path / "cost.svg").read_text("utf-8"))
    assert sum(int(area) for area in areas) == 90
    status, _, errors = cli("draw", "/solve?view=progress", "--output", tmp_path / "progress.svg")
    assert status == 2
    assert "saved as .html only" in errors
    assert cli("draw", "/solve?view=progress", "--output", tmp_path / "progress.html")[0] == 0


def test_the_options_work_with_a_file_too(cli, tmp_path):
    file = app_folder() / "sample_instances/paper-figure-1.json"
    excerpt = ["--steps", "2-4", "--part", "graph", "--bare", "--output"]
    cli("draw", file, "--algorithm", "layer-matching", *excerpt, tmp_path / "file.tex")
    cli("draw", LAYERS, *excerpt, tmp_path / "link.tex")
    assert (tmp_path / "file.tex").read_bytes() == (tmp_path / "link.tex").read_bytes()


@pytest.mark.parametrize(
    ("suffix", "settings", "message"),
    [
        (".svg", {"part": "chart"}, "its parts are gantt, graph and grid"),
        (".svg", {"steps": "1-2"}, "save a .zip"),
        (".tex", {"steps": "5-2"}, "forwards"),
        (".tex", {"steps": "2-99"}, "no step 99"),
        (".tex", {"steps": "some"}, "such as 2-5"),
    ],
)
def test_invalid_settings_are_refused_and_write_no_file(suffix, settings, message, tmp_path):
    with pytest.raises(InstanceError, match=message):
        steps(LAYERS).save(tmp_path / f"picture{suffix}", **settings)
    assert not list(tmp_path.glob("picture*"))


def test_draw_reports_what_it_ignores_or_refuses_in_a_link(cli, tmp_path):
    status, _, errors = cli(
        "draw", "/layer_matching?sample=urgent-jobs&step=99", "--output", tmp_path / "a.svg"
    )
    assert status == 0
    assert "Showing the sample" in errors
    assert "no step 99" in errors
    status, _, errors = cli("draw", "/gadget?kind=apx", "--output", tmp_path / "a.svg")
    assert status == 2
    assert 'Did you mean "gadgets"' in errors
