"""The example notebook runs, and what it shows works in a browser."""

import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

from cliquesched import solve, steps
from cliquesched.lab.refuting import APP
from tests.browser.actions import fact, visit
from tests.hostile import CLIQUES, IMAGE, TAG, hostile_instance

EXAMPLES = Path(__file__).parents[2] / "examples"


def run_notebook(name, folder, monkeypatch):
    for variable in ("JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(variable, str(folder))
    notebook = nbformat.read(EXAMPLES / name, as_version=4)
    NotebookClient(notebook, timeout=60, resources={"metadata": {"path": folder}}).execute()
    return [
        output.get("data", output) for cell in notebook.cells for output in cell.get("outputs", ())
    ]


def test_the_lab_refutes_and_mends_a_rule_and_its_link_opens_on_the_workbench(
    page, server, tmp_path, monkeypatch
):
    outputs = run_notebook("lab.ipynb", tmp_path, monkeypatch)
    assert any("application/vnd.plotly.v1+json" in output for output in outputs)
    assert any("proves nothing" in output.get("text", "") for output in outputs)
    page.set_content("".join(output["text/html"] for output in outputs if "text/html" in output))
    for words in ("Its schedule is invalid", "optimal: cost"):
        expect(page.get_by_text(words)).to_be_visible()
    cost, optimum = re.findall(
        r"\d+", page.get_by_text("Its schedule costs").inner_text().partition("costs")[2]
    )
    link = page.get_by_role("link", name="Open it on the workbench").last.get_attribute("href")
    visit(page, server, link.removeprefix(f"{APP}/"))
    expect(fact(page, "Cost")).to_have_text(cost)
    expect(fact(page, "Optimum")).to_have_text(optimum)


def test_the_notebook_runs_and_its_players_step_on_their_own(page, tmp_path, monkeypatch):
    outputs = run_notebook("tour.ipynb", tmp_path, monkeypatch)
    assert any("application/vnd.plotly.v1+json" in output for output in outputs)
    assert (tmp_path / "matching.svg").exists()
    page.set_content("".join(output["text/html"] for output in outputs if "text/html" in output))
    expect(page.get_by_text("optimal: cost 69.")).to_be_visible()
    expect(page.locator("svg").get_by_text("cache-1", exact=True)).to_have_count(2)
    layers, walk = (page.frame_locator("iframe").nth(index) for index in range(2))
    layers.get_by_role("button", name="Next").click()
    page.keyboard.press("ArrowRight")
    expect(layers.locator(".counter")).to_contain_text("3 /")
    expect(walk.locator(".counter")).to_have_text("1 / 9")
    page.wait_for_function(
        "[...document.querySelectorAll('iframe')].every(frame => "
        "Math.abs(frame.contentDocument.documentElement.offsetHeight - frame.clientHeight) < 4)"
    )


def test_names_stay_text_in_a_notebook(page):
    instance = hostile_instance()
    page.set_content(
        "".join(one._repr_html_() for one in (instance, solve(instance), steps(instance)))
    )
    expect(page.locator("strong").first).to_have_text(IMAGE + TAG)
    expect(page.locator("svg").last).to_contain_text(CLIQUES[0])
    player = page.frame_locator("iframe")
    player.get_by_role("button", name="Last").click()
    expect(player.locator("svg.canvas")).to_contain_text("</script>")
    expect(page.locator("img, a")).to_have_count(0)
    expect(player.locator("img, a")).to_have_count(0)
