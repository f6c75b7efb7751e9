// A slide is laid out for one size and then scaled, so that it looks the same on every screen and fills it.

import { htmlElement } from "../../drawing/common/elements.js";

// On a phone, or at a large zoom, a slide scrolls like any page instead; see slide.css.
export const isScaled = () => matchMedia("(min-width: 701px)").matches || Boolean(document.fullscreenElement);

/**
 * An element that fills `room`, and has at least this many pixels of its own each way.
 * @param {HTMLElement} room
 * @param {{width: number, height: number}} least
 * @param {AbortSignal} signal
 */
export function scaledInto(room, least, signal) {
  room.classList.add("room");
  const inner = htmlElement("div", room, { className: "scaled" });
  const fit = () => {
    const { clientWidth: width, clientHeight: height } = room, scale = Math.min(width / least.width, height / least.height);
    const size = { width: `${width / scale}px`, height: `${height / scale}px`, scale: String(scale) };
    Object.assign(inner.style, isScaled() && scale ? size : { width: "", height: "", scale: "" });
  };
  const observer = new ResizeObserver(fit);
  observer.observe(room);
  signal.addEventListener("abort", () => observer.disconnect());
  fit();
  return inner;
}

/**
 * A picture of an element as it is now, for the overview and the speaker.
 * @param {HTMLElement} original
 * @param {HTMLElement} place It is emptied.
 */
export function copyInto(original, place) {
  const copy = /** @type {HTMLElement} */ (original.cloneNode(true)), { offsetWidth: width, offsetHeight: height } = original;
  Object.assign(copy.style, { width: `${width}px`, height: `${height}px`, scale: String(place.clientWidth / width) });
  copy.inert = true;
  place.style.aspectRatio = `${width} / ${height}`;
  place.replaceChildren(copy);
}
