// The speaker's window. The deck itself draws in it, so it needs no second page, and works from disk.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { copyInto } from "./scaling.js";

const TICK_MILLISECONDS = 500;
const THEME = ["--st-text-color", "--st-background-color", "--st-primary-color"];
const NO_NOTES = "This lecture has no notes here. A published site has them only if it was made with notes.";

export class Speaker {
  /** @param {import("./deck.js").Deck} deck */
  constructor(deck) {
    this.deck = deck;
    /** @type {Window | null} */
    this.window = null;
    /** @type {Record<string, HTMLElement>} */
    this.parts = {};
    this.started = 0;
    this.shownNext = "";
    const close = () => this.window?.close();
    addEventListener("pagehide", close, { signal: deck.life.signal });
    deck.life.signal.addEventListener("abort", close);
  }

  open() {
    if (this.window && !this.window.closed) {
      this.window.focus();
      return;
    }
    const { deck } = this, own = window.open("", "", "popup,width=1100,height=700");
    if (!own) {
      htmlElement("p", deck.openDialog("Speaker's window"), { textContent: "The browser blocked the window. Allow pop-ups for this page." });
      return;
    }
    Object.assign(this, { window: own, started: Date.now(), shownNext: "" });
    own.document.write('<!doctype html><html lang="en"><title></title><body></body></html>');
    own.document.close();
    own.document.title = `Speaker: ${deck.lecture.title}`;
    const { head, body } = own.document, theme = getComputedStyle(deck.root);
    for (const { textContent } of document.querySelectorAll("style")) if (textContent.includes(".deck-tools")) htmlElement("style", head, { textContent });
    for (const name of THEME) body.style.setProperty(name, theme.getPropertyValue(name));
    body.className = "speaker own-controls";
    this.addParts(body);
    own.addEventListener("keydown", (event) => {
      const isForButton = event.key === " " && own.document.activeElement !== body;
      if (!isForButton && !event.ctrlKey && !event.metaKey && !event.altKey && deck.keys.act(event)) event.preventDefault();
    });
    own.setInterval(() => this.refresh(), TICK_MILLISECONDS);
    this.refresh();
  }

  /** @param {HTMLElement} body */
  addParts(body) {
    const { deck } = this, bar = htmlElement("header", body, { className: "row" }), pictures = htmlElement("div", body);
    const timer = htmlElement("strong", bar, { role: "timer" });
    addButton(bar, "Reset", () => (this.started = Date.now()));
    const place = htmlElement("span", bar);
    addButton(bar, "Back", () => deck.advance(-1));
    addButton(bar, "Next", () => deck.advance(1));
    const [now, next] = ["Now", "After the next click"].map((textContent) => {
      htmlElement("h3", pictures, { textContent });
      return htmlElement("div", pictures, { className: "copy" });
    });
    this.parts = { timer, place, now, next, notes: htmlElement("main", body, { className: "notes" }) };
  }

  refresh() {
    const { deck, parts: { timer, place, now, next, notes } } = this;
    if (!this.window || this.window.closed) return;
    const seconds = Math.floor((Date.now() - this.started) / 1000), clock = new Date().toLocaleTimeString([], { timeStyle: "short" });
    timer.textContent = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    place.textContent = `${clock} · slide ${deck.counter.textContent}${deck.blank.hidden ? "" : " · the screen is blank"}`;
    copyInto(deck.sheet, now);
    const target = deck.target(1), wanted = JSON.stringify([deck.index, target, next.clientWidth]);
    if (wanted === this.shownNext) return;
    this.shownNext = wanted;
    notes.innerHTML = deck.lecture.slides.some((slide) => slide.notes) ? deck.slide.notes : NO_NOTES;
    // A slow preview must not cover a later one.
    next.replaceChildren();
    const room = htmlElement("div", next, { textContent: target ? "" : "The end." });
    if (target) deck.preview(...target, room);
  }
}
