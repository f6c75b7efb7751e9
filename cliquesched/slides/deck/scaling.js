// A slide is laid out for one size and then scaled, so that it fills every screen and looks the
// same on each.

import { htmlElement } from "../../drawing/common/elements.js";

/** Says whether slides are scaled. On a phone they scroll like any page; see deck.css. */
export function isScaled() {
  return matchMedia("(min-width: 701px)").matches || Boolean(document.fullscreenElement);
}

/**
 * Returns a new element that fills `room` and is at least `minSize` in pixels of its own.
 * @param {HTMLElement} room
 * @param {{width: number, height: number}} minSize
 * @param {AbortSignal} signal When it is aborted, the element stops following the room's size.
 */
export function scaledInto(room, minSize, signal) {
  room.classList.add("room");
  const inner = htmlElement("div", room, { className: "scaled" });
  const fit = () => {
    const { clientWidth: width, clientHeight: height } = room;
    const scale = Math.min(width / minSize.width, height / minSize.height);
    const applies = isScaled() && scale > 0;
    inner.style.width = applies ? `${width / scale}px` : "";
    inner.style.height = applies ? `${height / scale}px` : "";
    inner.style.scale = applies ? String(scale) : "";
  };
  const observer = new ResizeObserver(fit);
  observer.observe(room);
  signal.addEventListener("abort", () => observer.disconnect());
  fit();
  return inner;
}

/**
 * Shows a still copy of an element, for the overview and the speaker's window.
 * @param {HTMLElement} original
 * @param {HTMLElement} place The copy replaces its content, and is scaled to its width.
 */
export function copyInto(original, place) {
  const { offsetWidth: width, offsetHeight: height } = original;
  const copy = /** @type {HTMLElement} */ (original.cloneNode(true));
  copy.style.width = `${width}px`;
  copy.style.height = `${height}px`;
  copy.style.scale = String(place.clientWidth / width);
  copy.inert = true;
  place.style.aspectRatio = `${width} / ${height}`;
  place.replaceChildren(copy);
}
