"""These tests run each page without a browser, under Streamlit's AppTest."""

import pytest
from streamlit.testing.v1 import AppTest

from cliquesched import Instance, generate, solve
from cliquesched.algorithms.mip import runner
from cliquesched.algorithms.registry import ALGORITHMS, quoted_title
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.experiments import sweeps
from cliquesched.figures.stories.enumeration.configurations_story import draw_configurations_story
from cliquesched.figures.stories.programs import ip_matrix
from cliquesched.formats.link import compress_to_text
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.instances.formula_generators import generate_formula
from cliquesched.instances.samples import app_folder, samples
from cliquesched.service import kept_files
from cliquesched.theory.problem_classes import PROBLEMS
from cliquesched.ui import background, solving
from cliquesched.views.page_titles import TITLES
from tests.instances import with_decimal_times

ODD_INSTANCES = {
    "empty": Instance.from_dict({"machines": 2, "jobs": []}),
    "one job": Instance.from_dict({"machines": 1, "jobs": [{"p": 0, "weight": 0}]}),
    "nowhere to run": Instance.from_dict({"machines": 2, "jobs": [{"p": [None, None]}, {"p": 1}]}),
    "huge numbers": Instance.from_dict(
        {"machines": 2, "jobs": [{"p": 10**18, "clique": "a"}, {"p": 1e-9, "clique": "a"}]}
    ),
    "large": generate(jobs=3000, machines=40),
}


def open_page(page, instance=None, **address):
    """Run a page in a new session, check that it shows its title, and return the AppTest."""
    app = AppTest.from_file(str(app_folder() / "app.py"), default_timeout=60)
    if instance is not None:
        app.session_state["instance"] = instance
    app.query_params.update(address)
    app.switch_page(f"pages/{page}.py").run()
    assert not app.exception
    assert app.title[0].value == ("cliquesched" if page == "start" else TITLES[page])
    return app


def metrics(app):
    return {metric.label: metric.value for metric in app.metric}


def texts(app):
    return "\n".join(text.value for text in app.text)


def parameter(app, name):
    """Return a parameter of the address, which AppTest may hold as a list."""
    return "".join(app.query_params[name])


def upload_table(app, content):
    app.file_uploader[0].set_value(("jobs.csv", content, "text/csv")).run()


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def test_every_page_file_is_in_the_navigation():
    assert {path.stem for path in (app_folder() / "pages").glob("*.py")} == set(TITLES)


@pytest.mark.parametrize("page", TITLES)
def test_a_page_opens_on_every_sample_and_odd_instance(page):
    instances = [*samples().values(), *ODD_INSTANCES.values()]
    if page in ("start", "lectures", "gadgets", "exercises", "experiments"):
        # These pages do not show the current instance.
        instances = [ODD_INSTANCES["empty"]]
    address = {"kinds": "schedule", "own": "1", "variants": "1"} if page == "homework" else {}
    for instance in instances:
        assert open_page(page, instance, **address).session_state["instance"] == instance


def test_default_homework_joins_the_heavy_queue_only_if_it_takes_long(monkeypatch):
    joined = []
    monkeypatch.setattr(background.HEAVY, "join", joined.append)
    for seconds, heavy_runs in ((60, 0), (0, 1)):
        monkeypatch.setattr(background, "QUICK_SECONDS", seconds)
        assert [heading.value for heading in open_page("homework").subheader] == ["Preview"]
        assert len(joined) == heavy_runs


def test_the_start_example_is_live():
    app = open_page("start")
    assert metrics(app) == {"Least total completion time": "90"}
    app.slider[0].set_value(4).run()
    assert any("The cliques cost" in text.value for text in app.markdown)
    app.toggle[0].set_value(False).run()
    assert any("with a dashed outline" in text.value for text in app.markdown)


def test_an_upload_asks_for_machines_and_then_loads():
    app = open_page("instance")
    upload_table(app, b"job,clique,p\na,x,1\nb,x,2\n")
    assert "how many machines" in app.warning[0].value
    app.number_input(key="upload:machines").set_value(2).run()
    assert app.success[0].value == "Loaded 2 jobs, 1 clique, 2 machines."


def test_a_bad_upload_names_the_cell_and_changes_nothing():
    app = open_page("instance", sample="urgent-jobs")
    upload_table(app, b"job,m1,m2\na,1,2\nb,3,soon\n")
    assert 'row 3, column "m2": "soon" is not a number' in texts(app)
    assert app.session_state["instance"] == samples()["urgent-jobs"]


def test_solving_beside_a_pending_upload_accepts_that_upload():
    app = open_page("instance", sample="urgent-jobs", tab="Upload")
    upload_table(app, b"job,m1,m2\na,1,2\nb,3,4\nTotal,4,6\n")
    assert "not accepted yet" in app.switch_page("pages/solve.py").run().warning[0].value
    app.switch_page("pages/instance.py").run()
    press(app, "**Solve this instance** →")
    assert (metrics(app)["Cost"], list(app.warning)) == ("5", [])


def test_an_upload_that_cannot_be_used_offers_nothing_to_solve():
    app = open_page("instance", tab="Upload")
    assert len(app.main.get("page_link")) == 2
    upload_table(app, b"job,m1,m2\na,1,soon\n")
    assert not app.main.get("page_link")
    assert not any("Solve" in button.label for button in app.button)


@pytest.mark.parametrize(
    "other_work",
    ["x", compress_to_text(b"[[1]]"), compress_to_text(b'[["1",9,"hall",1,true,{},"0"]]')],
)
def test_damaged_other_work_is_reported_and_the_answers_in_view_stay(other_work):
    app = open_page("exercises", score="0s", **{"other-work": other_work})
    assert "damaged" in app.warning[0].value
    assert "**Score: 10 / 80**" in [text.value for text in app.markdown]


def test_generating_and_coming_back_from_a_sample():
    app = open_page("instance")
    app.selectbox(key="generate:family").set_value("uniform")
    press(app, "Generate")
    assert metrics(app)["Problem class"] == "Q|cliques|ΣCj"
    app.button(key="sample:infeasible").click().run()
    assert 'Clique "db" has 3 jobs' in texts(app)
    press(app, "Back to my instance")
    assert app.session_state["instance"] == generate("uniform")


@pytest.mark.parametrize("name", ALGORITHMS)
def test_solve_runs_each_algorithm_or_says_why_not(name):
    app = open_page("solve", sample="cliques-cost-a-lot", algorithm=name)
    assert metrics(app)["Cost"] == "111"
    objection = ALGORITHMS[name].objection(samples()["cliques-cost-a-lot"], quoted_title)
    if objection:
        assert objection in texts(app)
    elif name != "auto":
        assert metrics(app)["Found by"] == ALGORITHMS[name].title


@pytest.mark.parametrize(("view", "chart_count"), [("cost", 1), ("compare", 3), ("progress", 1)])
def test_solve_views(view, chart_count):
    instances = {"sample": samples()["urgent-jobs"], **ODD_INSTANCES}
    for name, instance in instances.items():
        app = open_page("solve", instance, view=view, limit="1")
        errors = [error.value for error in app.error]
        if name == "nowhere to run":
            assert errors == ["Infeasible: no schedule exists."]
            assert not app.get("plotly_chart")
        else:
            assert errors == [], name
            assert len(app.get("plotly_chart")) == chart_count, name


def test_the_cost_table_adds_up_to_the_optimum():
    app = open_page("solve", sample="urgent-jobs", view="cost")
    assert metrics(app)["Cost"] == "90"
    assert app.dataframe[0].value["adds"].astype(int).sum() == 90


def test_a_page_that_does_not_fit_says_why_and_offers_a_sample():
    app = open_page("layer_matching", sample="urgent-jobs")
    assert "needs equal weights" in texts(app)
    press(app, "Make it the current instance")
    assert app.session_state["instance"] == samples()["paper-figure-1"]


@pytest.mark.parametrize("kind", REDUCTIONS)
def test_gadget_views(kind):
    source = REDUCTIONS[kind].source
    large = str(generate_formula(source, 6, True, 0))
    for view in ("flip", "walk", "solve", "repair"):
        for options in (
            {"formula": source.no_example},
            {"formula": source.yes_example, "focus": "clause-2"},
        ):
            assert not open_page("gadgets", kind=kind, view=view, **options).error
    app = open_page("gadgets", kind=kind, formula=large)
    press(app, "Satisfy")
    assert app.query_params["values"]


@pytest.mark.parametrize("name", PROBLEMS)
def test_each_class_of_the_map_opens_its_page(name):
    app = open_page("complexity_map", problem=name)
    press(app, f"Open a sample: {TITLES[PROBLEMS[name].page]}")
    assert app.title[0].value == TITLES[PROBLEMS[name].page]
    assert "Showing the sample" not in texts(app)
    assert not app.error


def test_an_exercise_link_keeps_its_answers_and_its_score():
    app = open_page(
        "exercises",
        kind="class",
        seed="5",
        score="0.2hs.0.0.0",
        layer1="V2",
        **{"class-machines": "?"},
    )
    assert "**Score: 5 / 80**" in [text.value for text in app.markdown]
    press(app, "New task")
    assert parameter(app, "layer1") == "V2"
    assert parameter(app, "task-class") == "2"
    assert "class-machines" not in app.query_params


def test_experiments_name_a_bad_setting_and_search():
    assert "With cliques = 2: 16 jobs cannot form" in texts(open_page("experiments", values="4 2"))
    assert "whole numbers" in texts(open_page("experiments", values="many"))
    assert "both are proved" in open_page("experiments", view="search").info[0].value


def test_adopting_a_sample_keeps_the_chosen_method():
    app = open_page("integer_programs", sample="urgent-jobs", algorithm="position-ip")
    press(app, "Make it the current instance")
    assert parameter(app, "algorithm") == "position-ip"


def test_the_walk_starts_from_a_place_with_a_clause():
    assert not open_page("gadgets", kind="any-cnf", formula="~x", view="walk").error


@pytest.mark.parametrize(
    "kept",
    [b"(x | y) & z", b"[1]", b'{"jobs": 1, "machines": 2, "machine_count": 3, "per_machine": 4}'],
)
def test_a_linked_file_that_is_not_a_draft_is_reported_and_ignored(kept):
    app = open_page("instance", sample="urgent-jobs", draft=kept_files.keep(kept))
    assert "last valid instance" in app.warning[0].value
    assert app.session_state["instance"] == samples()["urgent-jobs"]


def test_a_sweep_with_unproved_points_can_run_again(monkeypatch):
    monkeypatch.setattr(sweeps, "solve", lambda instance, **_: solve(instance, "local-search", 0))
    app = open_page("experiments", values="5", seeds="2", jobs="13")
    assert "had no proof" in app.warning[0].value
    monkeypatch.setattr(sweeps, "solve", solve)
    press(app, "Run again")
    assert not app.warning


@pytest.mark.parametrize("view", ["program", "solution"])
def test_integer_programs_show_everything_after_a_time_limit(view, monkeypatch):
    monkeypatch.setattr(runner, "launch", lambda run, parts, report: None)
    app = open_page(
        "integer_programs", with_decimal_times(seed=77), view=view, algorithm="nfold-by-machine"
    )
    assert app.get("bidi_component")
    assert len(app.get("download_button")) == 3
    if view == "program":
        assert any("begin{aligned}" in text.value for text in app.markdown)
    else:
        assert app.get("plotly_chart")


def test_integer_programs_open_on_a_matrix_that_can_be_read():
    first_visit = open_page("integer_programs")
    assert parameter(first_visit, "algorithm") == "nfold-configurations"
    assert "Showing" not in texts(first_visit)
    for instance in (samples()["replicated-services"], generate("unrelated", jobs=9, machines=3)):
        name = parameter(open_page("integer_programs", instance), "algorithm")
        assert ip_matrix.crowding(*ALGORITHMS[name].program.shape(instance.arrays)) <= 1


def test_a_page_of_steps_shows_a_schedule_when_time_runs_out(monkeypatch):
    monkeypatch.setattr(solving, "PAGE_TIME_LIMIT", 1e-9)
    app = open_page("flow_networks", generate("copies", seed=987), algorithm="copies-flow")
    assert "ran out" in app.warning[0].value
    assert app.get("plotly_chart")


def test_every_page_counts_cliques_alike():
    instance = Instance.from_dict(
        {"machines": 2, "jobs": [{"p": 1, "clique": "a"}, {"p": 2, "clique": "a"}, {"p": 3}]}
    )
    assert "3 jobs, 2 cliques (counting 1 lone job), 2 machines" in texts(
        open_page("enumeration", instance)
    )
    story = draw_configurations_story(instance, solve_with_steps(instance, "configurations").steps)
    assert "2 cliques (counting 1 lone job)" in story.frames[0].caption


def test_a_bare_matrix_asks_for_its_layout_and_a_row_can_be_left_out():
    app = open_page("instance")
    app.text_area(key="upload:pasted").set_value("4,3,7\n2,5,6").run()
    assert "each row may be a job, or a machine" in texts(app)
    assert "--" not in texts(app)
    next(box for box in app.selectbox if box.label == "Layout").set_value("machines-as-rows").run()
    press(app, "Use this reading")
    assert [job.p for job in app.session_state["instance"].jobs] == [(4, 2), (3, 5), (7, 6)]


def test_augmentation_has_steps_and_a_growth_plot():
    steps = open_page("integer_programs", sample="short-steps", algorithm="nfold-augmentation")
    assert [expander.label for expander in steps.expander] == ["Why it works", "Why this is FPT"]
    growth = open_page("integer_programs", algorithm="nfold-augmentation", run="growth")
    assert growth.get("plotly_chart")


@pytest.mark.parametrize(
    ("page", "address"),
    [
        ("solve", {"view": "cost"}),
        ("integer_programs", {"algorithm": "nfold-by-clique", "view": "solution"}),
    ],
)
def test_a_cost_chart_of_some_machines_says_that_its_total_is_of_all(page, address):
    instance = Instance.from_dict(
        {"machines": 6, "jobs": [{"id": f"j{number}", "p": 7} for number in range(6)]}
    )
    app = open_page(page, instance, **address)
    (caption,) = [text.value for text in app.markdown if "of all machines" in text.value]
    assert "42" in caption
