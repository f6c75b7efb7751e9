"""These tests flip variables, type formulas and follow the guided walk on the Gadgets page."""

from urllib.parse import quote

from playwright.sync_api import expect

from tests.browser.actions import choose, fact, go_to, metric, press, settle, visit


def test_flipping_moves_the_cost_and_marks_who_pays(page, server):
    visit(page, server, "gadgets?view=flip")
    expect(fact(page, "Cost")).to_have_text("250")
    expect(page.locator(".clash")).to_have_count(1)
    page.locator('[data-key="variable:0"]').click()
    expect(page.locator('[data-key="variable:0"]')).to_have_text("x = true")
    expect(fact(page, "Cost")).to_have_text("249")
    expect(page.locator(".clash")).to_have_count(0)
    page.locator('[data-key="formula:0"]').click()
    expect(page.locator('.picked[data-key^="machine:"].box')).to_have_count(3 + 3)
    expect(page.locator('.picked[data-key^="gantt"]')).to_have_count(3 + 6)


def test_a_typed_formula_of_the_wrong_shape_is_offered_any_cnf_and_solved(page, server):
    visit(page, server, "gadgets?view=flip")
    page.get_by_role("textbox", name="Formula").fill("(a or b) and not a")
    page.keyboard.press("Enter")
    page.get_by_text("What does not fit").click()
    expect(page.get_by_text("¬b occurs 0 times, not 3.")).to_be_visible()
    press(page, "Keep it, and use the reduction “Any formula”")
    page.get_by_text("Solve the schedule").click()
    settle(page)
    expect(page.locator(".caption")).to_contain_text("satisfiable, by a = false and b = true")
    target = fact(page, "Target").inner_text()
    press(page, "Make it the current instance")
    settle(page)
    go_to(page, "Solve")
    expect(metric(page, "Cost")).to_have_text(target)


def test_the_walk_and_the_folding_dummies(page, server):
    visit(page, server, "gadgets?view=walk")
    choose(page, "Reduction", "Two times")
    expect(page.get_by_label("Dummy jobs")).to_be_visible()
    press(page, "Last")
    expect(page.locator(".caption")).to_contain_text("spell the satisfying assignment")
    bars = page.locator('[data-key^="gantt"][data-key*=":job:"]:not(.off)')
    expect(bars).to_have_count(48)
    page.get_by_label("Dummy jobs").check()
    expect(bars).to_have_count(588)


def test_the_overview_of_six_variables_leads_to_its_parts_and_back(page, server):
    formula = "(a|b|!c) & (!a|d|e) & (c|!e|f) & (!b|!d|!f)"
    visit(page, server, f"gadgets?kind=any-cnf&formula={quote(formula)}")
    expect(page.locator('[data-key^="overview:variable:"][data-key$=":name"]')).to_have_count(6)
    page.locator('[data-key="overview:variable:4:name"]').click()
    expect(page.locator('[data-key="variable:4"]')).to_have_text("e = false")
    press(page, "Overview")
    page.locator('[data-key="overview:clause:2"]').click()
    expect(page.locator('[data-key^="variable:"]')).to_have_text(
        ["c = false", "e = false", "f = false"]
    )
    settle(page)
    page.reload()
    expect(page.locator('[data-key^="variable:"]')).to_have_count(3)


def test_the_uniform_gadget_flips_and_loses_its_hardness_with_equal_speeds(page, server):
    visit(page, server, f"gadgets?kind=uniform&formula={quote('x & ~x')}")
    expect(page.get_by_text("A search found no published answer")).to_be_visible()
    expect(fact(page, "Target")).to_have_text("1040")
    expect(page.locator(".caption")).to_contain_text("C1 has no true literal")
    page.locator('[data-key="variable:0"]').click()
    expect(page.locator(".caption")).to_contain_text("C2 has no true literal")
    page.get_by_text("Solve the schedule").click()
    settle(page)
    expect(fact(page, "Cost")).to_have_text("1041")
    expect(page.locator('[data-key="beyond"]')).to_contain_text("ℓ = 5 on m1")
    page.get_by_text("Equal speeds").click()
    settle(page)
    press(page, "Last")
    expect(fact(page, "In a clash")).to_have_text("0")
    expect(fact(page, "Cost")).to_have_text(fact(page, "Without cliques").inner_text())
    page.get_by_role("button", name="L-reduction").click()
    expect(page.get_by_text("two polynomial maps")).to_be_visible()
