// This module offers files for download, and turns the picture in view into an SVG or PNG file.

import { htmlElement, svgElement } from "../common/elements.js";

/** @import { Canvas } from "./canvas.js" */
/** @import { Shape } from "./types.js" */

// These CSS properties become attributes of the saved elements.
const SAVED_SVG_PROPERTIES = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
  "font-weight",
  "font-style",
];
// A PNG has this many pixels for each pixel of the view, in both directions.
const PNG_RESOLUTION = 2;
// Nothing tells us when a download has begun, so its address is kept alive for this long.
const DOWNLOAD_URL_MILLISECONDS = 10000;

/**
 * Lets the browser save the data as a file with this name.
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  const url = URL.createObjectURL(blob);
  htmlElement("a", null, { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_URL_MILLISECONDS);
}

/**
 * Rewrites a computed CSS value so that slide programs can read it. They do not know the notation
 * color(srgb …), which mixed colours compute to. A transparent colour becomes "none".
 * @param {string} value
 */
function toPortableValue(value) {
  if (value === "rgba(0, 0, 0, 0)") return "none";
  const match = /^color\(srgb ([\d.]+) ([\d.]+) ([\d.]+)/.exec(value);
  if (!match) return value;
  const channels = match.slice(1).map((share) => Math.round(Number(share) * 255));
  return `rgb(${channels.join(", ")})`;
}

/**
 * Gives the copy, as attributes, the look that the style sheets give the original.
 * @param {Element} original
 * @param {Element} copy It is removed if the original is not displayed.
 * @param {Shape | undefined} shape The shape to which the original belongs.
 */
function inlineComputedStyle(original, copy, shape) {
  const style = getComputedStyle(original);
  if (style.display === "none") copy.remove();
  copy.removeAttribute("style");
  copy.removeAttribute("class");
  if (original.tagName === "g") {
    if (shape && shape.kind !== "path") {
      copy.setAttribute("transform", `translate(${shape.x} ${shape.y})`);
    }
    if (style.opacity !== "1") copy.setAttribute("opacity", style.opacity);
    return;
  }
  for (const name of SAVED_SVG_PROPERTIES) {
    copy.setAttribute(name, toPortableValue(style.getPropertyValue(name)));
  }
  // This centres the text vertically, as the style sheet does in the player.
  if (original.tagName === "text") copy.setAttribute("dy", "0.35em");
}

/**
 * Returns an SVG file of what is in view. It needs no CSS, so it looks the same in any program.
 * @param {Canvas} canvas
 * @param {string} backgroundColour
 */
export function exportSvg(canvas, backgroundColour) {
  const svg = /** @type {SVGSVGElement} */ (canvas.svg.cloneNode(true));
  const originals = canvas.svg.querySelectorAll("g, g > *");
  const copies = svg.querySelectorAll("g, g > *");
  originals.forEach((original, index) => {
    inlineComputedStyle(original, copies[index], canvas.findDrawn(original)?.shape);
  });

  const area = canvas.visibleArea;
  svg.prepend(svgElement("rect", null, { ...area, fill: backgroundColour }));
  for (const name of ["style", "class", "tabindex"]) {
    svg.removeAttribute(name);
  }
  svg.setAttribute("width", String(Math.round(area.width * canvas.scale)));
  svg.setAttribute("height", String(Math.round(area.height * canvas.scale)));
  svg.setAttribute("font-family", "Arial, Helvetica, sans-serif");
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/**
 * Renders an SVG file, and lets the browser save the result as a PNG file with this name.
 * @param {Blob} svg
 * @param {string} name
 */
export async function downloadPng(svg, name) {
  const image = htmlElement("img", null, { src: URL.createObjectURL(svg) });
  await image.decode();
  const width = PNG_RESOLUTION * image.width;
  const height = PNG_RESOLUTION * image.height;
  const bitmap = htmlElement("canvas", null, { width, height });
  bitmap.getContext("2d")?.drawImage(image, 0, 0, width, height);
  URL.revokeObjectURL(image.src);
  bitmap.toBlob((png) => {
    if (png) download(png, name);
  });
}
