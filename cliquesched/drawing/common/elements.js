// Making elements. Users' text only ever goes into text nodes.

/** @import { RichText } from "../player/types.js" */

const RUN_TAGS = /** @type {const} */ ({ plain: "span", italic: "i", lowered: "sub", raised: "sup" });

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

/**
 * @param {HTMLElement} element
 * @param {RichText} text
 */
export function setRichText(element, text) {
  if (typeof text === "string") element.textContent = text;
  else element.replaceChildren(...text.map(([textContent, kind]) => htmlElement(RUN_TAGS[kind], null, { textContent })));
}

/** @param {RichText} text */
export function plainText(text) {
  return typeof text === "string" ? text : text.map(([run]) => run).join("");
}
