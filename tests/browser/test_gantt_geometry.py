"""These tests measure the drawn Gantt chart against its own axes and the downloaded result."""

import json
import re
from itertools import combinations

import pytest
from playwright.sync_api import expect

from cliquesched.formats.link import encode_link
from cliquesched.instances.samples import samples
from tests.browser.actions import choose, downloaded, metric, settle, visit
from tests.browser.measuring import PIXEL, inside, overlap
from tests.instances import SEEDED

FEASIBLE = {
    name: one
    for name, one in samples().items()
    if name not in ("infeasible", "a-cut-blocks-the-flow")
}
MEASURE = """chart => {
  const box = element => element.getBoundingClientRect().toJSON();
  const all = selector => [...chart.querySelectorAll(selector)];
  const labels = selector => all(selector).map(one => ({text: one.textContent, ...box(one)}));
  const bars = all(".barlayer .trace").flatMap(trace => {
    const {hovertext} = trace.__data__[0].trace;
    const paths = hovertext ? [...trace.querySelectorAll(".point path")] : [];
    return paths.map((bar, at) => ({hover: hovertext[at], ...box(bar)}));
  });
  const [rows, times, legend] = [".ytick text", ".xtick text", ".legendtext"].map(labels);
  return {bars, rows, times, legend, frame: box(chart)};
}"""
FITS_ITS_PLACE = """chart => {
  const width = chart.querySelector(".main-svg")?.clientWidth;
  return Math.abs(width - chart.closest(".stElementContainer").clientWidth) < 2;
}"""


def middle(box, low, high):
    return (box[low] + box[high]) / 2


def assert_bars_are_in_their_row_at_their_times_and_apart(page, instance, folder):
    schedule = json.loads(downloaded(page, "Result as JSON", folder).read_text())["schedule"]
    row_of = {row["job"]: row for row in schedule}
    charts = page.locator(".js-plotly-plot")
    expect(charts.last.locator(".barlayer .point").first).to_be_attached()
    for number, chart in enumerate(charts.all()):
        drawn = chart.evaluate(MEASURE)
        rows = [middle(label, "top", "bottom") for label in drawn["rows"]]
        (first, *_, last) = [
            (float(label["text"]), middle(label, "left", "right")) for label in drawn["times"]
        ]
        pixels_a_unit = (last[1] - first[1]) / (last[0] - first[0])
        assert len(drawn["bars"]) == len(instance.jobs)
        for bar in drawn["bars"]:
            job, machine, start, end = re.match(
                r"<b>(.*)</b> on (.*?)<br>.*from ≈?(\S+) to ≈?(\S+),", bar["hover"]
            ).groups()
            if number == 0:  # The second chart is the optimum without cliques.
                assert machine == row_of[job]["machine"]
                start = row_of[job]["start"]
                end = row_of[job]["end"]
            assert middle(bar, "top", "bottom") == pytest.approx(
                rows[instance.machines.index(machine)], abs=2 * PIXEL
            )
            assert 0.6 <= bar["height"] / (rows[1] - rows[0]) <= 0.9
            for side, time in (("left", start), ("right", end)):
                assert bar[side] == pytest.approx(
                    first[1] + (float(time) - first[0]) * pixels_a_unit, abs=PIXEL
                )
        labels = drawn["rows"] + drawn["legend"]
        assert [pair for pair in combinations(drawn["bars"] + labels, 2) if overlap(*pair)] == []
        assert [label["text"] for label in labels if not inside(label, drawn["frame"])] == []
        assert len({label["text"] for label in labels}) == len(labels)
        assert len(drawn["legend"]) >= len(instance.named_cliques)
        assert all(("speed" in label["text"]) == bool(instance.speeds) for label in drawn["rows"])


def test_the_bars_of_every_sample(page, server, tmp_path):
    visit(page, server, f"solve?data={encode_link(SEEDED['speeds'])}")
    for name, instance in FEASIBLE.items():
        choose(page, "Current instance", instance.name)
        page.wait_for_url(f"**sample={name}*")
        settle(page)
        assert_bars_are_in_their_row_at_their_times_and_apart(page, instance, tmp_path)


@pytest.mark.parametrize("name", SEEDED)
def test_the_bars_of_a_seeded_instance(name, page, server, tmp_path):
    visit(page, server, f"solve?data={encode_link(SEEDED[name])}")
    assert_bars_are_in_their_row_at_their_times_and_apart(page, SEEDED[name], tmp_path)


def test_the_legend_stays_above_the_bars_when_the_window_changes(page, server):
    visit(page, server, f"solve?data={encode_link(SEEDED['15 long cliques'])}")
    chart = page.locator(".js-plotly-plot").first
    for width in (900, 1366, 390):
        page.set_viewport_size({"width": width, "height": 768})
        settle(page)
        page.wait_for_function(FITS_ITS_PLACE, arg=chart.element_handle())
        drawn = chart.evaluate(MEASURE)
        assert max(label["bottom"] for label in drawn["legend"]) <= min(
            bar["top"] for bar in drawn["bars"]
        )


def test_the_page_names_who_found_and_who_proved(page, server):
    visit(page, server, "solve?sample=cliques-cost-nothing&algorithm=local-search")
    expect(metric(page, "Found by")).to_have_text("Local search")
    expect(metric(page, "Proved by")).to_have_text("Simple bound")
