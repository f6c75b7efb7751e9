// The deck's keys, which are those of reveal.js.

import { htmlElement } from "../../drawing/common/elements.js";
import { claimKey, isForTheControl } from "../../drawing/common/key_focus.js";
import { recall, remember } from "../../drawing/common/tab_memory.js";
import { showOverview } from "./overview.js";

/** @import { Deck } from "./deck.js" */

/** @type {Record<string, string>} */
const KEY_NAMES = { ArrowRight: "→", ArrowLeft: "←", ArrowDown: "↓", ArrowUp: "↑", " ": "Space", Escape: "Esc" };

export class DeckKeys {
  /** @param {Deck} deck */
  constructor(deck) {
    this.deck = deck;
    /** @type {[string[], string, () => unknown][]} */
    this.actions = [
      [["ArrowRight", " ", "PageDown", "N", "L"], "On: the next point, step or slide", () => deck.advance(1)],
      [["ArrowLeft", "Shift Space", "PageUp", "P", "H"], "Back", () => deck.advance(-1)],
      [["ArrowDown", "J"], "Skip to the next slide", () => deck.lecture.slides[deck.index + 1] && deck.show(deck.index + 1)],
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
    // Before any player's own listener, which is on the document.
    addEventListener("keydown", (event) => this.isOurs(event) && this.act(event) && claimKey(event), { capture: true, signal: deck.life.signal });
  }

  /** @param {KeyboardEvent} event */
  isOurs(event) {
    const { root, hooks } = this.deck, isInside = event.composedPath().includes(root);
    if (!root.offsetWidth || isForTheControl(event) || (hooks.isPreview && !isInside)) return false;
    // Escape has many uses: it may close a menu of the page, or let go of a job.
    return event.key !== "Escape" || (!root.querySelector(".holding, details[open]") && !document.querySelector("[role=dialog], [role=listbox]"));
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was one of ours.
   */
  act({ key, shiftKey }) {
    const { deck } = this, dialog = deck.root.querySelector("dialog"), isLetter = /^\S$/.test(key);
    if ((isLetter && recall("deck").letters === "false") || (shiftKey && key.startsWith("Arrow"))) return false;
    const name = shiftKey && key === " " ? "Shift Space" : isLetter ? key.toUpperCase() : key;
    const action = this.actions.find(([keys]) => keys.includes(name))?.[2];
    if (dialog && ["O", "?", "Escape"].includes(name)) dialog.close();
    else if (dialog || !action) return false;
    else if (deck.pen.isOn && name === "Escape") deck.pen.toggle();
    else if (deck.blank.hidden) action();
    else deck.toggleBlank();
    return true;
  }

  showHelp() {
    const body = this.deck.openDialog("Keys"), table = htmlElement("table", body);
    const rows = this.actions.map(([keys, meaning]) => [keys.map((key) => KEY_NAMES[key] ?? key).join(", "), meaning]);
    for (const [keys, meaning] of [...rows, ["+, −, 0, Shift and an arrow", "Zoom and move the picture"]]) {
      const row = table.insertRow();
      htmlElement("th", row, { textContent: keys, scope: "row" });
      htmlElement("td", row, { textContent: meaning });
    }
    const label = htmlElement("label", body), box = htmlElement("input", label, { type: "checkbox", checked: recall("deck").letters !== "false" });
    label.append(" Use the keys that are single letters and signs");
    box.onchange = () => remember("deck", "letters", String(box.checked));
  }
}
