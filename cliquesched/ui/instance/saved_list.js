// This script draws the list "My instances", in which the user opens, renames, deletes and backs up
// the instances that this browser keeps. ui/frame/browser_side.py is the other side.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { addBackupButtons, addOtherHostHint } from "../browser/backup.js";
import { DeletedItems } from "../browser/deleted.js";
import { Outbox } from "../browser/outbox.js";
import {
  BLOCKED_MESSAGE,
  SAVED_CHANGED_EVENT,
  addInstance,
  discardInstance,
  savedInstance,
  savedInstances,
  storeInstance,
} from "../browser/saved_instances.js";

/** @import { Saved } from "../browser/saved_instances.js" */

// A restore in another tab sends an event for each instance. Those within this time share a redraw.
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
    const container = htmlElement("div", parent, { className: "own-controls" });
    const buttons = htmlElement("div", container, { className: "row" });
    addBackupButtons(buttons, (outcome) => this.showNotice(outcome));
    this.notice = htmlElement("p", container, { role: "status" });
    this.root = htmlElement("div", container, { className: "saved-list" });
    this.outbox = new Outbox();
    this.currentFingerprint = "";
    /** @type {DeletedItems<Saved>} */
    this.deleted = new DeletedItems("instances");
    /** @type {Map<string, HTMLElement>} The rows of the saved instances, by what they show. */
    this.rows = new Map();
    this.redrawTimer = 0;
    this.followChanges();
  }

  /** Redraw after every change of storage, for as long as the list is on the page. */
  followChanges() {
    const listening = new AbortController();
    const redraw = () => {
      this.redrawTimer = 0;
      const isRenaming = this.root.querySelector("form") !== null;
      if (!this.root.isConnected) listening.abort();
      else if (!isRenaming) this.draw();
    };
    const scheduleRedraw = () => {
      this.redrawTimer ||= setTimeout(redraw, REDRAW_DELAY_MILLISECONDS);
    };
    for (const type of [SAVED_CHANGED_EVENT, "storage"]) {
      addEventListener(type, scheduleRedraw, { signal: listening.signal });
    }
  }

  /**
   * Show the outcome of an action, and bring the list up to date.
   * @param {string} text
   */
  showNotice(text) {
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
      const isCurrent = saved.fingerprint === this.currentFingerprint;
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
    htmlElement("p", explanation, { textContent: isBlocked ? BLOCKED_MESSAGE : noneYet });
    if (!isBlocked) addOtherHostHint(explanation);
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
    this.showNotice(error);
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
    const openButton = addButton(row, isCurrent ? "In use" : "Open", open);
    openButton.disabled = isCurrent;
    addButton(row, "Rename", () => this.askForName(row, saved, isCurrent));
    addButton(row, "Delete", () => {
      this.deleted.add(this.asStored(saved));
      discardInstance(saved);
      this.draw();
    });
    return row;
  }

  /**
   * Replace the row's contents with a form for a new name.
   * @param {HTMLElement} row
   * @param {Saved} saved
   * @param {boolean} isCurrent
   */
  askForName(row, saved, isCurrent) {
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
      const name = field.value.trim();
      this.showNotice(storeInstance({ ...this.asStored(saved), name }));
      if (isCurrent) this.outbox.send({ kind: "rename", name });
    };
    row.replaceChildren(form);
    field.select();
  }
}

/** @type {WeakMap<HTMLElement, SavedList>} */
const savedLists = new WeakMap();

/** @param {import("../browser/outbox.js").Component<{current: string}>} component */
export default function (component) {
  const { data, parentElement } = component;
  const isNew = !savedLists.has(parentElement);
  const list = savedLists.get(parentElement) ?? new SavedList(parentElement);
  savedLists.set(parentElement, list);
  list.outbox.connect(component);
  if (isNew || list.currentFingerprint !== data.current) {
    list.currentFingerprint = data.current;
    list.draw();
  }
}
