"""This module checks a page against WCAG 2.1 A and AA with axe-core."""

from playwright.sync_api import expect

from tests.conftest import npm_package_or_skip

VIOLATIONS = """async () => {
  const fading = document.getAnimations().filter((one) => one instanceof CSSTransition);
  await Promise.allSettled(fading.map((one) => one.finished));
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
  const {violations} = await axe.run(document, {runOnly, resultTypes: ["violations"]});
  return violations.flatMap(({id, nodes}) =>
    nodes.map((one) => `${id}: ${one.html.slice(0, 200)} ${one.any[0]?.message}`));
}"""


def violations_in_both_themes(page, background, has_dark_theme=True):
    """Return axe's findings in the light theme and, if the page has one, in the dark theme.

    `background` selects the element whose colour tells that the theme has changed.
    """
    if not page.evaluate("'axe' in window"):
        page.evaluate((npm_package_or_skip("axe-core") / "axe.min.js").read_text(encoding="utf-8"))
    found = page.evaluate(VIOLATIONS)
    if has_dark_theme:
        page.emulate_media(color_scheme="dark")
        expect(page.locator(background)).not_to_have_css("background-color", "rgb(255, 255, 255)")
        found += [f"dark: {one}" for one in page.evaluate(VIOLATIONS)]
        page.emulate_media(color_scheme="light")
    return found
