// Handles the deck's keys, which are those of reveal.js.

import { htmlElement } from "../../drawing/common/elements.js";
import { claimKey, isForTheControl } from "../../drawing/common/key_focus.js";
import { recall, remember } from "../../drawing/common/tab_memory.js";
import { showOverview } from "./overview.js";

/** @import { Deck } from "./deck.js" */
/** @typedef {[keys: string[], meaning: string, run: () => unknown]} KeyAction */

/** @type {Record<string, string>} */
const KEY_NAMES = {
  ArrowRight: "→",
  ArrowLeft: "←",
  ArrowDown: "↓",
  ArrowUp: "↑",
  " ": "Space",
  Escape: "Esc",
};
const KEYS_THAT_CLOSE_DIALOGS = ["O", "?", "Escape"];

/** Says whether single characters act as keys. They can be turned off for speech input. */
function areLetterKeysOn() {
  return recall("deck").letters !== "false";
}

export class DeckKeys {
  /** @param {Deck} deck */
  constructor(deck) {
    this.deck = deck;
    /** @type {KeyAction[]} */
    this.actions = [
      [
        ["ArrowRight", " ", "PageDown", "N", "L"],
        "On: the next point, step or slide",
        () => deck.advance(1),
      ],
      [["ArrowLeft", "Shift Space", "PageUp", "P", "H"], "Back", () => deck.advance(-1)],
      [["ArrowDown", "J"], "Skip to the next slide", () => this.skipToNextSlide()],
      [["ArrowUp", "K"], "The slide before", () => deck.show(deck.index - 1)],
      [["Home"], "The first slide", () => deck.show(0)],
      [["End"], "The last slide", () => deck.show(Infinity)],
      [["O", "Escape"], "Overview", () => showOverview(deck)],
      [["B", "."], "Blank the screen", () => deck.toggleBlank()],
      [["F"], "Full screen", () => deck.toggleFullScreen()],
      [["S"], "Speaker's window", () => deck.speaker.open()],
      [["C"], "Pen", () => deck.pen.toggle()],
      [["Backspace"], "Take back the pen's last stroke", () => deck.pen.undo()],
      [["?"], "These keys", () => this.showHelp()],
    ];
    const onKeyDown = (/** @type {KeyboardEvent} */ event) => {
      if (this.isForDeck(event) && this.act(event)) claimKey(event);
    };
    // Capturing on the window comes before any player's listener, which is on the document.
    addEventListener("keydown", onKeyDown, { capture: true, signal: deck.life.signal });
  }

  skipToNextSlide() {
    const { deck } = this;
    if (deck.index + 1 < deck.lecture.slides.length) deck.show(deck.index + 1);
  }

  /** @param {KeyboardEvent} event */
  isForDeck(event) {
    const { root, hooks } = this.deck;
    if (!root.offsetWidth || isForTheControl(event)) return false;
    if (hooks.isPreview && !event.composedPath().includes(root)) return false;
    if (event.key !== "Escape") return true;
    // Escape first lets go of a job that is being moved, or closes a menu.
    const isDeckBusy = root.querySelector(".holding, details[open]");
    const isPageBusy = document.querySelector("[role=dialog], [role=listbox]");
    return !isDeckBusy && !isPageBusy;
  }

  /**
   * Does what a key asks for, and says whether it was one of the deck's.
   * @param {KeyboardEvent} event
   * @returns {boolean}
   */
  act({ key, shiftKey }) {
    const { deck } = this;
    const isLetter = /^\S$/.test(key);
    if (isLetter && !areLetterKeysOn()) return false;
    // Shift and an arrow move the picture.
    if (shiftKey && key.startsWith("Arrow")) return false;
    let name = isLetter ? key.toUpperCase() : key;
    if (shiftKey && key === " ") name = "Shift Space";

    const dialog = deck.root.querySelector("dialog");
    if (dialog) {
      const closes = KEYS_THAT_CLOSE_DIALOGS.includes(name);
      if (closes) dialog.close();
      return closes;
    }
    const action = this.actions.find(([keys]) => keys.includes(name));
    if (!action) return false;
    const [, , run] = action;
    if (deck.pen.isOn && name === "Escape") deck.pen.toggle();
    else if (!deck.blank.hidden) deck.toggleBlank();
    else run();
    return true;
  }

  showHelp() {
    const body = this.deck.openDialog("Keys");
    const table = htmlElement("table", body);
    const addRow = (/** @type {string} */ keys, /** @type {string} */ meaning) => {
      const row = table.insertRow();
      htmlElement("th", row, { textContent: keys, scope: "row" });
      htmlElement("td", row, { textContent: meaning });
    };
    for (const [keys, meaning] of this.actions) {
      addRow(keys.map((key) => KEY_NAMES[key] ?? key).join(", "), meaning);
    }
    addRow("+, −, 0, Shift and an arrow", "Zoom and move the picture");

    const label = htmlElement("label", body);
    const checkbox = htmlElement("input", label, { type: "checkbox", checked: areLetterKeysOn() });
    label.append(" Use the keys that are single letters and signs");
    checkbox.onchange = () => remember("deck", "letters", String(checkbox.checked));
  }
}
