// This module puts a single shape into words, for "As text" and for screen readers.

import { plainText } from "../common/elements.js";

/** @import { Board, Shape } from "./types.js" */

/** @type {Record<string, string>} These words describe the marks that a question can set. */
export const MARK_DESCRIPTIONS = {
  chosen: "chosen",
  hinted: "in the hint",
  right: "in a right answer",
  wrong: "at fault",
};
// A longer entry of the colour key is not repeated for every shape that has its colour.
const MAX_MEANING_LENGTH = 30;

/**
 * @param {string} text
 * @returns {string[]}
 */
function splitIntoWords(text) {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/**
 * Returns whether every word of `addition` occurs in the description already.
 * @param {string} description
 * @param {string} addition
 */
function alreadySays(description, addition) {
  const words = splitIntoWords(description);
  return splitIntoWords(addition).every((word) => words.includes(word));
}

/**
 * Describes a shape by its tip or its text, followed by what its colour and outline mean. The
 * result is empty for a shape that has neither tip nor text.
 * @param {Shape} shape
 * @param {Board} board
 * @param {boolean} isInsideBox A label inside a box is read as its text, and never as its tip.
 */
export function describeShape(shape, board, isInsideBox = false) {
  const { kind, styles = "", fill, hatch = "" } = shape;
  const tip = plainText(shape.tip ?? "").replaceAll("\n", ", ");
  if (kind === "path") return tip;

  const text = shape.whole ?? shape.text ?? "";
  const prefersTip = kind === "box" || (!isInsideBox && tip.includes(text));
  let description = tip && prefersTip ? tip : text;
  if (!description) return "";
  if (!alreadySays(description, text)) description = `${text}, ${description}`;

  const parts = [description];
  const keyEntry = board.key.find((entry) => entry.fill === fill && entry.hatch === hatch);
  const meaning = keyEntry?.meaning ?? "";
  if (meaning.length <= MAX_MEANING_LENGTH && !alreadySays(description, meaning)) {
    parts.push(meaning);
  }
  if (/\bclash\b/.test(styles) && board.clashMeans) parts.push(board.clashMeans);
  if (/\b(lit|alert)\b/.test(styles)) parts.push("marked");
  return parts.join(", ");
}
