// Zooming and panning by wheel, by dragging the background, by pinching and by keys.

import { pointIn } from "../common/elements.js";

/** @import { Camera } from "./camera.js" */

export const ZOOM_STEP = 1.3;
const PAN_STEP = 80;
const LEAST_DRAG = 6;
const SCROLL_PAUSE_MILLISECONDS = 400;
/** @type {Record<string, [number, number]>} */
const PAN_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {Camera} camera
 * @param {KeyboardEvent} event
 * @param {boolean} arrowsStep Then panning takes Shift.
 * @returns {boolean} Whether the key was one of ours.
 */
export function moveByKey(camera, event, arrowsStep) {
  const direction = PAN_KEYS[event.key];
  if (direction && (event.shiftKey || (!arrowsStep && !camera.showsWhole)))
    camera.pan(direction[0] * PAN_STEP, direction[1] * PAN_STEP);
  else if (event.key === "+" || event.key === "=") camera.zoom(ZOOM_STEP);
  else if (event.key === "-") camera.zoom(1 / ZOOM_STEP);
  else if (event.key === "0") camera.fit();
  else return false;
  return true;
}

export class Gestures {
  /**
   * @param {Camera} camera
   * @param {AbortSignal} signal
   */
  constructor(camera, signal) {
    this.camera = camera;
    this.svg = camera.canvas.svg;
    /** @type {Map<number, {x: number, y: number}>} */
    this.pointers = new Map();
    this.travelled = 0;
    this.displacement = { x: 0, y: 0 };
    this.scrolledAt = -Infinity;
    document.addEventListener("scroll", () => (this.scrolledAt = performance.now()), {
      capture: true,
      signal,
    });
    this.svg.addEventListener("wheel", (event) => this.wheel(event), { passive: false, signal });
    this.svg.addEventListener("pointerdown", (event) => this.press(event), { signal });
    document.addEventListener("pointermove", (event) => this.move(event), { signal });
    document.addEventListener("pointerup", (event) => this.pointers.delete(event.pointerId), {
      signal,
    });
    document.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId), {
      signal,
    });
    this.svg.addEventListener("touchmove", (event) => this.claimTouch(event), {
      passive: false,
      signal,
    });
  }

  /**
   * Two fingers are ours, though one may scroll the page. A finger that pans the picture is claimed
   * too: otherwise a quick drag counts as a fling, and the browser swallows the next tap.
   * @param {TouchEvent} event
   */
  claimTouch(event) {
    const { x, y } = this.displacement;
    const isPanning =
      this.pointers.size > 0 && !this.camera.showsWhole && Math.abs(x) > Math.abs(y);
    if (event.cancelable && (event.touches.length > 1 || isPanning)) event.preventDefault();
  }

  /** Whether the last press was more than a click. */
  get moved() {
    return this.travelled > LEAST_DRAG;
  }

  /** @param {MouseEvent} event */
  place(event) {
    return pointIn(this.camera.frame, event);
  }

  /**
   * The page keeps the wheel while it is being scrolled, and when there is nothing to zoom out from.
   * @param {WheelEvent} event
   */
  wheel(event) {
    const { camera } = this,
      isOurs = event.ctrlKey || document.fullscreenElement;
    const scrolling = performance.now() - this.scrolledAt < SCROLL_PAUSE_MILLISECONDS;
    const zoomedIn = camera.usersShot && camera.shot.scale > camera.usualScale;
    if (!isOurs && (scrolling || (event.deltaY >= 0 && !zoomedIn))) return;
    event.preventDefault();
    const notches = Math.max(
      -1,
      Math.min(1, event.deltaY / (event.ctrlKey || event.deltaMode ? 25 : 100)),
    );
    camera.zoom(ZOOM_STEP ** -notches, this.place(event));
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (!this.pointers.size) {
      this.travelled = 0;
      this.displacement = { x: 0, y: 0 };
    }
    if (event.button === 0) this.pointers.set(event.pointerId, this.place(event));
  }

  /** @param {PointerEvent} event */
  move(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) return;
    const now = this.place(event),
      other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, now);
    this.travelled += Math.hypot(now.x - before.x, now.y - before.y);
    this.displacement.x += now.x - before.x;
    this.displacement.y += now.y - before.y;
    if (other) {
      const [was, is] = [before, now].map(({ x, y }) =>
        Math.max(1, Math.hypot(x - other.x, y - other.y)),
      );
      this.camera.zoom(is / was, { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 });
      this.camera.pan((before.x - now.x) / 2, (before.y - now.y) / 2);
    } else if (this.moved && !this.camera.showsWhole) {
      this.camera.pan(before.x - now.x, before.y - now.y);
    }
  }
}
