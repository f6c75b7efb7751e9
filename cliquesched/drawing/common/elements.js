// Making elements. Users' text only ever goes into text nodes.

/** @import { RichText } from "../player/types.js" */

/**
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
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {ParentNode | null} parent
 * @param {Record<string, string | number>} attributes
 */
export function svgElement(tag, parent, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  parent?.append(element);
  return element;
}

/**
 * @param {ParentNode} parent
 * @param {string} textContent
 * @param {() => unknown} onclick
 */
export function addButton(parent, textContent, onclick, title = "") {
  return htmlElement("button", parent, { textContent, onclick, title, type: "button" });
}

/** @type {(text: string) => string} A subscript is said as its letter, and what stands in parentheses is not said. */
const spokenWords = (text) =>
  ` ${text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\([^()]*\)/g, "")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()} `;

/**
 * Whoever uses speech says what they see, so a control's name must hold the whole words of its label.
 * @param {string} name
 * @param {string} label
 */
export function nameWithLabel(name, label) {
  const words = spokenWords(label);
  return !words.trim() || spokenWords(name).includes(words) ? name : `${name}, shown as ${label}`;
}

/**
 * @param {HTMLElement} element
 * @param {RichText} text
 */
export function setRichText(element, text) {
  if (typeof text === "string") element.textContent = text;
  else
    element.replaceChildren(
      ...text.map(([piece, ourMathml]) =>
        ourMathml ? htmlElement("span", null, { innerHTML: ourMathml }) : piece,
      ),
    );
}

/** @param {RichText} text */
export function plainText(text) {
  return typeof text === "string"
    ? text
    : text
        .map(([run, isFormula]) => (isFormula ? run.replace(/([_^])\{([^{}]*)\}/g, "$1$2") : run))
        .join("");
}

/**
 * From the element's corner, in its own pixels: a slide is scaled to fill the screen.
 * @param {HTMLElement} element
 * @param {MouseEvent} event
 */
export function pointIn(element, { clientX, clientY }) {
  const { left, top, width } = element.getBoundingClientRect(),
    scale = width / element.offsetWidth || 1;
  return { x: (clientX - left) / scale, y: (clientY - top) / scale };
}
