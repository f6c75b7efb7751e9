// Shows the speaker's window. The deck itself draws in it, so it needs no page of its own and
// works in a site that is opened from disk.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { fitFormulas } from "./fitting.js";
import { copyInto } from "./scaling.js";

// With two ticks a second, the timer never skips a second.
const TICK_MILLISECONDS = 500;
const THEME_PROPERTIES = ["--st-text-color", "--st-background-color", "--st-primary-color"];
const NO_NOTES =
  "This lecture has no notes here. A published site has them only if it was made with notes.";
const WINDOW_BLOCKED = "The browser blocked the window. Allow pop-ups for this page.";

export class Speaker {
  /** @param {import("./deck.js").Deck} deck */
  constructor(deck) {
    this.deck = deck;
    /** @type {Window | null} */
    this.window = null;
    /** @type {Record<string, HTMLElement>} */
    this.parts = {};
    this.startTime = 0;
    // This identifies what the notes and the preview were last drawn for.
    this.drawnState = "";
    const close = () => this.window?.close();
    addEventListener("pagehide", close, { signal: deck.life.signal });
    deck.life.signal.addEventListener("abort", close);
  }

  open() {
    if (this.window && !this.window.closed) {
      this.window.focus();
      return;
    }
    const popup = window.open("", "", "popup,width=1100,height=700");
    if (!popup) {
      htmlElement("p", this.deck.openDialog("Speaker's window"), { textContent: WINDOW_BLOCKED });
      return;
    }
    this.window = popup;
    this.startTime = Date.now();
    this.drawnState = "";
    popup.document.write('<!doctype html><html lang="en"><title></title><body></body></html>');
    popup.document.close();
    popup.document.title = `Speaker: ${this.deck.lecture.title}`;
    this.copyStyles(popup.document);
    this.addParts(popup.document.body);
    popup.addEventListener("keydown", (event) => {
      const isForButton = event.key === " " && popup.document.activeElement !== popup.document.body;
      const isShortcut = event.ctrlKey || event.metaKey || event.altKey;
      if (!isForButton && !isShortcut && this.deck.keys.act(event)) event.preventDefault();
    });
    popup.setInterval(() => this.refresh(), TICK_MILLISECONDS);
    this.refresh();
  }

  /**
   * Gives the window the deck's style sheet and the colours of the page's theme.
   * @param {Document} popupDocument
   */
  copyStyles({ head, body }) {
    for (const { textContent } of document.querySelectorAll("style")) {
      if (textContent.includes(".deck-tools")) htmlElement("style", head, { textContent });
    }
    const theme = getComputedStyle(this.deck.root);
    for (const name of THEME_PROPERTIES) body.style.setProperty(name, theme.getPropertyValue(name));
    body.className = "speaker own-controls";
  }

  /** @param {HTMLElement} body */
  addParts(body) {
    const bar = htmlElement("header", body, { className: "row" });
    const timer = htmlElement("strong", bar, { role: "timer" });
    addButton(bar, "Reset", () => (this.startTime = Date.now()));
    const place = htmlElement("span", bar);
    addButton(bar, "Back", () => this.deck.advance(-1));
    addButton(bar, "Next", () => this.deck.advance(1));

    const pictures = htmlElement("div", body);
    const [now, next] = ["Now", "After the next click"].map((textContent) => {
      htmlElement("h3", pictures, { textContent });
      return htmlElement("div", pictures, { className: "copy" });
    });
    const notes = htmlElement("main", body, { className: "notes" });
    this.parts = { timer, place, now, next, notes };
  }

  refresh() {
    if (!this.window || this.window.closed) return;
    const { deck } = this;
    const { now, next, notes } = this.parts;
    this.refreshBar();
    copyInto(deck.sheet, now);

    const target = deck.target(1);
    const state = JSON.stringify([deck.index, target, next.clientWidth, notes.offsetWidth]);
    if (state === this.drawnState) return;
    this.drawnState = state;
    const hasNotes = deck.lecture.slides.some((slide) => slide.notes);
    notes.innerHTML = hasNotes ? deck.slide.notes : NO_NOTES;
    fitFormulas(notes);
    // Each preview has an element of its own, so that a slow one cannot cover a later one.
    next.replaceChildren();
    const place = htmlElement("div", next, { textContent: target ? "" : "The end." });
    if (target) deck.preview(...target, place);
  }

  refreshBar() {
    const { timer, place } = this.parts;
    const elapsed = Math.floor((Date.now() - this.startTime) / 1000);
    const seconds = String(elapsed % 60).padStart(2, "0");
    timer.textContent = `${Math.floor(elapsed / 60)}:${seconds}`;
    const clock = new Date().toLocaleTimeString([], { timeStyle: "short" });
    const remark = this.deck.blank.hidden ? "" : " · the screen is blank";
    place.textContent = `${clock} · slide ${this.deck.counter.textContent}${remark}`;
  }
}
