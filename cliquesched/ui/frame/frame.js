// This script runs on every page. It handles the undo keys and the button "Add to lecture", saves
// the user's instance, remembers each page's options, and runs the page again after a lost
// connection. browser_side.py is the other side.

import { htmlElement } from "../../drawing/common/elements.js";
import { recall, remember } from "../../drawing/common/tab_memory.js";
import { Outbox } from "../browser/outbox.js";
import { addViewToLecture } from "../browser/own_lectures.js";
import { InstanceAutosaver } from "../browser/saved_instances.js";
import { closeSidebarIfNarrow } from "./narrow_screens.js";

/** @import { OwnInstance } from "../browser/saved_instances.js" */
/**
 * @typedef {object} FrameData
 * @property {string} page
 * @property {string | null} sample The name of the current instance, if it is a sample.
 * @property {OwnInstance | null} own The current instance, if it is not a sample.
 */
/** @typedef {import("../browser/outbox.js").Component<FrameData>} FrameComponent */

// In a field for text, the undo keys are left to the browser. One of our own fields is marked with
// data-settled while it holds no unfinished typing.
const TEXT_FIELDS =
  "textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file], " +
  "[role=combobox], [data-settled])";
const LECTURE_NOTICE_MILLISECONDS = 5000;

/**
 * Return whether a key press means "undo" or "redo", or null if it means neither.
 * @param {KeyboardEvent} event
 */
function historyCommandOf(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return null;
  // Autofill sends key events that have no key.
  const key = event.key?.toLowerCase();
  if (key === "z") return event.shiftKey ? "redo" : "undo";
  return key === "y" ? "redo" : null;
}

/** Add the current view to a lecture, and say so for a few seconds. */
function addCurrentViewToLecture() {
  // The player writes its step to the address from a timer, so the address may be out of date.
  dispatchEvent(new Event("cliquesched:write-step"));
  const pageTitle = document.querySelector("h1")?.textContent ?? "";
  const outcome = addViewToLecture(pageTitle);
  document.querySelector(".lecture-notice")?.remove();
  const notice = htmlElement("p", document.body, {
    className: "lecture-notice",
    role: "status",
    textContent: outcome,
  });
  setTimeout(() => notice.remove(), LECTURE_NOTICE_MILLISECONDS);
}

/** Tell page_frame.css the theme's background colour, and whether the page is scrolled. */
function updateScrollStyle() {
  const app = document.querySelector(".stApp") ?? document.body;
  document.body.style.setProperty("--page", getComputedStyle(app).backgroundColor);
  const isScrolled = Boolean(document.querySelector("[data-testid=stMain]")?.scrollTop);
  document.body.toggleAttribute("data-scrolled", isScrolled);
}

/** Keep this page's query string in the tab's memory, which survives a reload. */
function rememberPageOptions() {
  const page = location.pathname.split("/").at(-1) || "start";
  remember("options", page, location.search);
}

/**
 * Call `onReconnection` whenever the connection to the server returns.
 * @param {() => void} onReconnection
 */
function watchConnection(onReconnection) {
  const app = document.querySelector("[data-testid=stApp]");
  if (!(app instanceof HTMLElement)) return;
  const observer = new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") onReconnection();
  });
  observer.observe(app, { attributeFilter: ["data-test-connection-state"] });
}

/** The listeners and the state that all pages of a tab share. */
class PageFrame {
  constructor() {
    this.outbox = new Outbox();
    this.autosaver = new InstanceAutosaver();
    this.storageNotice = htmlElement("p", null, { className: "storage-notice", role: "alert" });
    document.addEventListener("keydown", (event) => this.handleKey(event), { capture: true });
    document.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest(".st-key-add_to_lecture button")) {
        addCurrentViewToLecture();
      }
    });
    document.addEventListener("scroll", updateScrollStyle, { capture: true });
    // one_entry_a_page.js sends this event after every change of the page's options.
    addEventListener("cliquesched:address", rememberPageOptions);
    // Streamlit reconnects to a restarted server without running the page. The buttons would then
    // belong to a session that is gone: downloads would fail, and the first edit would be lost.
    // The message has no handler, but sending it causes a run.
    watchConnection(() => this.outbox.send({ kind: "rerun" }));
  }

  /** @param {KeyboardEvent} event */
  handleKey(event) {
    const command = historyCommandOf(event);
    // Unlike `event.target`, this finds a field inside a component's shadow DOM too.
    const [target] = event.composedPath();
    const isTyping = target instanceof Element && target.matches(TEXT_FIELDS);
    if (!command || isTyping) return;
    event.preventDefault();
    this.outbox.send({ kind: command });
  }

  /**
   * Tell a new session which options the other pages had in this tab.
   * @param {string} currentPage
   */
  sendRememberedOptions(currentPage) {
    const otherPages = Object.entries(recall("options")).filter(([page]) => page !== currentPage);
    if (otherPages.length) {
      this.outbox.send({ kind: "options", pages: Object.fromEntries(otherPages) });
    }
  }

  /**
   * Save the user's own instance, and show a notice for as long as that fails.
   * @param {FrameComponent} component
   */
  saveInstance({ data, parentElement }) {
    const error = data.own ? this.autosaver.save(data.own) : "";
    this.storageNotice.textContent = error;
    if (error) parentElement.append(this.storageNotice);
    else this.storageNotice.remove();
  }

  /** @param {FrameComponent} component */
  update(component) {
    const { data } = component;
    const isNewSession = this.outbox.session !== data.session;
    this.outbox.connect(component);
    closeSidebarIfNarrow(`${data.page}:${data.sample}`);
    if (isNewSession) this.sendRememberedOptions(data.page);
    rememberPageOptions();
    updateScrollStyle();
    this.saveInstance(component);
  }
}

/** @param {FrameComponent} component */
export default function (component) {
  // Streamlit may load this module again for each page, but the listeners must be added only once.
  const tab = /** @type {Window & {cliqueschedFrame?: PageFrame}} */ (window);
  tab.cliqueschedFrame ??= new PageFrame();
  tab.cliqueschedFrame.update(component);
}
