// The list of "My instances": reopen, rename, delete and back up.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { addBackupButtons, pointToOtherAddress } from "../browser/backup.js";
import { Deleted } from "../browser/deleted.js";
import { Outbox } from "../browser/outbox.js";
import { BLOCKED, SAVED_CHANGED, addInstance, discard, savedInstances, store } from "../browser/saved_instances.js";

/** @import { Saved } from "../browser/saved_instances.js" */

class SavedList {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    const whole = htmlElement("div", parent, { className: "own-controls" });
    addBackupButtons(htmlElement("div", whole, { className: "row" }), (outcome) => this.say(outcome));
    this.notice = htmlElement("p", whole, { role: "status" });
    this.root = htmlElement("div", whole, { className: "saved-list" });
    this.outbox = new Outbox();
    this.current = "";
    /** @type {Deleted<Saved>} */
    this.deleted = new Deleted("instances");
    const redraw = () => {
      if (!this.root.isConnected) for (const type of [SAVED_CHANGED, "storage"]) removeEventListener(type, redraw);
      else if (!this.root.querySelector("form")) this.draw(); // A name that is being typed stays.
    };
    for (const type of [SAVED_CHANGED, "storage"]) addEventListener(type, redraw);
  }

  /** @param {string} text */
  say(text) {
    this.notice.textContent = text;
    this.draw();
  }

  draw() {
    const all = savedInstances(), { root } = this;
    root.replaceChildren();
    if (!all?.length) htmlElement("p", root, { textContent: all ? "None yet. Whatever you build, generate or upload appears here." : BLOCKED });
    if (all?.length === 0) pointToOtherAddress(root);
    for (const saved of this.deleted.items) {
      const row = htmlElement("div", root, { className: "deleted" });
      htmlElement("span", row, { textContent: `Deleted ${saved.name || "an unnamed instance"}.` });
      addButton(row, "Restore", () => this.restore(saved));
    }
    for (const saved of all ?? []) this.addRow(saved);
  }

  /** @param {Saved} saved */
  restore(saved) {
    const fault = addInstance(saved);
    if (!fault) this.deleted.remove(saved);
    this.say(fault);
  }

  /** @param {Saved} saved As the list was drawn; another tab may have changed it since. */
  asStored(saved) {
    return savedInstances()?.find(({ entry }) => entry === saved.entry) ?? saved;
  }

  /** @param {Saved} saved */
  addRow(saved) {
    const row = htmlElement("div", this.root, { className: "saved" }), isCurrent = saved.fingerprint === this.current;
    const about = htmlElement("span", row);
    htmlElement("strong", about, { textContent: saved.name || "Unnamed" });
    htmlElement("small", about, { textContent: `${saved.size} · ${new Date(saved.savedAt).toLocaleString()}` });
    const open = () => this.outbox.send({ kind: "open", entry: saved.entry, name: saved.name, text: saved.text });
    addButton(row, isCurrent ? "In use" : "Open", open).disabled = isCurrent;
    addButton(row, "Rename", () => this.askName(row, saved, isCurrent));
    addButton(row, "Delete", () => {
      this.deleted.add(this.asStored(saved));
      discard(saved);
      this.draw();
    });
  }

  /**
   * @param {HTMLElement} row
   * @param {Saved} saved
   * @param {boolean} isCurrent
   */
  askName(row, saved, isCurrent) {
    const form = htmlElement("form", null);
    const field = htmlElement("input", form, { value: saved.name, ariaLabel: "New name", maxLength: 200 });
    htmlElement("button", form, { textContent: "Save" });
    addButton(form, "Cancel", () => this.draw());
    form.onsubmit = (event) => {
      event.preventDefault();
      this.say(store({ ...this.asStored(saved), name: field.value.trim() }));
      if (isCurrent) this.outbox.send({ kind: "rename", name: field.value.trim() });
    };
    row.replaceChildren(form);
    field.select();
  }
}

/** @type {WeakMap<HTMLElement, SavedList>} */
const savedLists = new WeakMap();

/** @param {import("../browser/outbox.js").Component<{current: string}>} component */
export default function (component) {
  const earlier = savedLists.get(component.parentElement), list = earlier ?? new SavedList(component.parentElement);
  savedLists.set(component.parentElement, list);
  list.outbox.connect(component);
  if (earlier && list.current === component.data.current) return;
  list.current = component.data.current;
  list.draw();
}
