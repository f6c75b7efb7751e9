// This module provides a text area that numbers its lines and marks those with a warning.
//
// A text area cannot style its lines. So an invisible copy of the text, the backdrop, lies behind
// it and wraps in the same way. It has one element for each line, which carries the line's number.

import { addButton, htmlElement } from "../../drawing/common/elements.js";

// A longer text gets no numbers, since so many elements would freeze the tab for seconds.
const MAX_NUMBERED_LINES = 4000;

/** The text area, with a list of warnings under it. Lines are counted from 1. */
export class TextPane {
  /**
   * @param {HTMLElement} parent
   * @param {string} ariaLabel
   */
  constructor(parent, ariaLabel) {
    const pane = htmlElement("div", parent, { className: "text-pane" });
    const content = htmlElement("div", pane);
    this.backdrop = htmlElement("div", content, { ariaHidden: "true" });
    this.field = htmlElement("textarea", content, { ariaLabel, spellcheck: false });
    this.warningList = htmlElement("ul", parent, { className: "warnings", ariaLabel: "Warnings" });
    this.field.addEventListener("input", () => this.updateBackdrop());
  }

  get lines() {
    return this.field.value.split("\n");
  }

  get caretLine() {
    const textBeforeCaret = this.field.value.slice(0, this.field.selectionStart);
    return textBeforeCaret.split("\n").length;
  }

  /**
   * Replace the text, and leave the caret where it is.
   * @param {string} text
   */
  setText(text) {
    const caret = this.field.selectionStart;
    this.field.value = text;
    this.field.setSelectionRange(caret, caret);
    this.updateBackdrop();
  }

  /**
   * Put the caret at the start of a line, and scroll that line into view.
   * @param {number} lineNumber
   */
  goToLine(lineNumber) {
    const earlierLines = this.lines.slice(0, lineNumber - 1);
    const caret = earlierLines.reduce((sum, line) => sum + line.length + 1, 0);
    this.field.setSelectionRange(caret, caret);
    this.backdrop.children[lineNumber - 1]?.scrollIntoView({ block: "nearest" });
  }

  /** Copy the text to the backdrop, touching only the lines that have changed. */
  updateBackdrop() {
    const { lines } = this;
    const numberedLines = lines.length > MAX_NUMBERED_LINES ? [] : lines;
    const elements = [...this.backdrop.children];
    for (const surplus of elements.slice(numberedLines.length)) surplus.remove();
    numberedLines.forEach((text, index) => {
      const element = elements[index] ?? htmlElement("div", this.backdrop);
      if (element.textContent !== text) element.textContent = text;
    });
  }

  /**
   * Replace the warnings. Each is listed with a button that leads to its line.
   * @param {[number, string][]} warnings The line number and the text of each.
   */
  setWarnings(warnings) {
    const warnedLines = new Set(warnings.map(([lineNumber]) => lineNumber));
    [...this.backdrop.children].forEach((element, index) => {
      element.classList.toggle("warned", warnedLines.has(index + 1));
    });
    this.warningList.replaceChildren();
    for (const [lineNumber, text] of warnings) {
      const item = htmlElement("li", this.warningList);
      addButton(item, `Line ${lineNumber}`, () => {
        this.goToLine(lineNumber);
        this.field.focus();
      });
      item.append(` ${text}`);
    }
  }
}
