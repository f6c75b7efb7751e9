// This module draws the text of a shape, and keeps it within the width that Python reserved for it.

import { svgElement } from "../common/elements.js";

/** @import { Area, Shape } from "./types.js" */

export const CANVAS_FONT = '"Source Sans", "Source Sans Pro", Arial, "Liberation Sans", sans-serif';
// This is the same factor as in drawing/text.py.
const BOLD_WIDTH_FACTOR = 1.05;
const SHARE_LEFT_OF_ANCHOR = { start: 0, middle: 0.5, end: 1 };
const labelMeasurer = document.createElement("canvas").getContext("2d");

/**
 * Returns the area that the shape's text takes on the canvas.
 * @param {Shape} shape
 * @returns {Area}
 */
export function findLabelArea({ kind, x, y, w, h, anchor = "middle", textWidth = 0, size = 0 }) {
  const anchorX = kind === "box" ? x + w / 2 : x;
  const centreY = kind === "box" ? y + h / 2 : y;
  const left = anchorX - SHARE_LEFT_OF_ANCHOR[anchor] * textWidth;
  return { x: left, y: centreY - size / 2, width: textWidth, height: size };
}

/**
 * Narrows the text if the browser's font is wider than Arial, for which pictures are laid out.
 * @param {SVGTextElement} label
 * @param {Shape} shape
 */
function squeezeLabel(label, { text = "", size, textWidth = 0, styles = "" }) {
  if (!labelMeasurer) return;
  const isBold = /bold|lit|accent|alert/.test(styles);
  const maxWidth = isBold ? BOLD_WIDTH_FACTOR * textWidth : textWidth;
  labelMeasurer.font = `${isBold ? 600 : 400} ${size}px ${CANVAS_FONT}`;
  if (labelMeasurer.measureText(text).width > maxWidth + 1) {
    label.setAttribute("textLength", String(maxWidth));
    label.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
}

/**
 * Adds the shape's text to its group, whose origin is the shape's (x, y).
 * @param {SVGGElement} group
 * @param {Shape} shape
 */
export function addShapeLabel(group, shape) {
  const isBox = shape.kind === "box";
  const label = svgElement("text", group, {
    x: isBox ? shape.w / 2 : 0,
    y: isBox ? shape.h / 2 : 0,
    "font-size": shape.size ?? 0,
    "text-anchor": shape.anchor ?? "middle",
  });
  label.textContent = shape.text ?? "";
  label.style.fill = shape.ink ?? "";
  if (shape.hatch && !shape.styles?.includes("pale")) {
    // A halo in the box's colour keeps the hatching from running through the text.
    label.style.stroke = shape.fill ?? "";
    label.style.strokeWidth = "4";
  }
  squeezeLabel(label, shape);
  if (shape.whole) label.dataset.whole = shape.whole;
  return label;
}
