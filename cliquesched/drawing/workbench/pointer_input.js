// This module lets a mouse, a pen or a finger work the chart.
//
// A press on a bar becomes one of the drags in drags.js once the pointer has moved far enough. A
// click selects a job or a machine, or drops a job that was picked up without dragging.

import { pointIn } from "../common/elements.js";
import { distanceBetween } from "../common/geometry.js";
import { startMoveDrag, startResizeDrag } from "./drags.js";

/** @import { Point } from "../common/geometry.js" */
/** @import { Drag } from "./drags.js" */
/** @import { Workbench } from "./workbench.js" */
/**
 * This is a press on a bar, which lasts until the pointer is released.
 * @typedef {object} BarPress
 * @property {number} job
 * @property {Point} start
 * @property {boolean} isOnEdge
 * @property {Drag | null} drag It is null until the pointer has moved far enough.
 * @property {AbortController} listeners It removes the listeners that follow this press.
 */

const MIN_DRAG_PIXELS = 5;
// Dragging within this many pixels of the window's top or bottom scrolls the target into view.
const AUTOSCROLL_MARGIN = 40;

export class PointerInput {
  /** @param {Workbench} workbench */
  constructor(workbench) {
    this.workbench = workbench;
    /** This says whether the latest press became a drag, so that its click can be ignored. */
    this.wasDragged = false;

    const { root } = workbench.chart;
    root.addEventListener("pointerdown", (event) => this.handlePress(event));
    root.addEventListener("pointermove", (event) => this.handleHover(event));
    root.addEventListener("click", (event) => this.handleClick(event));
    root.addEventListener("touchmove", (event) => this.claimTouch(event), { passive: false });
  }

  /** @param {MouseEvent} event */
  locate(event) {
    return pointIn(this.workbench.chart.root, event);
  }

  /** @param {PointerEvent} event */
  handlePress(event) {
    const { workbench } = this;
    this.wasDragged = false;
    const target = /** @type {HTMLElement} */ (event.target);
    const bar = target.closest(".bar");
    if (!bar || event.button !== 0 || !event.isPrimary) return;
    if (workbench.heldJob || workbench.isAwaitingEdit) return;
    workbench.setPointerDown(true);
    this.followPress({
      job: Number(bar.getAttribute("data-job")),
      start: this.locate(event),
      isOnEdge: target.matches(".edge"),
      drag: null,
      listeners: new AbortController(),
    });
  }

  /**
   * Listens on the whole document, since the pointer may leave the chart while it is down.
   * @param {BarPress} press
   */
  followPress(press) {
    const { signal } = press.listeners;
    /** @param {PointerEvent} event */
    const dropIfPrimary = (event) => {
      if (event.isPrimary) this.endPress(press, true);
    };
    /** @param {KeyboardEvent} event */
    const cancelOnEscape = (event) => {
      if (event.key === "Escape") this.endPress(press, false);
    };
    document.addEventListener("pointermove", (event) => this.handleDrag(press, event), { signal });
    document.addEventListener("pointerup", dropIfPrimary, { signal });
    document.addEventListener("pointercancel", () => this.endPress(press, false), { signal });
    document.addEventListener("keydown", cancelOnEscape, { signal, capture: true });
  }

  /**
   * @param {BarPress} press
   * @param {PointerEvent} event
   */
  handleDrag(press, event) {
    if (!event.isPrimary) return;
    const point = this.locate(event);
    if (!this.wasDragged) {
      if (distanceBetween(point, press.start) < MIN_DRAG_PIXELS) return;
      const startDrag = press.isOnEdge ? startResizeDrag : startMoveDrag;
      press.drag = startDrag(this.workbench, press.job, press.start);
      this.wasDragged = true;
    }
    press.drag?.move(point);
    const distanceToWindowEdge = Math.min(event.clientY, innerHeight - event.clientY);
    if (distanceToWindowEdge < AUTOSCROLL_MARGIN) this.workbench.heldJob?.scrollToAim();
  }

  /**
   * @param {BarPress} press
   * @param {boolean} isDropped
   */
  endPress(press, isDropped) {
    press.listeners.abort();
    press.drag?.end(isDropped);
    this.workbench.setPointerDown(false);
  }

  /**
   * Keeps a quick drag from counting as a fling, after which the browser swallows the next tap.
   * @param {TouchEvent} event
   */
  claimTouch(event) {
    if (this.workbench.isPointerDown) event.preventDefault();
  }

  /**
   * Aims a job that was picked up by a key or by the Move button.
   * @param {PointerEvent} event
   */
  handleHover(event) {
    if (event.buttons === 0) this.workbench.heldJob?.aimAtPoint(this.locate(event));
  }

  /** @param {MouseEvent} event */
  handleClick(event) {
    const { workbench } = this;
    const isByKeyboard = event.detail === 0;
    if (this.wasDragged && !isByKeyboard) return;
    const button = /** @type {HTMLElement} */ (event.target).closest("button");
    const { job, machine } = button?.dataset ?? {};
    if (workbench.heldJob) {
      workbench.heldJob.aimAtPoint(this.locate(event));
      workbench.release(true);
    } else if (job) {
      workbench.select({ job: Number(job) });
    } else if (machine) {
      workbench.select({ machine: Number(machine) });
    } else if (!button) {
      workbench.select({});
    }
    // Tabbing from a machine to its fields would pass over a job, and select that instead.
    if (machine && isByKeyboard) workbench.inspector.fields.speed.select();
  }
}
