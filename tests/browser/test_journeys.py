"""These tests follow a user across pages, from uploading or typing an instance to solving it."""

import json
import re

import psutil
from playwright.sync_api import expect

from cliquesched.instances.samples import app_folder
from tests.browser.actions import (
    choose,
    downloaded,
    fact,
    go_to,
    metric,
    press,
    settle,
    type_in_cell,
    upload,
    visit,
)
from tests.browser.conftest import STREAMLIT_RUN, Server

P_COLUMN = 0.48
SNAPSHOT = """svg => [...svg.querySelectorAll('[data-key]')]
  .map(g => [g.dataset.key, g.innerHTML, g.style.transform, g.getAttribute('class')].join())
  .sort()"""


def test_upload_solve_step(page, server, tmp_path):
    visit(page, server, "instance")
    upload(page, "jobs.csv", (app_folder() / "sample_instances/job-table.csv").read_bytes())
    go_to(page, "Solve")
    expect(metric(page, "Cost")).to_have_text("70.5")
    expect(metric(page, "Status")).to_have_text("proved optimal")
    expect(page.locator(".js-plotly-plot").first.get_by_text("backup")).to_be_visible()
    assert json.loads(downloaded(page, "Result as JSON", tmp_path).read_text())["objective"] == 70.5
    go_to(page, "Layer matching")
    expect(page.locator(".caption")).to_contain_text(
        "Round robin deals the 8 jobs, padded with 4 dummies"
    )
    page.keyboard.press("ArrowRight")
    expect(page.locator(".code [aria-current]")).to_contain_text("Join clique k")
    expect(page.locator(".pale:visible")).to_have_count(4)
    page.get_by_label("Dummy jobs").uncheck()
    expect(page.locator(".pale:visible")).to_have_count(0)
    press(page, "Last")
    expect(fact(page, "Jobs in a clash")).to_have_text("0")
    expect(fact(page, "Cost")).to_have_text("70.5")


def test_four_edits_in_a_row_all_count_and_survive_a_page_change(page, server):
    visit(page, server, "instance?sample=replicated-services")
    for row in range(4):
        type_in_cell(page, row, P_COLUMN, str(21 + row))
    for row in range(4):
        expect(page.locator(f'[data-key="cell:{row}:0"]')).to_have_text(str(21 + row))
    go_to(page, "Solve")
    expect(metric(page, "Cost")).to_have_text(
        str(24 + 23 + 22 + 2 * (21 + 10 + 7) + 3 * (6 + 5 + 2))
    )
    go_to(page, "Instance")
    type_in_cell(page, 4, P_COLUMN, "25")
    for row in range(5):
        expect(page.locator(f'[data-key="cell:{row}:0"]')).to_have_text(str(21 + row))


def test_a_bad_edit_names_the_cell_and_loses_nothing_even_on_reload(page, server):
    visit(page, server, "instance?sample=replicated-services")
    type_in_cell(page, 1, P_COLUMN, "soon")
    type_in_cell(page, 2, P_COLUMN, "30")
    message = page.get_by_text('row 2 ("web-2"), column "p": "soon" is not a number')
    expect(message).to_be_visible()
    expect(page.locator('[data-key="cell:1:0"]')).to_have_text("4")
    settle(page)
    page.reload()
    expect(message).to_be_visible()
    type_in_cell(page, 1, P_COLUMN, "2,5")
    expect(page.locator('[data-key="cell:1:0"]')).to_have_text("2.5")
    expect(page.locator('[data-key="cell:2:0"]')).to_have_text("30")


def test_the_algorithm_survives_a_page_change(page, server):
    visit(page, server, "solve")
    choose(page, "Algorithm", "Brute force")
    go_to(page, "Start")
    go_to(page, "Solve")
    expect(metric(page, "Found by")).to_have_text("Brute force")


def test_a_deep_link_to_a_cold_server_started_by_streamlit_run(page, tmp_path):
    with Server(tmp_path, STREAMLIT_RUN) as cold:
        visit(page, cold, "layer_matching?sample=paper-figure-1&step=6")
        expect(page.locator(".caption")).to_contain_text("m2 takes j9 of V3 from m3")
        expect(page.locator(".st-key-menu")).to_contain_text("The problem")
        listening = [
            c.laddr.ip
            for c in psutil.Process(cold.process.pid).net_connections()
            if c.status == "LISTEN"
        ]
        assert listening == ["127.0.0.1"]


def test_the_player_needs_no_server(page, server):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    visit(page, server, "layer_matching?sample=paper-figure-1")
    start = page.locator("svg.canvas").evaluate(SNAPSHOT)
    assert start, "The picture has no shapes to compare."
    assert sent, "Loading the page sends messages, so the listener must have seen some."
    sent.clear()
    page.get_by_label("Speed").select_option("10")
    press(page, "Play")
    expect(page.locator(".counter")).to_have_text("13 / 13")
    press(page, "Back")
    expect(page).to_have_url(re.compile("step=12"))
    page.get_by_label("Step", exact=True).fill("4")
    expect(page.locator(".counter")).to_have_text("5 / 13")
    press(page, "First")
    assert page.locator("svg.canvas").evaluate(SNAPSHOT) == start
    assert sent == []


def test_building_an_instance_by_hand(page, server):
    visit(page, server, "instance?sample=cliques-cost-nothing")
    page.get_by_role("spinbutton", name="Machines").first.fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_text('Clique "A" has 3 jobs')).to_be_visible()
    page.get_by_role("spinbutton", name="Machines").first.fill("3")
    page.keyboard.press("Enter")
    expect(page.get_by_text("feasible", exact=True)).to_be_visible()
    settle(page)
    page.get_by_test_id("stDataFrame").first.hover()
    page.get_by_role("button", name="Add row").click()
    settle(page)
    type_in_cell(page, 9, P_COLUMN, "5")
    expect(page.get_by_text("10 jobs, 4 cliques (counting 1 lone job), 3 machines")).to_be_visible()
    type_in_cell(page, 0, 0.8, "2", table=1)
    expect(metric(page, "Problem class")).to_have_text("Q|cliques|ΣCj")
    type_in_cell(page, 0, 0.2, "fast", table=1)
    expect(page.locator('[data-key="machine:0"]')).to_have_text("fast")
    page.get_by_text("A time for each machine").click()
    settle(page)
    expect(page.locator('[data-key="cell:9:0"]')).to_have_text("2.5")
