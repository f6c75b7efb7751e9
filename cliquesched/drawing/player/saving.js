// Saving the picture in view as SVG or PNG, and the whole player as HTML.

import { svgElement } from "../common/elements.js";

/** @import { Canvas } from "./canvas.js" */

const KEPT_STYLES = [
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

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

/**
 * Mixed colours compute to color(srgb ...), which slide programs cannot read.
 * @param {string} value
 */
function plainColour(value) {
  const mixed = /^color\(srgb ([\d.]+) ([\d.]+) ([\d.]+)/.exec(value);
  if (mixed)
    return `rgb(${mixed
      .slice(1)
      .map((part) => Math.round(Number(part) * 255))
      .join(", ")})`;
  return value === "rgba(0, 0, 0, 0)" ? "none" : value;
}

/**
 * A copy with the styles written out, so that it looks the same in any program.
 * @param {Canvas} canvas
 * @param {string} background
 */
export function svgBlob(canvas, background) {
  const copy = /** @type {SVGSVGElement} */ (canvas.svg.cloneNode(true));
  const copies = copy.querySelectorAll("g, g > *");
  canvas.svg.querySelectorAll("g, g > *").forEach((element, index) => {
    const style = getComputedStyle(element),
      twin = copies[index],
      shape = canvas.drawnAt(element)?.shape;
    if (style.display === "none") twin.remove();
    twin.removeAttribute("style");
    twin.removeAttribute("class");
    if (element.tagName === "g") {
      if (shape && shape.kind !== "path")
        twin.setAttribute("transform", `translate(${shape.x} ${shape.y})`);
      if (style.opacity !== "1") twin.setAttribute("opacity", style.opacity);
    } else {
      for (const name of KEPT_STYLES)
        twin.setAttribute(name, plainColour(style.getPropertyValue(name)));
      if (element.tagName === "text") twin.setAttribute("dy", "0.35em");
    }
  });
  copy.prepend(svgElement("rect", null, { ...canvas.view, fill: background }));
  for (const name of ["style", "class", "tabindex"]) copy.removeAttribute(name);
  copy.setAttribute("width", String(Math.round(canvas.view.width * canvas.scale)));
  copy.setAttribute("height", String(Math.round(canvas.view.height * canvas.scale)));
  copy.setAttribute("font-family", "Arial, Helvetica, sans-serif");
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
}

/**
 * @param {Blob} svg
 * @param {string} name
 */
export async function downloadPng(svg, name) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const sheet = Object.assign(document.createElement("canvas"), {
    width: 2 * image.width,
    height: 2 * image.height,
  });
  sheet.getContext("2d")?.drawImage(image, 0, 0, sheet.width, sheet.height);
  URL.revokeObjectURL(image.src);
  sheet.toBlob((blob) => blob && download(blob, name));
}
