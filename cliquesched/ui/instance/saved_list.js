// The list of "My instances": reopen, rename, delete and back up.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { addBackupButtons, pointToOtherAddress } from "../browser/backup.js";
import { Deleted } from "../browser/deleted.js";
import { Outbox } from "../browser/outbox.js";
import {
  BLOCKED,
  SAVED_CHANGED,
  addInstance,
  discard,
  savedInstance,
  savedInstances,
  store,
} from "../browser/saved_instances.js";

/** @import { Saved } from "../browser/saved_instances.js" */

// A restore in another tab sends one event for each instance. Those within this time share a redraw.
const REDRAW_DELAY_MILLISECONDS = 100;
// One formatter serves all rows, because making one is slow.
const SAVED_AT_FORMAT = new Intl.DateTimeFormat([], { dateStyle: "medium", timeStyle: "medium" });

/** @param {Saved} saved */
function describeSaved(saved) {
  const date = new Date(saved.savedAt);
  if (Number.isNaN(date.getTime())) return saved.size;
  return `${saved.size} · ${SAVED_AT_FORMAT.format(date)}`;
}

/**
 * Give `parent` these children. Those that are in place already are not touched, so the browser
 * need not lay them out again.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
function updateChildren(parent, children) {
  /** @type {Set<Element>} */
  const wanted = new Set(children);
  for (const child of [...parent.children]) {
    if (!wanted.has(child)) child.remove();
  }
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/** The list, with the backup buttons above it. It follows changes from this tab and from others. */
class SavedList {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    const whole = htmlElement("div", parent, { className: "own-controls" });
    const buttons = htmlElement("div", whole, { className: "row" });
    addBackupButtons(buttons, (outcome) => this.say(outcome));
    this.notice = htmlElement("p", whole, { role: "status" });
    this.root = htmlElement("div", whole, { className: "saved-list" });
    this.outbox = new Outbox();
    this.current = "";
    /** @type {Deleted<Saved>} */
    this.deleted = new Deleted("instances");
    /** @type {Map<string, HTMLElement>} The rows of the saved instances, by what they show. */
    this.rows = new Map();
    this.redrawTimer = 0;
    this.followChanges();
  }

  followChanges() {
    const listening = new AbortController();
    const redraw = () => {
      this.redrawTimer = 0;
      if (!this.root.isConnected) listening.abort();
      else if (!this.root.querySelector("form")) this.draw(); // A name that is being typed stays.
    };
    const scheduleRedraw = () => {
      this.redrawTimer ||= setTimeout(redraw, REDRAW_DELAY_MILLISECONDS);
    };
    for (const type of [SAVED_CHANGED, "storage"]) {
      addEventListener(type, scheduleRedraw, { signal: listening.signal });
    }
  }

  /** @param {string} text */
  say(text) {
    this.notice.textContent = text;
    this.draw();
  }

  /** Bring the list up to date. Only rows that have changed are made again. */
  draw() {
    clearTimeout(this.redrawTimer);
    this.redrawTimer = 0;
    const all = savedInstances();
    const earlierRows = this.rows;
    this.rows = new Map();
    for (const saved of all ?? []) {
      const isCurrent = saved.fingerprint === this.current;
      const key = JSON.stringify([saved.entry, saved.name, saved.size, saved.savedAt, isCurrent]);
      const earlier = earlierRows.get(key);
      const isReusable = earlier && !earlier.querySelector("form");
      this.rows.set(key, isReusable ? earlier : this.makeRow(saved, isCurrent));
    }
    const deletedRows = this.deleted.items.map((saved) => this.makeDeletedRow(saved));
    updateChildren(this.root, [...deletedRows, ...this.rows.values()]);
    if (!all?.length) this.explainEmptyList(all === null);
  }

  /** @param {boolean} isBlocked */
  explainEmptyList(isBlocked) {
    const explanation = document.createElement("section");
    const noneYet = "None yet. Whatever you build, generate or upload appears here.";
    htmlElement("p", explanation, { textContent: isBlocked ? BLOCKED : noneYet });
    if (!isBlocked) pointToOtherAddress(explanation);
    this.root.prepend(...explanation.children);
  }

  /** @param {Saved} saved */
  makeDeletedRow(saved) {
    const row = htmlElement("div", null, { className: "deleted" });
    htmlElement("span", row, { textContent: `Deleted ${saved.name || "an unnamed instance"}.` });
    addButton(row, "Restore", () => this.restore(saved));
    return row;
  }

  /** @param {Saved} saved */
  restore(saved) {
    const error = addInstance(saved);
    if (!error) this.deleted.remove(saved);
    this.say(error);
  }

  /**
   * Return the instance as storage holds it, since another tab may have changed it.
   * @param {Saved} saved
   */
  asStored(saved) {
    return savedInstance(saved.entry) ?? saved;
  }

  /**
   * @param {Saved} saved
   * @param {boolean} isCurrent
   */
  makeRow(saved, isCurrent) {
    const row = htmlElement("div", null, { className: "saved" });
    const about = htmlElement("span", row);
    htmlElement("strong", about, { textContent: saved.name || "Unnamed" });
    htmlElement("small", about, { textContent: describeSaved(saved) });
    const open = () => {
      const { entry, name, text } = this.asStored(saved);
      this.outbox.send({ kind: "open", entry, name, text });
    };
    addButton(row, isCurrent ? "In use" : "Open", open).disabled = isCurrent;
    addButton(row, "Rename", () => this.askName(row, saved, isCurrent));
    addButton(row, "Delete", () => {
      this.deleted.add(this.asStored(saved));
      discard(saved);
      this.draw();
    });
    return row;
  }

  /**
   * @param {HTMLElement} row
   * @param {Saved} saved
   * @param {boolean} isCurrent
   */
  askName(row, saved, isCurrent) {
    const form = htmlElement("form", null);
    const field = htmlElement("input", form, {
      value: saved.name,
      ariaLabel: "New name",
      maxLength: 200,
    });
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
  const earlier = savedLists.get(component.parentElement),
    list = earlier ?? new SavedList(component.parentElement);
  savedLists.set(component.parentElement, list);
  list.outbox.connect(component);
  if (earlier && list.current === component.data.current) return;
  list.current = component.data.current;
  list.draw();
}
