"""These tests play the pages that show the algorithms, the integer programs and the map."""

import pytest
from playwright.sync_api import expect

from cliquesched.formats.link import encode_link
from tests.browser.actions import choose, downloaded, fact, metric, press, settle, visit
from tests.instances import SEEDED


@pytest.mark.parametrize(
    ("address", "label", "cost"),
    [
        ("flow_networks?sample=re-routing", "Flow cost", "25"),
        ("flow_networks?sample=copies-on-unrelated-machines", "Flow cost", "72"),
        ("flow_networks?sample=fast-is-not-always-best", "Cost", "23"),
        ("enumeration?sample=cliques-with-own-machines", "Best", "39"),
    ],
)
def test_a_sample_plays_to_its_optimum(page, server, address, label, cost):
    visit(page, server, address)
    press(page, "Last")
    expect(fact(page, label)).to_have_text(cost)


def test_algorithm_4_traces_back_every_job(page, server):
    visit(page, server, "enumeration?sample=two-sizes-few-machines")
    press(page, "Last")
    expect(page.locator('[data-key^="gantt:job"]')).to_have_count(8)


def test_picking_a_job_and_the_residual_view(page, server):
    visit(page, server, "flow_networks?sample=re-routing&step=26")
    page.locator('[data-key="gantt:job:1"]').click()
    expect(page.locator(".path.picked:not(.off)")).to_have_count(6)
    expect(page.locator(".path.dashed:not(.off)")).to_have_count(0)
    page.get_by_label("Residual").check()
    expect(page.locator(".path.dashed:not(.off)")).to_have_count(1 + 5 * 12)


def test_an_infeasible_instance_shows_its_cut(page, server):
    visit(page, server, "flow_networks?sample=a-cut-blocks-the-flow")
    press(page, "Last")
    expect(page.locator(".caption")).to_contain_text("b1, b2 and b3 cannot all be placed")


def test_choosing_a_guess(page, server):
    visit(page, server, "flow_networks?sample=fast-is-not-always-best")
    page.locator('[data-key="guess:6"]').click()
    expect(page.locator(".caption")).to_contain_text("Guess that 6 jobs")
    choose(page, "Guess", "Guess n₁ = 2")
    expect(page.locator(".caption")).to_contain_text("Guess that 2 jobs")


def test_the_map_opens_a_sample_on_its_page(page, server):
    visit(page, server, "complexity_map")
    page.locator('[data-key="copies:problem"]').click()
    expect(page.get_by_text("It is not in this class")).to_be_visible()
    press(page, "Open a sample: Flow networks")
    expect(page.locator("h1")).to_have_text("Flow networks")
    settle(page)
    expect(page.get_by_text("machine, clique: in")).to_be_visible()


def test_the_matrix_regroups_and_names_its_entries(page, server, tmp_path):
    visit(page, server, "integer_programs?sample=few-job-kinds")
    expect(metric(page, "Integer optimum")).to_have_text("72")
    page.locator('[data-key="entry:3(0, 1):x(2, 0, 1)"]').hover()
    expect(page.locator(".tip")).to_contain_text("(3) at most one job of A on m2")
    expect(page.locator(".tip")).to_contain_text("a job of kind 3 from A on m2")
    press(page, "Next")
    expect(page.locator(".caption")).to_contain_text("The same constraints regrouped by machine")
    assert "x_1_1_1" in downloaded(page, "Download as LP", tmp_path).read_text()
    page.get_by_role("radio", name="Solution").click()
    expect(page.get_by_text("in the hatched triangles")).to_be_visible()


def test_the_program_and_its_download_do_not_wait_for_the_solver(page, stalled_server, tmp_path):
    page.goto(
        f"{stalled_server.url}/integer_programs?algorithm=nfold-by-machine&data={encode_link(SEEDED['decimals'])}"
    )
    entry = page.locator('[data-key^="entry:"]').first
    for part in (
        entry,
        page.locator(".katex-display"),
        page.get_by_text("Running “n-fold IP by machine”"),
    ):
        expect(part).to_be_visible()
    assert "x_1_1_1" in downloaded(page, "Download as LP", tmp_path).read_text()
    expect(metric(page, "Integer optimum").or_(metric(page, "Best cost found"))).to_be_visible()
    expect(entry).to_be_visible()
