// This module says when targets must be large enough for a finger, and how large that is.

/** WCAG 2.2 asks for 24 pixels, and one more keeps rounding from taking a target below that. */
export const MIN_TARGET_SIZE = 25;

/** Returns whether the screen is touched or as narrow as a phone. The style sheets ask the same. */
export function needsLargeTargets() {
  return matchMedia("(pointer: coarse), (max-width: 500px)").matches;
}
