"""The Homework page never replaces an assignment silently, and keeps the keys of its downloads."""

import json
import re
import zipfile

from playwright.sync_api import expect

from cliquesched.homework.assignment import read_key
from tests.browser.actions import downloaded, go_to, press, settle, visit
from tests.browser.conftest import Server

SMALL = "homework?kinds=hall&level=1&variants=2&title=Week+1"
BLOCK_STORAGE = """Object.defineProperty(window, "localStorage", {
  get() { throw new DOMException("", "SecurityError"); },
});"""


def status(page):
    return page.locator(".assignment-list [role=status]")


def shown_label(page):
    """Return the title and the short name of the assignment, once the browser keeps it."""
    expect(status(page)).to_contain_text("is not downloaded yet")
    return re.match(r"“.*” \(\w{6}\)", status(page).inner_text())[0]


def row(page, label):
    if page.locator(".assignment-list details").get_attribute("open") is None:
        page.get_by_text("Assignments in this browser").click()
    return page.get_by_role("group", name=label)


def download_key(page, folder):
    return zipfile.ZipFile(downloaded(page, "Download the assignment", folder)).read("key.json")


def type_setting(page, label, value):
    field = page.get_by_label(label, exact=True).first
    field.fill(value)
    field.press("Enter")


def test_a_draft_outlives_a_reload_other_pages_and_its_tab(page, server, tmp_path):
    visit(page, server, SMALL)
    label = shown_label(page)
    page.reload()
    assert shown_label(page) == label
    go_to(page, "Instance")
    page.go_back()
    assert shown_label(page) == label
    go_to(page, "Instance")
    page.reload()
    go_to(page, "Homework")
    assert shown_label(page) == label

    other_tab = page.context.new_page()
    visit(other_tab, server, "homework")
    assert shown_label(other_tab) == label
    press(other_tab, "Other tasks")
    expect(status(other_tab)).not_to_contain_text(label)
    page.reload()
    assert shown_label(page) == label
    assert read_key(download_key(page, tmp_path)).name[:6] in label


def test_a_draft_outlives_a_restart_and_its_seed_stays_in_the_browser(page, tmp_path):
    folder = tmp_path / "server"
    folder.mkdir()
    server = Server(folder)
    with server:
        visit(page, server, SMALL)
        label = shown_label(page)
        page.evaluate("document.querySelector('.assignment-list [role=status]').textContent = ''")
    with server:
        assert shown_label(page) == label
        assignment = read_key(download_key(page, tmp_path))
    assert assignment.name[:6] in label
    seed = json.loads(
        page.evaluate("(name) => localStorage[`cliquesched:assignment:${name}`]", assignment.name)
    )["seed"]
    on_disk = "".join(
        path.read_text(errors="replace") for path in folder.rglob("*") if path.is_file()
    )
    for secret in (seed, assignment.salt):
        assert secret not in page.url + page.inner_text("body") + on_disk
    # The key can be had while the server is down.
    row(page, label)
    assert downloaded(page, "Download the key", tmp_path).read_bytes() == assignment.key_bytes()


def test_a_change_after_the_download_is_pointed_out_and_the_key_is_kept(page, server, tmp_path):
    visit(page, server, SMALL)
    label = shown_label(page)
    key = download_key(page, tmp_path)
    type_setting(page, "Hall set: points", "7")
    expect(status(page)).to_contain_text("The tasks are the same. Download again")
    for variants in ("3", "4"):
        type_setting(page, "Variants", variants)
        page.wait_for_function(
            '(n) => Object.values(localStorage).join().includes(`"variants":"${n}"`)', arg=variants
        )
    expect(status(page)).to_contain_text(f"The tasks have changed since you downloaded {label}")
    expect(page.get_by_text("Assignments in this browser (2)")).to_be_visible()
    row(page, label).get_by_role("button", name="Open").click()
    expect(status(page)).to_contain_text(f"{label} is downloaded")
    settle(page)
    assert download_key(page, tmp_path) == key

    # Next week's homework starts with other tasks, and the old key is at hand for marking.
    other_tab = page.context.new_page()
    visit(other_tab, server, SMALL)
    assert shown_label(other_tab) != label
    other_tab.get_by_text("Mark", exact=True).click()
    expect(status(other_tab)).to_have_text("")
    row(other_tab, label)
    assert downloaded(other_tab, "Download the key", tmp_path).read_bytes() == key

    row(page, label).get_by_role("button", name="Remove").click()
    press(page, "Remove it")
    assert shown_label(page) != label
    assert read_key(key).name not in page.evaluate("JSON.stringify([localStorage, sessionStorage])")


def test_another_instance_does_not_replace_the_tasks_silently(page, server):
    own = "homework?kinds=schedule&level=1&variants=1&own=1"
    visit(page, server, f"{own}&sample=cliques-cost-a-lot")
    label = shown_label(page)
    visit(page, server, f"{own}&sample=fill-in-with-care")
    expect(status(page)).to_contain_text(f"not the tasks of {label}, because the current instance")
    row(page, label).get_by_role("button", name="Open").click()
    expect(status(page)).to_contain_text(f"{label} is not downloaded yet")


def test_without_storage_the_page_warns_and_asks_before_a_reload(page, server, tmp_path):
    tab = page.context.new_page()
    dialogs = []
    tab.add_init_script(BLOCK_STORAGE)
    tab.on("dialog", lambda dialog: (dialogs.append(dialog.type), dialog.dismiss()))
    visit(tab, server, SMALL)
    expect(status(tab)).to_contain_text("storage is blocked, so it cannot keep this assignment")
    status(tab).click()  # Browsers ask only on a page that the user has touched.
    with tab.expect_event("dialog"):
        tab.evaluate("setTimeout(() => location.reload())")
    download_key(tab, tmp_path)
    expect(status(tab)).to_contain_text("your download has the only copy of the key")
    tab.reload()
    assert dialogs == ["beforeunload"]
