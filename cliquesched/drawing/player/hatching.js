// This module hatches a box with plain lines, which are painted much faster than an SVG pattern.
// drawing/hatching.py draws the same hatchings for saved pictures, and explains the constants.

import { svgElement } from "../common/elements.js";

const HATCH_DIAGONAL_PITCH = 10;
const HATCH_STRAIGHT_PITCH = 7;
const HATCH_CORNER_GAP = 4;
const HATCH_FIRST_OFFSET = 3;
const HATCH_END_GAP = 2;
// Hatching stays inside round corners if it is inset by this share of their radius.
const HATCH_INSET_SHARE = 0.3;

/**
 * Returns the path data of the rising diagonals, the falling ones, or both for the hatching "x".
 * @param {number} width
 * @param {number} height
 * @param {string} hatch
 */
function traceDiagonalHatching(width, height, hatch) {
  const end = width + height - HATCH_CORNER_GAP;
  let path = "";
  for (let offset = HATCH_DIAGONAL_PITCH; offset < end; offset += HATCH_DIAGONAL_PITCH) {
    const left = Math.max(0, offset - height);
    const right = Math.min(width, offset);
    if (hatch !== "\\") {
      path += `M${left} ${offset - left}L${right} ${offset - right}`;
    }
    if (hatch !== "/") {
      path += `M${left} ${height - offset + left}L${right} ${height - offset + right}`;
    }
  }
  return path;
}

/**
 * Returns the path data of horizontal and vertical lines. CSS turns those of "." into dots.
 * @param {number} width
 * @param {number} height
 * @param {string} hatch
 */
function traceStraightHatching(width, height, hatch) {
  let path = "";
  if ("-+.".includes(hatch)) {
    for (let y = HATCH_FIRST_OFFSET; y < height; y += HATCH_STRAIGHT_PITCH) {
      path += `M${HATCH_END_GAP} ${y}H${width - HATCH_END_GAP}`;
    }
  }
  if ("|+".includes(hatch)) {
    for (let x = HATCH_FIRST_OFFSET; x < width; x += HATCH_STRAIGHT_PITCH) {
      path += `M${x} ${HATCH_END_GAP}V${height - HATCH_END_GAP}`;
    }
  }
  return path;
}

/**
 * Adds the hatching, if there is one, of a box whose top left corner is the parent's origin.
 * @param {SVGElement} parent
 * @param {{w: number, h: number, r: number, hatch?: string}} box
 */
export function addHatching(parent, { w: width, h: height, r: radius, hatch }) {
  if (!hatch) return;
  const inset = HATCH_INSET_SHARE * radius;
  const trace = "/\\x".includes(hatch) ? traceDiagonalHatching : traceStraightHatching;
  svgElement("path", parent, {
    class: hatch === "." ? "hatch dots" : "hatch",
    d: trace(width - 2 * inset, height - 2 * inset, hatch),
    transform: `translate(${inset} ${inset})`,
  });
}
