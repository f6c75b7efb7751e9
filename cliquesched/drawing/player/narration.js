// The words around the picture: caption, figures, pseudocode, key and legend.

import { addHatching } from "./canvas.js";
import { htmlElement, plainText, setRichText, svgElement } from "../common/elements.js";

/** @import { Board, Frame } from "./types.js" */

export const NEEDS_SOLVER = "That needs the solver: open this view in the app.";

export class Headline {
  /**
   * @param {HTMLElement} parent
   * @param {Board} board
   */
  constructor(parent, board) {
    const captions = board.frames.map((frame) => plainText(frame.caption));
    const longest = captions.reduce((best, caption) =>
      caption.length > best.length ? caption : best,
    );
    const headline = htmlElement("div", parent, { className: "headline", hidden: !longest });
    // The style sheet keeps room for the longest caption, so that the picture stays still.
    const room = htmlElement("div", headline, { className: "caption-room" });
    room.dataset.longest = longest;
    this.caption = htmlElement("p", room, { className: "caption" });
    this.facts = htmlElement("dl", headline, { className: "facts" });
    /** @type {Map<string, number>} */
    const widths = new Map();
    for (const [name, value] of board.frames.flatMap((frame) => frame.facts)) {
      widths.set(name, Math.max(widths.get(name) ?? 0, value.length));
    }
    this.values = new Map(
      [...widths].map(([name, width]) => {
        const fact = htmlElement("div", this.facts);
        htmlElement("dt", fact, { textContent: name });
        const value = htmlElement("dd", fact);
        value.style.minWidth = `${0.9 * width}ch`;
        return [name, value];
      }),
    );
  }

  /** @param {Frame} frame */
  show(frame) {
    setRichText(this.caption, frame.caption);
    const facts = new Map(frame.facts);
    this.values.forEach((value, name) => {
      value.textContent = facts.get(name) ?? "\u00a0";
      value.parentElement?.classList.toggle("unknown", !facts.has(name));
    });
  }
}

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
      const line = htmlElement("li", list),
        words = htmlElement("span", line);
      words.style.marginLeft = `${depth}em`;
      setRichText(words, text);
      return line;
    });
  }

  /** @param {Frame} frame */
  show(frame) {
    this.lines.forEach((line, at) => (line.ariaCurrent = at + 1 === frame.line ? "step" : null));
  }
}

/**
 * @param {HTMLElement} parent
 * @param {Board} board
 */
export function addLegend(parent, board) {
  const legend = htmlElement("div", parent, { className: "legend" });
  for (const { fill, hatch, meaning } of board.key) {
    const entry = htmlElement("span", legend, { className: "key", title: meaning });
    const chip = svgElement("svg", entry, { width: 24, height: 16, "aria-hidden": "true" });
    svgElement("rect", chip, { width: 24, height: 16, rx: 3, fill });
    addHatching(chip, { w: 24, h: 16, r: 0, hatch });
    htmlElement("span", entry, { textContent: meaning });
  }
  setRichText(htmlElement("span", legend), board.legend);
}
