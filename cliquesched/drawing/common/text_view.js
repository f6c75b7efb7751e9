// This module has the "As text" button, which shows a picture's content as tables and lists.

import { htmlElement } from "./elements.js";

/**
 * A panel is a titled part of the text. It is left out if it has neither rows nor items.
 * @typedef {object} TextPanel
 * @property {string} title
 * @property {[string, string[]][]} [rows] Each row of its table has a name and a list of entries.
 * @property {string[]} [items] They form a list under the table.
 */

/** This is a button, together with the text that it shows and hides. */
export class TextView {
  /**
   * @param {HTMLElement} textParent
   * @param {HTMLElement} buttonParent
   * @param {() => TextPanel[]} read It returns the text, and is called only while that is shown.
   */
  constructor(textParent, buttonParent, read) {
    this.read = read;
    this.button = htmlElement("button", buttonParent, {
      textContent: "As text",
      className: "text-button",
      type: "button",
      ariaExpanded: "false",
      onclick: () => this.toggle(),
    });
    this.root = htmlElement("div", textParent, {
      className: "as-text",
      role: "group",
      ariaLabel: "The picture as text",
      tabIndex: 0,
      hidden: true,
    });
  }

  toggle() {
    this.root.hidden = !this.root.hidden;
    this.button.ariaExpanded = String(!this.root.hidden);
    this.refresh();
    this.root.focus();
  }

  /** Brings the text up to date with the picture. */
  refresh() {
    this.root.replaceChildren();
    if (this.root.hidden) return;
    for (const panel of this.read()) {
      addTextPanel(this.root, panel);
    }
  }
}

/**
 * @param {HTMLElement} parent
 * @param {string[]} items
 */
function addTextList(parent, items) {
  const list = htmlElement("ul", parent);
  for (const item of items) {
    htmlElement("li", list, { textContent: item });
  }
}

/**
 * @param {HTMLElement} parent
 * @param {TextPanel} panel
 */
function addTextPanel(parent, { title, rows = [], items = [] }) {
  if (!rows.length && !items.length) return;
  const group = htmlElement("div", parent, { role: "group", ariaLabel: title });
  htmlElement("strong", group, { textContent: title, role: "heading", ariaLevel: "3" });
  if (rows.length) {
    const table = htmlElement("table", group);
    for (const [name, entries] of rows) {
      const row = table.insertRow();
      htmlElement("th", row, { textContent: name, scope: "row" });
      addTextList(row.insertCell(), entries.length ? entries : ["nothing"]);
    }
  }
  if (items.length) addTextList(group, items);
}
