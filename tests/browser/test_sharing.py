"""These tests check links, restarts and exports, and that users' text stays text."""

import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from cliquesched import generate
from cliquesched.formats.files import serialize_instance
from cliquesched.formats.link import encode_link
from cliquesched.views.page_titles import TITLES
from tests.algorithms.test_runner import eventually, solver_processes
from tests.browser.actions import choose, downloaded, go_to, metric, press, settle, upload, visit
from tests.browser.conftest import Server
from tests.hostile import CLIQUES, IMAGE, JOBS, MACHINES, TAG, hostile_instance


@pytest.fixture
def leaks(page):
    found = []
    page.on(
        "request",
        lambda request: (
            found.append(request.url) if request.url.partition("?")[0].endswith("/leak") else None
        ),
    )
    yield found
    assert found == []


def assert_inert(page):
    expect(page.locator('img[src*="leak"], a[href*="leak"], a[href="x"], svg a')).to_have_count(0)


def test_names_stay_text_on_every_page_after_an_upload(page, server, leaks):
    visit(page, server, "instance")
    upload(page, "names.xlsx", serialize_instance(hostile_instance(), ".xlsx"))
    expect(page.get_by_text(IMAGE + TAG, exact=True)).to_be_visible()
    go_to(page, "Solve")
    chart = page.locator(".js-plotly-plot").first
    for name in [*JOBS[:5], CLIQUES[0], *MACHINES]:
        expect(chart.get_by_text(name, exact=True)).to_be_visible()
    chart.locator(".bars .point").last.hover(force=True)
    expect(chart.locator(".hovertext")).to_contain_text(TAG)
    for title in TITLES.values():
        if title == "Experiments":  # It shows none of the user's names, and solves many instances.
            continue
        go_to(page, title)
        assert_inert(page)


@pytest.mark.parametrize(
    "address",
    [
        "solve?view=cost",
        "solve?algorithm=unit-flow",
        "integer_programs?view=solution",
        "enumeration?algorithm=size-dp",
    ],
)
def test_names_stay_text_from_a_link(page, server, leaks, address):
    visit(page, server, f"{address}&data={encode_link(hostile_instance((1, 2, 3, 4, 5, 6)))}")
    expect(page.get_by_text(MACHINES[2]).first).to_be_visible()
    assert_inert(page)


def test_a_bad_link_says_so_as_text(page, server, leaks):
    visit(page, server, "solve?sample=![i](/leak)")
    expect(page.get_by_text('There is no sample "![i](/leak)"')).to_be_visible()
    visit(page, server, f"solve?data={encode_link(generate())[:-9]}")
    expect(page.get_by_text("damaged or cut short")).to_be_visible()


def test_the_saved_player_and_pictures(page, server, leaks, tmp_path):
    visit(page, server, f"layer_matching?data={encode_link(hostile_instance())}")
    page.get_by_text("Save", exact=True).click()
    texts = [
        text.text
        for text in ElementTree.parse(downloaded(page, "SVG", tmp_path)).iterfind(".//{*}text")
    ]
    assert {"=SUM(A1)", "</script>", "日本語 é"} <= set(texts)
    assert downloaded(page, "PNG", tmp_path).read_bytes().startswith(b"\x89PNG")
    saved = downloaded(page, "HTML", tmp_path)
    requests = []
    page.goto("about:blank")
    page.context.set_offline(True)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(saved.as_uri())
    expect(page.get_by_text("</script>", exact=True)).to_be_visible()
    page.keyboard.press("End")
    expect(page.locator(".caption")).to_contain_text("No clash is left")
    assert requests == [saved.as_uri()]


@pytest.mark.parametrize(("kind", "start"), [("SVG", b"<svg"), ("PNG", b"\x89PNG")])
def test_a_chart_saves_as_a_picture(page, server, tmp_path, kind, start):
    visit(page, server, "solve")
    page.get_by_text("Share and save", exact=True).first.click()
    page.get_by_test_id("stRadio").get_by_text(kind).click()
    page.keyboard.press("Escape")
    settle(page)
    page.locator(".js-plotly-plot").first.hover()
    with page.expect_download() as waiting:
        page.locator('.modebar-btn[data-title^="Download"]').first.click()
    assert waiting.value.path().read_bytes().startswith(start)


def test_a_link_restores_instance_algorithm_and_step(page, server):
    visit(page, server, "instance")
    upload(page, "mine.json", serialize_instance(generate("unit"), ".json"))
    go_to(page, "Flow networks")
    page.get_by_text("Algorithm 5: copies").click()
    settle(page)
    for _ in range(3):
        press(page, "Next")
    expect(page).to_have_url(re.compile("step=4"))
    caption = page.locator(".caption").inner_text()
    other = page.context.new_page()
    other.goto(page.url)
    expect(other.locator(".caption")).to_have_text(caption)
    expect(other.get_by_text("machine, clique: in")).to_be_visible()


def test_an_instance_too_large_for_a_link_survives_restart_and_reload(page, tmp_path):
    large = replace(generate(jobs=12), description=random.Random(0).randbytes(9_000).hex())
    server = Server(tmp_path)
    with server:
        visit(page, server, "instance")
        upload(page, "large.json", serialize_instance(large, ".json"))
        go_to(page, "Solve")
        choose(page, "Algorithm", "Algorithm 1: layer matching")
        expect(page).to_have_url(re.compile("algorithm=layer-matching"))
        cost = metric(page, "Cost").inner_text()
    with server:
        page.reload()
        expect(metric(page, "Cost")).to_have_text(cost)
        expect(metric(page, "Found by")).to_have_text("Algorithm 1: layer matching")
        page.get_by_text("Share and save", exact=True).first.click()
        expect(page.get_by_text("too large for a link")).to_be_visible()
        assert downloaded(page, "Instance file", tmp_path).read_bytes() == serialize_instance(
            large, ".json"
        )


def test_an_open_tab_goes_on_after_a_restart(page, tmp_path):
    server = Server(tmp_path)
    with server:
        visit(page, server, "instance")
        upload(page, "mine.json", serialize_instance(generate(jobs=13), ".json"))
    expect(page.get_by_test_id("stApp")).not_to_have_attribute(
        "data-test-connection-state", "CONNECTED"
    )
    with server:
        expect(page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-connection-state", "CONNECTED"
        )
        go_to(page, "Solve")
        expect(page.get_by_text("13 jobs,")).to_be_visible()


def test_cancel_keeps_the_best_and_closing_the_tab_stops_the_solver(page, stalled_server):
    server = stalled_server

    def solvers():
        return solver_processes(server.folder / "cliquesched-")

    page.goto(
        f"{server.url}/solve?sample=cliques-cost-a-lot&algorithm=position-ip&limit=600&view=progress"
    )
    expect(page.get_by_text("Running “Position IP”")).to_contain_text("Best cost")
    eventually(solvers)
    press(page, "Cancel")
    expect(page.get_by_text("cancelled before a proof")).to_be_visible()
    expect(metric(page, "Status")).to_have_text("feasible")
    eventually(lambda: not solvers())
    press(page, "Run again")
    eventually(solvers)
    page.close()
    eventually(lambda: not solvers() and not list(server.folder.glob("cliquesched-*")))
