// This module has the few geometric notions that the player and the workbench share.

/** @typedef {{x: number, y: number}} Point */

/** @type {Record<string, Point>} Each arrow key has a unit vector, with y growing downwards. */
export const ARROW_KEY_VECTORS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/**
 * Returns the nearest number to `value` between the bounds. If they contradict, `low` wins.
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/**
 * @param {Point} first
 * @param {Point} second
 */
export function distanceBetween(first, second) {
  return Math.hypot(first.x - second.x, first.y - second.y);
}

/**
 * Orders points from top to bottom, and those of equal height from left to right.
 * @param {Point} first
 * @param {Point} second
 */
export function compareReadingOrder(first, second) {
  return first.y - second.y || first.x - second.x;
}
