// This module shows the words around the picture: caption, facts, pseudocode, key and legend.

import { htmlElement, plainText, setRichText, svgElement } from "../common/elements.js";
import { addHatching } from "./hatching.js";

/** @import { Board, Frame } from "./types.js" */

export const NEEDS_SOLVER = "That needs the solver: open this view in the app.";
// A fact reserves this many widths of a digit for each character of its longest value.
const FACT_CHARACTER_WIDTH = 0.9;
const KEY_SWATCH_SIZE = { width: 24, height: 16 };

/**
 * Returns the length of each fact's longest value in any frame, by the fact's name.
 * @param {Frame[]} frames
 */
function findMaxFactLengths(frames) {
  /** @type {Map<string, number>} */
  const lengths = new Map();
  for (const [name, value] of frames.flatMap((frame) => frame.facts)) {
    lengths.set(name, Math.max(lengths.get(name) ?? 0, value.length));
  }
  return lengths;
}

/**
 * The headline shows a step's caption and facts. It reserves room for the longest of any step, so
 * that the picture under it stays still.
 */
export class Headline {
  /**
   * @param {HTMLElement} parent
   * @param {Board} board
   */
  constructor(parent, board) {
    const longestCaption = board.frames
      .map((frame) => plainText(frame.caption))
      .reduce((longest, caption) => (caption.length > longest.length ? caption : longest));
    const root = htmlElement("div", parent, { className: "headline", hidden: !longestCaption });
    const captionRoom = htmlElement("div", root, { className: "caption-room" });
    // The style sheet lays this text out invisibly.
    captionRoom.dataset.longest = longestCaption;
    this.caption = htmlElement("p", captionRoom, { className: "caption" });

    const factList = htmlElement("dl", root, { className: "facts" });
    /** @type {Map<string, HTMLElement>} These elements show the facts' values, by their names. */
    this.factValues = new Map();
    for (const [name, length] of findMaxFactLengths(board.frames)) {
      const fact = htmlElement("div", factList);
      htmlElement("dt", fact, { textContent: name });
      const value = htmlElement("dd", fact);
      value.style.minWidth = `${FACT_CHARACTER_WIDTH * length}ch`;
      this.factValues.set(name, value);
    }
  }

  /** @param {Frame} frame */
  show(frame) {
    setRichText(this.caption, frame.caption);
    const facts = new Map(frame.facts);
    for (const [name, element] of this.factValues) {
      // A no-break space keeps the height of a fact that this step lacks.
      element.textContent = facts.get(name) ?? "\u00a0";
      element.parentElement?.classList.toggle("unknown", !facts.has(name));
    }
  }
}

/** This class lists the algorithm's pseudocode, and marks the line that a step carries out. */
export class Pseudocode {
  /**
   * @param {HTMLElement} parent
   * @param {Board} board
   */
  constructor(parent, board) {
    const list = htmlElement("ol", parent, {
      className: "code",
      hidden: !board.code.length,
      ariaLabel: "Pseudocode",
    });
    this.lines = board.code.map(({ depth, text }) => {
      const line = htmlElement("li", list);
      const statement = htmlElement("span", line);
      statement.style.marginLeft = `${depth}em`;
      setRichText(statement, text);
      return line;
    });
  }

  /** @param {Frame} frame */
  show(frame) {
    for (const [index, line] of this.lines.entries()) {
      line.ariaCurrent = index + 1 === frame.line ? "step" : null;
    }
  }
}

/**
 * Adds the board's colour key, followed by its legend.
 * @param {HTMLElement} parent
 * @param {Board} board
 */
export function addLegend(parent, board) {
  const { width, height } = KEY_SWATCH_SIZE;
  const legend = htmlElement("div", parent, { className: "legend" });
  for (const { fill, hatch, meaning } of board.key) {
    const entry = htmlElement("span", legend, { className: "key", title: meaning });
    const swatch = svgElement("svg", entry, { width, height, "aria-hidden": "true" });
    svgElement("rect", swatch, { width, height, rx: 3, fill });
    addHatching(swatch, { w: width, h: height, r: 0, hatch });
    htmlElement("span", entry, { textContent: meaning });
  }
  setRichText(htmlElement("span", legend), board.legend);
}
