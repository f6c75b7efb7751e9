// A text area with numbered lines, and each warning beside its line.

import { addButton, htmlElement } from "../../drawing/common/elements.js";

// An element for each of more lines would freeze the tab for seconds.
const MAX_NUMBERED_LINES = 4000;

export class TextPane {
  /**
   * @param {HTMLElement} parent
   * @param {string} ariaLabel
   */
  constructor(parent, ariaLabel) {
    const inside = htmlElement("div", htmlElement("div", parent, { className: "text-pane" }));
    // The same text lies unseen behind the field, so that its lines wrap alike.
    this.behind = htmlElement("div", inside, { ariaHidden: "true" });
    this.field = htmlElement("textarea", inside, { ariaLabel, spellcheck: false });
    this.list = htmlElement("ul", parent, { className: "warnings", ariaLabel: "Warnings" });
    this.field.addEventListener("input", () => this.drawLines());
  }

  get lines() {
    return this.field.value.split("\n");
  }

  /** From 1. */
  get caretLine() {
    return this.field.value.slice(0, this.field.selectionStart).split("\n").length;
  }

  /** @param {string} text */
  setText(text) {
    const caret = this.field.selectionStart;
    this.field.value = text;
    this.field.setSelectionRange(caret, caret);
    this.drawLines();
  }

  /** @param {number} line */
  goTo(line) {
    const caret = this.lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    this.field.setSelectionRange(caret, caret);
    this.behind.children[line - 1]?.scrollIntoView({ block: "nearest" });
  }

  drawLines() {
    const { lines, behind } = this,
      numbered = lines.length > MAX_NUMBERED_LINES ? [] : lines,
      drawn = [...behind.children];
    for (const line of drawn.slice(numbered.length)) line.remove();
    numbered.forEach((text, at) => {
      const line = drawn[at] ?? htmlElement("div", behind);
      if (line.textContent !== text) line.textContent = text;
    });
  }

  /** @param {[number, string][]} warnings Each with its line. */
  warn(warnings) {
    const lines = new Set(warnings.map(([line]) => line));
    [...this.behind.children].forEach((line, at) =>
      line.classList.toggle("warned", lines.has(at + 1)),
    );
    this.list.replaceChildren();
    for (const [line, text] of warnings) {
      const item = htmlElement("li", this.list);
      addButton(item, `Line ${line}`, () => {
        this.goTo(line);
        this.field.focus();
      });
      item.append(` ${text}`);
    }
  }
}
