// Runs on every page: undo keys, saving the user's instance, adding a view to a lecture, and each page's options.

import { htmlElement } from "../../drawing/common/elements.js";
import { recall, remember } from "../../drawing/common/tab_memory.js";
import { closeSidebarIfNarrow } from "./narrow_screens.js";
import { Outbox } from "../browser/outbox.js";
import { addViewToLecture } from "../browser/own_lectures.js";
import { Keeper } from "../browser/saved_instances.js";

/** @typedef {{page: string, sample: string | null, own: import("../browser/saved_instances.js").Own | null}} FrameData */

// Text that is being typed has the browser's own undo.
const TYPED_IN =
  "textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file], [role=combobox], [data-settled])";
const NOTICE_MILLISECONDS = 5000;

class PageFrame {
  constructor() {
    this.outbox = new Outbox();
    this.keeper = new Keeper();
    this.notice = htmlElement("p", null, { className: "storage-notice", role: "alert" });
    document.addEventListener("keydown", (event) => this.takeKey(event), { capture: true });
    document.addEventListener("click", (event) => this.takeClick(event));
    document.addEventListener("scroll", () => this.noteScrolling(), { capture: true });
    addEventListener("cliquesched:address", () => this.rememberOptions());
  }

  /** @param {KeyboardEvent} event */
  takeKey(event) {
    const key = event.key?.toLowerCase(),
      [target] = event.composedPath();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
    if (target instanceof Element && target.matches(TYPED_IN)) return;
    event.preventDefault();
    this.outbox.send({ kind: key === "y" || event.shiftKey ? "redo" : "undo" });
  }

  /** @param {MouseEvent} event */
  takeClick({ target }) {
    if (!(target instanceof Element) || !target.closest(".st-key-add_to_lecture button")) return;
    dispatchEvent(new Event("cliquesched:write-step"));
    const textContent = addViewToLecture(document.querySelector("h1")?.textContent ?? "");
    document.querySelector(".lecture-notice")?.remove();
    const notice = htmlElement("p", document.body, {
      className: "lecture-notice",
      role: "status",
      textContent,
    });
    setTimeout(() => notice.remove(), NOTICE_MILLISECONDS);
  }

  noteScrolling() {
    document.body.style.setProperty(
      "--page",
      getComputedStyle(document.querySelector(".stApp") ?? document.body).backgroundColor,
    );
    document.body.toggleAttribute(
      "data-scrolled",
      Boolean(document.querySelector("[data-testid=stMain]")?.scrollTop),
    );
  }

  rememberOptions() {
    remember("options", location.pathname.split("/").at(-1) || "start", location.search);
  }

  /** @param {import("../browser/outbox.js").Component<FrameData>} component */
  update(component) {
    const { data, parentElement } = component,
      isNewSession = this.outbox.session !== data.session;
    this.outbox.connect(component);
    closeSidebarIfNarrow(`${data.page}:${data.sample}`);
    const otherPages = Object.entries(recall("options")).filter(([page]) => page !== data.page);
    if (isNewSession && otherPages.length)
      this.outbox.send({ kind: "options", pages: Object.fromEntries(otherPages) });
    this.rememberOptions();
    this.noteScrolling();
    this.notice.textContent = data.own ? this.keeper.keep(data.own) : "";
    if (this.notice.textContent) parentElement.append(this.notice);
    else this.notice.remove();
  }
}

/** @param {import("../browser/outbox.js").Component<FrameData>} component */
export default function (component) {
  // Streamlit may load this module anew for each page, but the keys need one listener only.
  const tab = /** @type {Window & {cliqueschedFrame?: PageFrame}} */ (window);
  tab.cliqueschedFrame ??= new PageFrame();
  tab.cliqueschedFrame.update(component);
}
