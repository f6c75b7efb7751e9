// This module shows the tip of the shape under the pointer.

import { htmlElement, pointIn, setRichText } from "../common/elements.js";
import { clamp } from "../common/geometry.js";

/** @import { Canvas } from "./canvas.js" */

const TOOLTIP_OFFSET = { x: 12, y: 18 };
// The tooltip begins at least this far from the player's right side, so that its text has room.
const MIN_TOOLTIP_ROOM = 240;

/**
 * Adds a tooltip that follows the pointer over the canvas, and hides while a button is pressed.
 * @param {HTMLElement} root The player's element.
 * @param {Canvas} canvas
 * @param {AbortSignal} signal It removes the listeners.
 */
export function addShapeTooltip(root, canvas, signal) {
  const tooltip = htmlElement("div", root, { className: "tip", hidden: true });

  /** @param {PointerEvent} event */
  function follow(event) {
    setRichText(tooltip, canvas.findDrawn(event.target)?.shape.tip ?? "");
    tooltip.hidden = !tooltip.textContent || event.buttons > 0;
    const { x, y } = pointIn(root, event);
    const left = clamp(x + TOOLTIP_OFFSET.x, 0, root.offsetWidth - MIN_TOOLTIP_ROOM);
    tooltip.style.left = `${left}px`;
    tooltip.style.top = `${y + TOOLTIP_OFFSET.y}px`;
  }

  function hide() {
    tooltip.hidden = true;
  }

  canvas.svg.addEventListener("pointermove", follow, { signal });
  canvas.svg.addEventListener("pointerleave", hide, { signal });
}
