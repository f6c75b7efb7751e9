// This script shows an uploaded table as it was understood, and sends the user's corrections.
// upload_preview.py is the other side.
//
// The server sends only a window of consecutive rows. An empty spacer above it and one below it
// stand for the absent rows, and we ask for another window when the user scrolls near an end.

import { htmlElement } from "../../drawing/common/elements.js";
import { Outbox } from "../browser/outbox.js";

/**
 * @typedef {object} PreviewColumn
 * @property {number} number Its number in the file.
 * @property {string} heading
 * @property {string | null} role
 * @property {string} why The evidence for its role.
 */
/**
 * @typedef {object} PreviewCell
 * @property {string} text
 * @property {string} error What is wrong with it, or the empty string.
 * @property {boolean} isTyped Whether the user has typed over it.
 */
/**
 * @typedef {object} PreviewRow
 * @property {number} number Its number in the file.
 * @property {string} leftOut Why it is not a job, or the empty string if it is one.
 * @property {PreviewCell[]} cells
 */
/**
 * @typedef {object} Preview
 * @property {string} serial It differs from one upload to the next.
 * @property {[string, string]} words What the preview's rows and its columns are in the file.
 * @property {[string, string][]} roles The name and the label of each role.
 * @property {PreviewColumn[]} columns
 * @property {number} count The number of rows in the whole table.
 * @property {number} first The index of the window's first row.
 * @property {number} firstError The index of the first row with an invalid cell, or else 0.
 * @property {PreviewRow[]} rows The rows of the window.
 */

// This is in pixels, and must agree with table_preview.css.
const ROW_HEIGHT = 30;
// Browsers cut off an element that is much taller than this many pixels.
const MAX_TABLE_HEIGHT = 8_000_000;
// Another window is requested when scrolling has paused for this long.
const SCROLL_PAUSE_MILLISECONDS = 80;
// That happens if the top row in view is within this many rows of the window's start, or within
// twice as many of its end, which allows for the rows that are in view below it.
const WINDOW_MARGIN_ROWS = 30;
// A new table opens with this many rows above its first invalid cell.
const ROWS_ABOVE_ERROR = 6;

/** A scrolling table with a choice of role for each column, and a tick box for each row. */
class TablePreview {
  /**
   * @param {HTMLElement} parent
   * @param {Preview} data
   */
  constructor(parent, data) {
    this.root = htmlElement("div", parent, {
      className: "own-controls table-preview",
      tabIndex: 0,
      role: "region",
      ariaLabel: "The table as it was read",
    });
    this.outbox = new Outbox();
    this.data = data;
    // This is the drawn data as JSON, which tells whether new data needs drawing.
    this.drawnContent = "";
    this.isDrawing = false;
    this.scrollTimer = 0;
    this.root.onscroll = () => {
      clearTimeout(this.scrollTimer);
      this.scrollTimer = setTimeout(() => this.requestRowsInView(), SCROLL_PAUSE_MILLISECONDS);
    };
  }

  /** @param {import("../browser/outbox.js").Message} message */
  send(message) {
    // Drawing removes the field that the user is typing in, and that fires a spurious change event.
    if (!this.isDrawing) this.outbox.send({ ...message, serial: this.data.serial });
  }

  /** The height that an absent row takes in a spacer. In a very long table, it is compressed. */
  get absentRowHeight() {
    return Math.min(ROW_HEIGHT, MAX_TABLE_HEIGHT / this.data.count);
  }

  /** The scroll position, as the fractional index of the row that is just under the header. */
  get topRow() {
    const { first, rows } = this.data;
    // This is negative while the upper spacer is in view.
    const pixelsFromWindow = this.root.scrollTop - first * this.absentRowHeight;
    const pixelsInWindow = Math.max(0, Math.min(pixelsFromWindow, rows.length * ROW_HEIGHT));
    const pixelsInSpacer = pixelsFromWindow - pixelsInWindow;
    return first + pixelsInWindow / ROW_HEIGHT + pixelsInSpacer / this.absentRowHeight;
  }

  set topRow(index) {
    const { first, rows } = this.data;
    const drawnRowsAbove = Math.max(0, Math.min(index - first, rows.length));
    const absentRowsAbove = index - drawnRowsAbove;
    this.root.scrollTop = drawnRowsAbove * ROW_HEIGHT + absentRowsAbove * this.absentRowHeight;
  }

  /** Ask for a window that is centred on the view, if the view is near an end of this one. */
  requestRowsInView() {
    const { first, rows, count } = this.data;
    const { topRow } = this;
    const end = first + rows.length;
    const needsEarlierRows = first > 0 && topRow < first + WINDOW_MARGIN_ROWS;
    const needsLaterRows = end < count && topRow > end - 2 * WINDOW_MARGIN_ROWS;
    if (needsEarlierRows || needsLaterRows) {
      this.send({ kind: "rows", first: Math.round(topRow - rows.length / 2) });
    }
  }

  /**
   * Return the row that should be at the top once `data` is drawn.
   * @param {Preview} data
   */
  chooseTopRow(data) {
    const isNewTable = !this.drawnContent || data.serial !== this.data.serial;
    if (isNewTable) return Math.max(0, data.firstError - ROWS_ABOVE_ERROR);
    const { scrollTop, scrollHeight, clientHeight } = this.root;
    const isAtEnd = scrollTop > 0 && scrollTop + clientHeight >= scrollHeight - 1;
    return isAtEnd ? data.count : this.topRow;
  }

  /**
   * Draw the data if it has changed, and keep the scroll position and the focus.
   * @param {Preview} data
   */
  update(data) {
    const content = JSON.stringify([data.serial, data.columns, data.first, data.count, data.rows]);
    if (content === this.drawnContent) return;
    const topRow = this.chooseTopRow(data);
    const { scrollLeft } = this.root;
    const focused = this.root.querySelector(":focus");

    this.data = data;
    this.drawnContent = content;
    this.isDrawing = true;
    this.draw();
    this.isDrawing = false;

    this.topRow = topRow;
    this.root.scrollLeft = scrollLeft;
    if (focused) this.restoreFocus(focused);
  }

  /**
   * Focus the control that has replaced this one, and carry over any unfinished typing.
   * @param {Element} previous
   */
  restoreFocus(previous) {
    const controls = /** @type {HTMLInputElement[]} */ ([
      ...this.root.querySelectorAll("input, select"),
    ]);
    const successor = controls.find((control) => control.ariaLabel === previous.ariaLabel);
    if (successor?.type === "text") {
      successor.value = /** @type {HTMLInputElement} */ (previous).value;
    }
    (successor ?? this.root).focus({ preventScroll: true });
  }

  draw() {
    const { columns, rows, first, count } = this.data;
    const [rowWord] = this.data.words;
    this.root.replaceChildren();
    const table = htmlElement("table", this.root, { ariaRowCount: count + 1 });
    const header = table.createTHead().insertRow();
    htmlElement("th", header, { textContent: rowWord, scope: "col" });
    for (const column of columns) this.addHeading(header, column);

    const body = table.createTBody();
    this.addSpacer(body, first);
    rows.forEach((row, offset) => this.addRow(body, row, first + offset));
    this.addSpacer(body, count - first - rows.length);
  }

  /**
   * @param {HTMLTableSectionElement} body
   * @param {number} absentRowCount
   */
  addSpacer(body, absentRowCount) {
    if (!absentRowCount) return;
    const spacer = htmlElement("tr", body, { ariaHidden: "true" });
    spacer.style.height = `${absentRowCount * this.absentRowHeight}px`;
  }

  /**
   * @param {HTMLElement} header
   * @param {PreviewColumn} column
   */
  addHeading(header, { number, heading, role, why }) {
    const { roles } = this.data;
    const [, columnWord] = this.data.words;
    const cell = htmlElement("th", header, { scope: "col" });
    const select = htmlElement("select", cell, { ariaLabel: `Role of ${columnWord} ${number}` });
    if (!roles.some(([name]) => name === role)) {
      htmlElement("option", select, { textContent: "unclear", disabled: true, selected: true });
      select.ariaInvalid = "true";
    }
    for (const [name, label] of roles) {
      htmlElement("option", select, { value: name, textContent: label, selected: name === role });
    }
    select.onchange = () => this.send({ kind: "role", column: number, role: select.value });
    cell.append(heading);
    htmlElement("small", cell, { textContent: why });
  }

  /**
   * @param {HTMLTableSectionElement} body
   * @param {PreviewRow} row
   * @param {number} index The row's index in the whole table.
   */
  addRow(body, row, index) {
    const [rowWord] = this.data.words;
    // ARIA counts rows from 1, and the header is the first.
    const rowElement = htmlElement("tr", body, { ariaRowIndex: index + 2 });
    const heading = htmlElement("th", rowElement, { scope: "row", title: row.leftOut });
    const label = htmlElement("label", heading);
    const checkbox = htmlElement("input", label, {
      type: "checkbox",
      checked: !row.leftOut,
      ariaLabel: `${rowWord} ${row.number} is a job`,
    });
    checkbox.onchange = () => this.send({ kind: "row", row: row.number, isJob: checkbox.checked });
    label.append(String(row.number));
    this.data.columns.forEach((column, position) => {
      this.addCell(rowElement, row, column, row.cells[position]);
    });
  }

  /**
   * Add a cell. It can be edited if it is invalid, or if the user has typed over it before.
   * @param {HTMLElement} rowElement
   * @param {PreviewRow} row
   * @param {PreviewColumn} column
   * @param {PreviewCell} cell
   */
  addCell(rowElement, row, column, { text, error, isTyped }) {
    const isLeftOut = row.leftOut || column.role === "ignore";
    const cellElement = htmlElement("td", rowElement, {
      className: isLeftOut ? "left-out" : "",
      title: error || text,
    });
    if (!error && !isTyped) {
      cellElement.append(text);
      return;
    }
    const [rowWord, columnWord] = this.data.words;
    const field = htmlElement("input", cellElement, {
      type: "text",
      value: text,
      ariaLabel: `${rowWord} ${row.number}, ${columnWord} ${column.heading || column.number}`,
      ariaInvalid: error ? "true" : "false",
    });
    field.onchange = () => {
      this.send({ kind: "cell", row: row.number, column: column.number, text: field.value });
    };
  }
}

/** @type {WeakMap<HTMLElement, TablePreview>} */
const tablePreviews = new WeakMap();

/** @param {import("../browser/outbox.js").Component<Preview>} component */
export default function (component) {
  const { data, parentElement } = component;
  const preview = tablePreviews.get(parentElement) ?? new TablePreview(parentElement, data);
  tablePreviews.set(parentElement, preview);
  preview.outbox.connect(component);
  preview.update(data);
}
