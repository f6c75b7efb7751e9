// "As text": a picture as tables and lists, under a button.

import { htmlElement } from "./elements.js";

/** @typedef {{title: string, rows?: [string, string[]][], items?: string[]}} TextPanel Rows have a name each. */

export class TextView {
  /**
   * @param {HTMLElement} parent Gets the text.
   * @param {HTMLElement} row Gets the button.
   * @param {() => TextPanel[]} read
   */
  constructor(parent, row, read) {
    this.read = read;
    this.button = htmlElement("button", row, {
      textContent: "As text",
      className: "text-button",
      type: "button",
      ariaExpanded: "false",
    });
    this.root = htmlElement("div", parent, {
      className: "as-text",
      role: "group",
      ariaLabel: "The picture as text",
      tabIndex: 0,
      hidden: true,
    });
    this.button.onclick = () => {
      this.root.hidden = !this.root.hidden;
      this.button.ariaExpanded = String(!this.root.hidden);
      this.refresh();
      this.root.focus();
    };
  }

  refresh() {
    this.root.replaceChildren();
    if (!this.root.hidden) addPanels(this.root, this.read());
  }
}

/**
 * @param {HTMLElement} parent
 * @param {TextPanel[]} panels
 */
export function addPanels(parent, panels) {
  /** @type {(place: HTMLElement, items: string[]) => HTMLElement} */
  const addList = (place, items) => {
    const list = htmlElement("ul", place);
    for (const textContent of items) htmlElement("li", list, { textContent });
    return list;
  };
  for (const { title, rows = [], items = [] } of panels.filter(
    (panel) => panel.rows?.length || panel.items?.length,
  )) {
    const panel = htmlElement("div", parent, { role: "group", ariaLabel: title });
    htmlElement("strong", panel, { textContent: title, role: "heading", ariaLevel: "3" });
    const table = htmlElement("table", rows.length ? panel : null);
    for (const [name, cells] of rows) {
      const row = table.insertRow();
      htmlElement("th", row, { textContent: name, scope: "row" });
      addList(row.insertCell(), cells.length ? cells : ["nothing"]);
    }
    if (items.length) addList(panel, items);
  }
}
