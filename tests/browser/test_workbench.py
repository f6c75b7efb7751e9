"""These tests edit schedules and instances on the workbench by mouse, keyboard and touch."""

import pytest
from playwright.sync_api import expect

from cliquesched import Instance, save, solve
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.formats.link import encode_link
from tests.browser.actions import (
    choose,
    downloaded,
    drag,
    drag_by_touch,
    fact,
    metric,
    press,
    settle,
    spot,
    visit,
)
from tests.hostile import JOBS, hostile_instance

# It opens with m1: a, c and m2: b, d, which costs 4 + 6 + 3 + 4 = 17. The optimum is 13.
SMALL = Instance.from_dict(
    {
        "name": "Small",
        "machines": 2,
        "jobs": [
            {"id": "a", "clique": "V", "p": 4},
            {"id": "b", "clique": "V", "p": 3},
            {"id": "c", "p": 2},
            {"id": "d", "p": 1, "machines": ["m2"]},
        ],
    }
)
A, B, C, D = (f"gantt:job:{job}" for job in range(4))


def open_small(page, server, schedule="1.3-2.4"):
    visit(page, server, f"workbench?data={encode_link(SMALL)}&schedule={schedule}")
    expect(fact(page, "Optimum")).to_have_text("13")


def bar(page, key):
    return page.locator(f'[data-key="{key}"]')


def type_into(page, label, text):
    page.locator(".inspector").get_by_label(label).fill(text)
    page.keyboard.press("Enter")


def test_moves_show_their_cost(page, server):
    open_small(page, server)
    drag(page, A, "lane:1", 0.99, drops=False)
    expect(page.locator(".aim")).to_have_text("Last on m2: 0, with a clash")
    badges = ["−2", "−2", "0", "✕", "⚠+4", "⚠+3", "⚠0"]
    assert sorted(page.locator(".badge").all_inner_texts()) == sorted(badges)
    page.mouse.up()
    expect(fact(page, "Jobs in a clash")).to_have_text("2")
    expect(page.locator(".bar.clash")).to_have_count(2)
    drag(page, D, "lane:0", 0.99, drops=False)
    expect(page.locator(".lane.forbidden")).to_have_count(1)
    page.mouse.up()
    expect(page.locator(".note")).to_contain_text("d may not run there")


def test_flags_sorting_the_link_and_the_download(page, server, cli, tmp_path):
    open_small(page, server)
    expect(page.locator(".flag")).to_have_text(["⇄ −2", "⇄ −2"])
    page.get_by_role("button", name="Swapping a and c saves 2").click()
    expect(fact(page, "Above the optimum")).to_have_text("2")
    page.wait_for_url("**schedule=3.1-2.4*")
    page.reload()
    expect(fact(page, "Cost")).to_have_text("15")
    settle(page)
    save(SMALL, tmp_path / "small.json")
    status, out, _ = cli(
        "check", tmp_path / "small.json", downloaded(page, "Download this schedule", tmp_path)
    )
    assert status == 0
    assert "cost     15" in out
    press(page, "Sort")
    expect(fact(page, "Above the optimum")).to_have_text("0")
    expect(page.locator(".flag")).to_have_count(0)


def test_the_keyboard_alone_moves_pins_deletes_and_undoes(page, server):
    open_small(page, server)
    bar(page, A).focus()
    for key in ("ArrowRight", "Space", "ArrowLeft", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.locator(".aim")).to_have_text("Before a on m1: −2")
    for key in ("Enter", "p"):
        page.keyboard.press(key)
    page.wait_for_url("**schedule=3p.1-2.4*")
    page.keyboard.press("Delete")
    expect(fact(page, "Optimum")).to_have_text("9")
    for _ in range(3):
        page.keyboard.press("Control+z")
    expect(fact(page, "Cost")).to_have_text("17")
    page.keyboard.press("Control+Shift+z")
    expect(fact(page, "Cost")).to_have_text("15")


def test_a_finger_drags_and_taps_here_and_in_the_exercise(phone, server):
    open_small(phone, server)
    drag_by_touch(phone, spot(phone, A), spot(phone, C))
    expect(fact(phone, "Cost")).to_have_text("15")
    phone.touchscreen.tap(*spot(phone, D))
    phone.get_by_role("button", name="Move", exact=True).tap()
    phone.touchscreen.tap(*spot(phone, B))
    expect(fact(phone, "Cost")).to_have_text("13")
    visit(phone, server, "exercises?seed=7")
    exercise = BestSchedule("7")
    bar(phone, "lane:2").scroll_into_view_if_needed()
    drag_by_touch(phone, spot(phone, A), spot(phone, "lane:1", 0.99))
    expect(fact(phone, "Cost")).to_have_text(str(exercise.schedule([1, *exercise.start[1:]]).cost))


def test_edits_on_the_picture_and_what_follows(page, server):
    open_small(page, server)
    edge = spot(page, A, 0.99)
    one_unit = bar(page, A).bounding_box()["width"] / 4
    page.mouse.move(*edge)
    page.mouse.down()
    page.mouse.move(edge[0] + 2 * one_unit, edge[1], steps=3)
    expect(page.locator(".aim")).to_have_text("Length 6: cost +4")
    page.mouse.up()
    expect(fact(page, "Cost")).to_have_text("21")
    expect(fact(page, "Optimum")).to_have_text("15")
    page.mouse.click(*spot(page, C))
    type_into(page, "Weight", "many")
    expect(page.locator(".note")).to_contain_text('"many" is not a number')
    type_into(page, "Clique", "V")
    expect(fact(page, "Optimum")).to_have_text("infeasible")
    expect(page.locator(".note")).to_contain_text("has 3 jobs (a, b and c)")
    expect(page.locator(".bar.noted")).to_have_count(3)
    press(page, "Add machine")
    expect(fact(page, "Optimum")).to_have_text("13")
    page.get_by_role("button", name="Machine m3").press("Enter")
    page.keyboard.type("2\n")
    expect(fact(page, "Class")).to_contain_text("Q|cliques")
    expect(fact(page, "Optimum")).to_have_text("10")
    press(page, "Delete machine")
    expect(fact(page, "Optimum")).to_have_text("infeasible")
    press(page, "Add job")
    expect(page.locator(".inspector strong")).to_have_text("j5")


def test_no_figure_is_shown_for_an_edit_that_the_page_has_not_made(page, server):
    held_back = []
    relays = []

    def relay(socket):
        upstream = socket.connect_to_server()
        relays.append(upstream)
        socket.on_message(
            lambda message: held_back.append(message) if held_back else upstream.send(message)
        )

    page.route_web_socket("**", relay)
    open_small(page, server)
    choose(page, "What if", "clique V")
    expect(metric(page, "Keeping it apart costs")).to_have_text("0")
    held_back.append(None)
    press(page, "Add job")
    expect(page.locator(".facts dd")).to_have_text(["…"] * 5)
    expect(metric(page, "Keeping it apart costs")).to_be_hidden()
    while len(held_back) < 2:
        page.wait_for_timeout(50)
    for message in held_back[1:]:
        relays[0].send(message)
    expect(fact(page, "Optimum")).to_have_text("18")


def test_advice_completion_and_gliding(page, server):
    open_small(page, server, "1-3p.2.4")
    press(page, "Next move")
    expect(page.locator(".note")).to_contain_text(
        "Run d before b: it ends 3 earlier, b ends 1 later. That saves 2."
    )
    press(page, "Make this move")
    expect(fact(page, "Cost")).to_have_text("15")
    press(page, "Complete (1 pinned)")
    expect(page.locator(".note")).to_contain_text(
        "the best schedule with these pins, of cost 14. 0 jobs changed"
    )
    press(page, "Next move")
    expect(page.locator(".note")).to_contain_text("optimal for these pins")
    press(page, "Glide to optimum")
    expect(page.locator(".note")).to_contain_text("an optimum, of cost 13. 1 job changed machine")
    expect(fact(page, "Above the optimum")).to_have_text("0")
    open_small(page, server, "1p.2p-3.4")
    press(page, "Complete (2 pinned)")
    expect(page.locator(".note")).to_contain_text("No schedule keeps these pins")


def test_what_if_for_a_job(page, server):
    open_small(page, server)
    page.mouse.click(*spot(page, C))
    press(page, "What if")
    expect(page.get_by_test_id("stDataFrame").locator("td")).to_have_text(
        ["m1", "13", "0", "m2", "14", "1"]
    )
    expect(page.locator(".scatterlayer .point")).to_have_count(13)


@pytest.mark.parametrize(
    ("rows", "says", "marked"),
    [
        ("job,machine\na,m1\nb,m1\nd,m1", "Job c is not scheduled", 4),
        (
            "job,machine,start,end\na,m1,0,4\nc,m1,3,5\nb,m2,0,3\nd,m2,3,4",
            "Jobs a and c overlap on m1",
            2,
        ),
        ("nothing here", "the schedule is unchanged", 0),
    ],
)
def test_a_handed_in_schedule_opens_with_its_faults_marked(rows, says, marked, page, server):
    open_small(page, server)
    page.get_by_text("Open a schedule").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "mine.csv", "mimeType": "text/csv", "buffer": rows.encode()}
    )
    expect(page.locator(".note")).to_contain_text(says)
    expect(page.locator(".bar.clash")).to_have_count(marked)


def test_names_stay_text(page, server):
    instance = hostile_instance((9, 8, 7, 6, 5, 4))
    visit(page, server, f"workbench?data={encode_link(instance)}")
    expect(fact(page, "Optimum")).to_have_text(str(solve(instance).objective))
    page.mouse.click(*spot(page, B))
    expect(page.locator(".inspector strong")).to_have_text(JOBS[1])
    for button in ("What if", "Next move"):
        press(page, button)
        settle(page)
    expect(page.locator(".workbench :is(img, a, b)")).to_have_count(0)
