// The list of "My instances": reopen, rename and delete.

import { addButton, htmlElement } from "../../drawing/player/elements.js";
import { Outbox } from "./outbox.js";
import { BLOCKED, SAVED_CHANGED, discard, savedInstances, store } from "./saved_instances.js";

/** @import { Saved } from "./saved_instances.js" */

class SavedList {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = htmlElement("div", parent, { className: "own-controls saved-list" });
    this.outbox = new Outbox();
    this.current = "";
    this.fault = "";
    /** @type {Saved[]} */
    this.deleted = [];
    const redraw = () => {
      if (this.root.isConnected) this.draw();
      else for (const type of [SAVED_CHANGED, "storage"]) removeEventListener(type, redraw);
    };
    for (const type of [SAVED_CHANGED, "storage"]) addEventListener(type, redraw);
  }

  draw() {
    const all = savedInstances(), { root } = this;
    root.replaceChildren();
    const words = all ? this.fault || (all.length ? "" : "None yet. Whatever you build, generate or upload appears here.") : BLOCKED;
    if (words) htmlElement("p", root, { textContent: words, role: "status" });
    for (const saved of this.deleted) {
      const row = htmlElement("div", root, { className: "deleted" });
      htmlElement("span", row, { textContent: `Deleted ${saved.name || "an unnamed instance"}.` });
      addButton(row, "Restore", () => this.save(saved));
    }
    for (const saved of all ?? []) this.addRow(saved);
  }

  /** @param {Saved} saved */
  save(saved) {
    this.fault = store(saved);
    if (!this.fault) this.deleted = this.deleted.filter((one) => one !== saved);
    this.draw();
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
      this.deleted.push(saved);
      discard(saved);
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
      this.save({ ...saved, name: field.value.trim() });
      if (isCurrent) this.outbox.send({ kind: "rename", name: field.value.trim() });
    };
    row.replaceChildren(form);
    field.select();
  }
}

/** @type {WeakMap<HTMLElement, SavedList>} */
const savedLists = new WeakMap();

/** @param {import("./outbox.js").Component<{current: string}>} component */
export default function (component) {
  const earlier = savedLists.get(component.parentElement), list = earlier ?? new SavedList(component.parentElement);
  savedLists.set(component.parentElement, list);
  list.outbox.connect(component);
  if (earlier && list.current === component.data.current) return;
  list.current = component.data.current;
  list.draw();
}
