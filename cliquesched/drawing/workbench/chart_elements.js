// These helpers measure, paint and position the elements of the workbench's chart.

/** @import { Paint } from "./types.js" */

const CHART_LABEL_FONT = '14px "Source Sans", sans-serif';
// This width of a character is assumed if the browser cannot measure text.
const FALLBACK_CHARACTER_WIDTH = 8;
const chartTextMeasurer = document.createElement("canvas").getContext("2d");

/**
 * Returns the width of a label on the chart, in pixels.
 * @param {string} text
 */
export function measureChartText(text) {
  if (!chartTextMeasurer) return FALLBACK_CHARACTER_WIDTH * text.length;
  chartTextMeasurer.font = CHART_LABEL_FONT;
  return chartTextMeasurer.measureText(text).width;
}

/**
 * Returns the first of the labels that fits, or the empty string if none does.
 * @param {string[]} labels
 * @param {number} maxWidth
 */
export function chooseFittingLabel(labels, maxWidth) {
  return labels.find((label) => measureChartText(label) <= maxWidth) ?? "";
}

/**
 * Gives the element a clique's colour, and its hatching, which workbench.css draws.
 * @param {HTMLElement} element
 * @param {Paint} paint
 */
export function applyPaint(element, { fill, hatch }) {
  element.style.backgroundColor = fill;
  element.style.setProperty("--fill", fill);
  element.dataset.hatch = hatch;
}

/**
 * Moves the element to a position in pixels from the chart's top left corner.
 * @param {HTMLElement} element
 * @param {number} left
 * @param {number} top
 */
export function placeOnChart(element, left, top) {
  element.style.translate = `${left}px ${top}px`;
}
