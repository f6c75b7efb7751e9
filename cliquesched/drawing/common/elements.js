// These helpers create elements and put text into them. A user's text only ever goes into text
// nodes and attributes, so it is never parsed as HTML.

/** @import { RichText } from "../player/types.js" */

/**
 * Creates an HTML element with the given properties, and appends it to the parent if there is one.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {ParentNode | null} parent
 * @param {{[Name in keyof HTMLElementTagNameMap[Tag]]?: unknown}} properties
 */
export function htmlElement(tag, parent, properties = {}) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  parent?.append(element);
  return element;
}

/**
 * Creates an SVG element with the given attributes, and appends it to the parent if there is one.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {ParentNode | null} parent
 * @param {Record<string, string | number>} attributes
 */
export function svgElement(tag, parent, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  parent?.append(element);
  return element;
}

/**
 * Appends a button to the parent, and returns it.
 * @param {ParentNode} parent
 * @param {string} textContent
 * @param {() => unknown} onclick
 * @param {string} title The tooltip.
 */
export function addButton(parent, textContent, onclick, title = "") {
  return htmlElement("button", parent, { textContent, onclick, title, type: "button" });
}

/**
 * Returns the words that somebody would say for the text, in lower case and with single spaces.
 * A subscript is said as its letter, and what stands in parentheses is not said.
 * @param {string} text
 */
function toSpokenWords(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\([^()]*\)/g, "")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

/**
 * Returns an accessible name for a control, which is extended if it lacks the visible label.
 * People who use voice control say the words that they see, so the name must contain them.
 * @param {string} name
 * @param {string} label
 */
export function nameWithLabel(name, label) {
  const labelWords = toSpokenWords(label);
  // The spaces ensure that only whole words match.
  const containsLabel = ` ${toSpokenWords(name)} `.includes(` ${labelWords} `);
  return !labelWords || containsLabel ? name : `${name}, shown as ${label}`;
}

/**
 * Replaces the element's content by a text that may have formulas. Their MathML is safe to parse,
 * because it is made from our own text only.
 * @param {HTMLElement} element
 * @param {RichText} text
 */
export function setRichText(element, text) {
  if (typeof text === "string") {
    element.textContent = text;
    return;
  }
  const nodes = text.map(([piece, mathml]) =>
    mathml ? htmlElement("span", null, { innerHTML: mathml }) : piece,
  );
  element.replaceChildren(...nodes);
}

/**
 * Returns the text with each formula as its source, but without braces after `_` and `^`.
 * @param {RichText} text
 */
export function plainText(text) {
  if (typeof text === "string") return text;
  const pieces = text.map(([piece, mathml]) =>
    mathml ? piece.replace(/([_^])\{([^{}]*)\}/g, "$1$2") : piece,
  );
  return pieces.join("");
}

/**
 * Returns the pointer's position relative to the element's top left corner, in the element's own
 * pixels. Those differ from the screen's on a slide, which is scaled to fill the screen.
 * @param {HTMLElement} element
 * @param {MouseEvent} event
 */
export function pointIn(element, { clientX, clientY }) {
  const { left, top, width } = element.getBoundingClientRect();
  const scale = width / element.offsetWidth || 1;
  return { x: (clientX - left) / scale, y: (clientY - top) / scale };
}
