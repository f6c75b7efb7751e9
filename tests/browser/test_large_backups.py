"""The work to restore a backup is proportional to its size, and full storage loses nothing."""

import json
import re

from playwright.sync_api import expect

from tests.browser.actions import visit
from tests.browser.backups import backup_bytes, restore
from tests.conftest import CASES

MY_INSTANCES = "instance?tab=My+instances"
COUNT_WORK = """() => {
  window.work = { getItem: 0, setItem: 0, rows: 0 };
  for (const method of ["getItem", "setItem"]) {
    const original = Storage.prototype[method];
    Storage.prototype[method] = function (...values) {
      if (this === localStorage) window.work[method]++;
      return original.apply(this, values);
    };
  }
  new MutationObserver((changes) => {
    const added = changes.flatMap((change) => [...change.addedNodes]);
    window.work.rows += added.filter((node) => node.className === "saved").length;
  }).observe(document.querySelector(".saved-list"), { childList: true });
}"""
TAKE_WORK = """() => {
  const work = window.work;
  window.work = { getItem: 0, setItem: 0, rows: 0 };
  return work;
}"""
FILL_ALL_BUT_20_KB = """() => {
  localStorage.setItem("room", "x".repeat(20000));
  for (let number = 0, size = 1 << 20; size >= 64; number++) {
    try { localStorage.setItem(`filler${number}`, "x".repeat(size)); } catch { size >>= 1; }
  }
  localStorage.removeItem("room");
}"""


def rows(page):
    return page.locator(".saved-list .saved")


def notice(page):
    return page.locator(".own-controls > [role=status]")


def test_restoring_writes_and_draws_each_instance_once_and_a_change_redraws_one_row(page, server):
    count = 300
    visit(page, server, MY_INSTANCES)
    page.evaluate(COUNT_WORK)
    restore(page, backup_bytes(count, lectures=count))
    expect(notice(page)).to_have_text(f"Restored {count} instances and {count} lectures.")
    work = page.evaluate(TAKE_WORK)
    assert work["setItem"] == 2 * count
    assert work["rows"] == count
    assert work["getItem"] <= 2 * count

    rows(page).first.get_by_text("Delete").click()
    expect(rows(page)).to_have_count(count - 1)
    rows(page).first.get_by_text("Rename").click()
    page.get_by_label("New name").fill("Renamed")
    page.keyboard.press("Enter")
    expect(rows(page).first).to_contain_text("Renamed")
    work = page.evaluate(TAKE_WORK)
    assert work["setItem"] == 1
    assert work["rows"] == 1
    assert work["getItem"] <= 3 * count


def test_another_tab_does_not_read_the_list_again_for_each_restored_instance(page, server):
    count = 300
    other_tab = page.context.new_page()
    for tab in (other_tab, page):
        visit(tab, server, MY_INSTANCES)
    other_tab.evaluate(COUNT_WORK)
    restore(page, backup_bytes(count))
    expect(rows(other_tab)).to_have_count(count)
    work = other_tab.evaluate(TAKE_WORK)
    assert work["rows"] == count
    assert work["getItem"] < count * count / 10


def test_full_storage_is_explained_changes_nothing_and_a_second_restore_adds_the_rest(page, server):
    visit(page, server, MY_INSTANCES)
    restore(page, backup_bytes(5))
    expect(rows(page)).to_have_count(5)
    page.evaluate(FILL_ALL_BUT_20_KB)
    before = page.evaluate("({...localStorage})")
    backup = backup_bytes(100, lectures=1)
    restore(page, backup)
    expect(notice(page)).to_contain_text("storage is full")
    added, refused = map(int, re.findall(r"(\d+) instances", notice(page).inner_text()))
    assert added > 0
    assert refused > 0
    assert 5 + added + refused == 100
    expect(rows(page)).to_have_count(5 + added)
    assert before.items() <= page.evaluate("({...localStorage})").items()

    page.evaluate("localStorage.removeItem('filler0')")
    restore(page, backup)
    expect(notice(page)).to_have_text(
        f"Restored {refused} instances and 0 lectures. {added + 6} were here already."
    )
    expect(rows(page)).to_have_count(100)


def test_instances_that_share_an_entry_or_lack_a_date_are_all_restored(page, server):
    backup = json.loads(backup_bytes(3))
    for saved in backup["instances"]:
        saved["entry"] = "same"
        del saved["savedAt"]
    visit(page, server, MY_INSTANCES)
    restore(page, json.dumps(backup).encode())
    expect(rows(page)).to_have_count(3)


def test_a_backup_of_the_release_gives_back_the_storage_that_it_was_made_from(page, server):
    released = json.loads((CASES / "version-1/browser-storage.json").read_text())
    del released["cliquesched:latest-lecture"]
    visit(page, server, MY_INSTANCES)
    restore(page, (CASES / "version-1/backup.json").read_bytes())
    expect(rows(page)).to_have_count(1)
    assert released.items() <= page.evaluate("({...localStorage})").items()
