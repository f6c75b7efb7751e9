// This module lets the user zoom and pan the picture by wheel, dragging, pinching and keys.

import { pointIn } from "../common/elements.js";
import { ARROW_KEY_VECTORS, clamp, distanceBetween } from "../common/geometry.js";

/** @import { Point } from "../common/geometry.js" */
/** @import { Camera } from "./camera.js" */

// One key press, button press or notch of the wheel zooms by this factor.
export const ZOOM_STEP = 1.3;
const PAN_STEP_PIXELS = 80;
// A pointer that travels no further than this while pressed makes a click rather than a drag.
const MAX_CLICK_TRAVEL = 6;
// For this long after the page has scrolled, the wheel goes on scrolling it instead of zooming.
const WHEEL_LOCK_MILLISECONDS = 400;
// These values of `deltaY` count as one notch. The second is for a pinch on a touchpad, which
// arrives as the wheel with Ctrl, and for a wheel that does not report pixels.
const WHEEL_NOTCH = 100;
const FINE_WHEEL_NOTCH = 25;

/**
 * Zooms or pans if the key asks for that, and returns whether it did.
 * @param {Camera} camera
 * @param {KeyboardEvent} event
 * @param {boolean} hasSteps Then the arrow keys change the step, and pan only with Shift.
 */
export function handleCameraKey(camera, event, hasSteps) {
  const direction = ARROW_KEY_VECTORS[event.key];
  const arrowsPan = event.shiftKey || (!hasSteps && !camera.showsWhole);
  if (direction && arrowsPan) {
    camera.pan(direction.x * PAN_STEP_PIXELS, direction.y * PAN_STEP_PIXELS);
  } else if (event.key === "+" || event.key === "=") {
    camera.zoom(ZOOM_STEP);
  } else if (event.key === "-") {
    camera.zoom(1 / ZOOM_STEP);
  } else if (event.key === "0") {
    camera.fit();
  } else {
    return false;
  }
  return true;
}

/** This class listens to the wheel and to pointers on the canvas, and moves the camera. */
export class Gestures {
  /**
   * @param {Camera} camera
   * @param {AbortSignal} signal It removes the listeners.
   */
  constructor(camera, signal) {
    this.camera = camera;
    /** @type {Map<number, Point>} These are the positions of the pressed pointers, by their ids. */
    this.pointers = new Map();
    // These are the length of the pointers' path in the latest gesture, and their net movement.
    this.travel = 0;
    this.displacement = { x: 0, y: 0 };
    this.lastScrollTime = -Infinity;

    const { svg } = camera.canvas;
    const cancelable = { passive: false, signal };
    svg.addEventListener("wheel", (event) => this.handleWheel(event), cancelable);
    svg.addEventListener("touchmove", (event) => this.claimTouch(event), cancelable);
    svg.addEventListener("pointerdown", (event) => this.handlePress(event), { signal });
    document.addEventListener("pointermove", (event) => this.handleMove(event), { signal });
    document.addEventListener("pointerup", (event) => this.handleRelease(event), { signal });
    document.addEventListener("pointercancel", (event) => this.handleRelease(event), { signal });
    document.addEventListener("scroll", () => this.handleScroll(), { capture: true, signal });
  }

  /** This says whether the latest press has become a drag, and so is no click. */
  get isDrag() {
    return this.travel > MAX_CLICK_TRAVEL;
  }

  /** @param {MouseEvent} event */
  locate(event) {
    return pointIn(this.camera.viewport, event);
  }

  /**
   * Keeps the browser from acting on two fingers, though one may scroll the page. A finger that
   * pans the picture is claimed too: otherwise a quick drag counts as a fling, and the browser
   * swallows the next tap.
   * @param {TouchEvent} event
   */
  claimTouch(event) {
    const isSideways = Math.abs(this.displacement.x) > Math.abs(this.displacement.y);
    const isPanning = this.pointers.size > 0 && !this.camera.showsWhole && isSideways;
    if (event.cancelable && (event.touches.length > 1 || isPanning)) event.preventDefault();
  }

  handleScroll() {
    this.lastScrollTime = performance.now();
  }

  /**
   * Returns whether the wheel should scroll the page. It does so while the page is being scrolled,
   * and when there is nothing to zoom out from, but never with Ctrl or in full screen.
   * @param {WheelEvent} event
   */
  leavesWheelToPage(event) {
    if (event.ctrlKey || document.fullscreenElement) return false;
    if (performance.now() - this.lastScrollTime < WHEEL_LOCK_MILLISECONDS) return true;
    const { userView, view, defaultScale } = this.camera;
    const isZoomedIn = userView !== null && view.scale > defaultScale;
    return event.deltaY >= 0 && !isZoomedIn;
  }

  /** @param {WheelEvent} event */
  handleWheel(event) {
    if (this.leavesWheelToPage(event)) return;
    event.preventDefault();
    const isFine = event.ctrlKey || event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL;
    const notches = event.deltaY / (isFine ? FINE_WHEEL_NOTCH : WHEEL_NOTCH);
    this.camera.zoom(ZOOM_STEP ** -clamp(notches, -1, 1), this.locate(event));
  }

  /** @param {PointerEvent} event */
  handlePress(event) {
    if (this.pointers.size === 0) {
      this.travel = 0;
      this.displacement = { x: 0, y: 0 };
    }
    if (event.button === 0) this.pointers.set(event.pointerId, this.locate(event));
  }

  /** @param {PointerEvent} event */
  handleRelease(event) {
    this.pointers.delete(event.pointerId);
  }

  /** @param {PointerEvent} event */
  handleMove(event) {
    const previous = this.pointers.get(event.pointerId);
    if (!previous) return;
    const current = this.locate(event);
    this.pointers.set(event.pointerId, current);
    this.travel += distanceBetween(current, previous);
    this.displacement.x += current.x - previous.x;
    this.displacement.y += current.y - previous.y;

    const otherFinger = [...this.pointers.values()].find((point) => point !== current);
    if (otherFinger) {
      this.pinch(previous, current, otherFinger);
    } else if (this.isDrag && !this.camera.showsWhole) {
      this.camera.pan(previous.x - current.x, previous.y - current.y);
    }
  }

  /**
   * Zooms and pans so that the picture follows two fingers, of which one has just moved.
   * @param {Point} previous
   * @param {Point} current
   * @param {Point} otherFinger
   */
  pinch(previous, current, otherFinger) {
    const previousSpan = Math.max(1, distanceBetween(previous, otherFinger));
    const currentSpan = Math.max(1, distanceBetween(current, otherFinger));
    const midpoint = { x: (current.x + otherFinger.x) / 2, y: (current.y + otherFinger.y) / 2 };
    this.camera.zoom(currentSpan / previousSpan, midpoint);
    // The midpoint has moved half as far as the finger.
    this.camera.pan((previous.x - current.x) / 2, (previous.y - current.y) / 2);
  }
}
