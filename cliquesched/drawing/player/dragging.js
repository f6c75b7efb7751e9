// Dragging a shape onto another.

import { LEAST_DRAG } from "./gestures.js";

/** @import { Canvas } from "./canvas.js" */

export class Dragging {
  /**
   * @param {Canvas} canvas
   * @param {(pick: string, target: string) => void} onDrop
   * @param {AbortSignal} signal
   */
  constructor(canvas, onDrop, signal) {
    this.canvas = canvas;
    this.onDrop = onDrop;
    this.moved = false;
    canvas.svg.addEventListener("pointerdown", (event) => this.start(event), { signal });
    // Browsers ignore touch-action inside an SVG, and would scroll the page instead.
    canvas.svg.addEventListener("touchstart", (event) => this.holdTouch(event), { passive: true, signal });
  }

  /** @param {TouchEvent} start */
  holdTouch({ target }) {
    if (this.canvas.drawnAt(target)?.shape.draggable) {
      target?.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    }
  }

  /** @param {PointerEvent} down */
  start(down) {
    const { canvas } = this, drawn = canvas.drawnAt(down.target);
    this.moved = false;
    if (!drawn?.shape.draggable) return;
    const { shape, group } = drawn, held = new AbortController(), { signal } = held;
    document.addEventListener("pointermove", (event) => {
      const [right, lower] = [event.clientX - down.clientX, event.clientY - down.clientY];
      if (!this.moved && Math.hypot(right, lower) < LEAST_DRAG) return;
      if (!this.moved) canvas.layers.at(-1)?.append(group);
      this.moved = true;
      group.classList.add("dragged");
      group.style.transform = `translate(${shape.x + right / canvas.scale}px, ${shape.y + lower / canvas.scale}px)`;
    }, { signal });
    /** @param {PointerEvent} event */
    const release = (event) => {
      held.abort();
      if (!this.moved) return;
      const root = /** @type {Document | ShadowRoot} */ (canvas.svg.getRootNode());
      const target = canvas.drawnAt(root.elementFromPoint(event.clientX, event.clientY))?.shape.pick;
      canvas.set(group.dataset.key ?? "", shape);
      if (shape.pick && target && event.type === "pointerup") this.onDrop(shape.pick, target);
    };
    document.addEventListener("pointerup", release, { signal });
    document.addEventListener("pointercancel", release, { signal });
  }
}
