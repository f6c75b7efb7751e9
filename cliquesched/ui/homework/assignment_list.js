// This script keeps the assignment that the Homework page shows, and lists all that this browser
// keeps. keeping.py is the other side.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { Outbox } from "../browser/outbox.js";
import { describeStatus, haveSameSettings, labelOf, listWarnings } from "./assignment_status.js";
import { discardAssignment, discardDraft, keepDownloaded, keepShown } from "./kept_assignments.js";
import { keptAssignment, keptAssignments, planOf } from "./kept_assignments.js";
import { setTabPlan, tabPlan } from "./kept_assignments.js";

/** @import { Kept, Plan, Shown } from "./kept_assignments.js" */
/** @typedef {import("../browser/outbox.js").Component<{shown: Shown | null}>} ListComponent */

const DOWNLOAD_BUTTON = ".st-key-assignment_download button:enabled";
const TIME_FORMAT = new Intl.DateTimeFormat([], { dateStyle: "medium", timeStyle: "short" });

/** @param {Kept} kept */
function describeKept({ downloadedAt, shownAt }) {
  if (downloadedAt) return `Downloaded ${TIME_FORMAT.format(downloadedAt)}`;
  return `Not downloaded · last shown ${TIME_FORMAT.format(shownAt)}`;
}

/** The status of the assignment on the page, and under it the list of all kept assignments. */
class AssignmentList {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = htmlElement("div", parent, { className: "own-controls assignment-list" });
    this.status = htmlElement("p", htmlElement("div", this.root), { role: "status" });
    this.details = htmlElement("details", this.root);
    this.summary = htmlElement("summary", this.details);
    htmlElement("p", this.details, {
      className: "help",
      textContent: "Anyone at this browser can open these. On a shared computer, remove them.",
    });
    this.rows = htmlElement("div", this.details, { className: "saved-list" });
    this.outbox = new Outbox();
    /** @type {Shown | null} */
    this.shown = null;
    /** @type {Plan | null} */
    this.displaced = null;
    /** @type {import("../browser/storage.js").StorageError} */
    this.error = "";
    // Storage may refuse to record a download, so the last one is also noted here.
    this.downloadedName = "";
    this.listen();
  }

  /** Listen to the window for as long as the list is on the page. */
  listen() {
    const listening = new AbortController();
    /** @type {(type: string, handle: (event: Event) => void) => void} */
    const on = (type, handle) => {
      const listener = (/** @type {Event} */ event) => {
        if (this.root.isConnected) handle(event);
        else listening.abort();
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on("storage", () => this.draw());
    on("click", ({ target }) => {
      if (target instanceof Element && target.closest(DOWNLOAD_BUTTON)) this.noteDownload();
    });
    on("beforeunload", (event) => {
      if (this.shown && this.error && !this.isDownloaded(this.shown)) event.preventDefault();
    });
  }

  /** @param {ListComponent} component */
  update(component) {
    const { shown, session } = component.data;
    const isNewSession = session !== this.outbox.session;
    const hasChanged = isNewSession || JSON.stringify(shown) !== JSON.stringify(this.shown);
    this.outbox.connect(component);
    if (!hasChanged) return;
    this.shown = shown;
    if (shown) this.keep(shown, session);
    this.draw();
  }

  /**
   * Keep the assignment that has appeared on the page. If the teacher changed a setting, it
   * replaces the draft before it. If the tasks changed for another reason, the page says so, and
   * both stay.
   * @param {Shown} shown
   * @param {string} session
   */
  keep(shown, session) {
    const previous = tabPlan();
    const isSameSession = previous?.session === session;
    const wasNew = isSameSession && previous.name === shown.name && previous.isNew;
    const isNew = wasNew || !keptAssignment(shown.name);
    this.error = keepShown(shown);
    setTabPlan({ ...planOf(shown), session, isNew });
    this.displaced = null;
    if (previous?.seed !== shown.seed || previous.name === shown.name) return;
    const hasEditedSettings = isSameSession && !haveSameSettings(previous, shown);
    if (!hasEditedSettings) this.displaced = previous;
    else if (previous.isNew && !this.error) discardDraft(previous.name);
  }

  noteDownload() {
    if (!this.shown) return;
    this.error = keepDownloaded(this.shown);
    this.downloadedName = this.shown.name;
    this.displaced = null;
    this.draw();
  }

  /** @param {Plan} plan */
  isDownloaded({ name }) {
    return name === this.downloadedName || Boolean(keptAssignment(name)?.downloadedAt);
  }

  draw() {
    const kept = keptAssignments();
    this.drawStatus(kept);
    this.details.hidden = kept.length === 0;
    this.summary.textContent = `Assignments in this browser (${kept.length})`;
    this.rows.replaceChildren(...kept.map((assignment) => this.makeRow(assignment)));
  }

  /** @param {Kept[]} kept */
  drawStatus(kept) {
    const { shown, displaced, error } = this;
    const isDownloaded = shown !== null && this.isDownloaded(shown);
    const situation = shown && { shown, kept, displaced, error, isDownloaded };
    const warnings = situation ? listWarnings(situation) : [];
    this.status.classList.toggle("warning", warnings.length > 0);
    this.status.textContent = situation ? warnings.join(" ") || describeStatus(situation) : "";
  }

  /** @param {Kept} kept */
  makeRow(kept) {
    const row = htmlElement("div", null, { role: "group", ariaLabel: labelOf(kept) });
    const about = htmlElement("span", row);
    htmlElement("strong", about, { textContent: labelOf(kept) });
    htmlElement("small", about, { textContent: describeKept(kept) });
    const { key, name } = kept;
    if (key) {
      const type = "application/json";
      const saveKey = () => download(new Blob([key], { type }), `key-${name}.json`);
      addButton(row, "Download the key", saveKey);
    }
    const isShown = name === this.shown?.name && haveSameSettings(kept, this.shown);
    const openButton = addButton(row, isShown ? "Shown" : "Open", () => this.open(kept));
    openButton.disabled = isShown;
    addButton(row, "Remove", () => this.askToRemove(row, kept));
    return row;
  }

  /** @param {Kept} kept */
  open(kept) {
    setTabPlan(planOf(kept));
    this.outbox.send({ kind: "open", kept: planOf(kept) });
  }

  /**
   * @param {HTMLElement} row
   * @param {Kept} kept
   */
  askToRemove(row, kept) {
    const consequence = kept.downloadedAt
      ? "Only your own copy of its key can then mark it."
      : "Its tasks are then lost.";
    row.replaceChildren();
    htmlElement("span", row, { textContent: `Remove ${labelOf(kept)}? ${consequence}` });
    const finish = () => {
      this.draw();
      this.summary.focus();
    };
    addButton(row, "Remove it", () => {
      // The session would otherwise show this seed's tasks again, and the browser would keep them.
      if (tabPlan()?.seed === kept.seed) this.outbox.send({ kind: "renew" });
      if (this.shown?.seed === kept.seed) this.shown = null;
      discardAssignment(kept);
      finish();
    });
    addButton(row, "Keep it", finish).focus();
  }
}

/** @type {WeakMap<HTMLElement, AssignmentList>} */
const assignmentLists = new WeakMap();

/** @param {ListComponent} component */
export default function (component) {
  const { parentElement } = component;
  const list = assignmentLists.get(parentElement) ?? new AssignmentList(parentElement);
  assignmentLists.set(parentElement, list);
  list.update(component);
}
