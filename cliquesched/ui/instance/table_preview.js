// An upload's table. It holds some rows, with blank space for the others, and asks for those that scroll into view.

import { htmlElement } from "../../drawing/common/elements.js";
import { Outbox } from "../browser/outbox.js";

/** @typedef {{number: number, heading: string, role: string | null, why: string}} PreviewColumn */
/** @typedef {{text: string, fault: string, isTyped: boolean}} PreviewCell */
/** @typedef {{number: number, leftOut: string, cells: PreviewCell[]}} PreviewRow */
/**
 * @typedef {{serial: string, words: [string, string], roles: [string, string][], columns: PreviewColumn[],
 *   count: number, first: number, firstFault: number, rows: PreviewRow[]}} Preview
 */

const ROW_HEIGHT = 30;
// Browsers cut off an element that is much taller.
const MAX_HEIGHT = 8_000_000;

class TablePreview {
  /**
   * @param {HTMLElement} parent
   * @param {Preview} data
   */
  constructor(parent, data) {
    const look = {
      className: "own-controls table-preview",
      tabIndex: 0,
      role: "region",
      ariaLabel: "The table as it was read",
    };
    this.root = htmlElement("div", parent, look);
    this.outbox = new Outbox();
    this.data = data;
    this.drawn = "";
    this.isDrawing = false;
    this.timer = 0;
    this.root.onscroll = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.askForRows(), 80);
    };
  }

  /** @param {import("../browser/outbox.js").Message} message */
  send(message) {
    if (!this.isDrawing) this.outbox.send({ ...message, serial: this.data.serial });
  }

  get absentRowHeight() {
    return Math.min(ROW_HEIGHT, MAX_HEIGHT / this.data.count);
  }

  /** The index of the row under the header. */
  get topRow() {
    const { first, rows } = this.data,
      below = this.root.scrollTop - first * this.absentRowHeight;
    const within = Math.max(0, Math.min(below, rows.length * ROW_HEIGHT));
    return first + within / ROW_HEIGHT + (below - within) / this.absentRowHeight;
  }

  set topRow(index) {
    const { first, rows } = this.data,
      within = Math.max(0, Math.min(index - first, rows.length));
    this.root.scrollTop = within * ROW_HEIGHT + (index - within) * this.absentRowHeight;
  }

  askForRows() {
    const { first, rows, count } = this.data,
      top = this.topRow,
      margin = 30;
    if (
      (first > 0 && top < first + margin) ||
      (first + rows.length < count && top > first + rows.length - 2 * margin)
    ) {
      this.send({ kind: "rows", first: Math.round(top - rows.length / 2) });
    }
  }

  /** @param {Preview} data */
  show(data) {
    const text = JSON.stringify([data.serial, data.columns, data.first, data.count, data.rows]);
    if (text === this.drawn) return;
    const isNew = !this.drawn || data.serial !== this.data.serial,
      { scrollLeft, scrollTop, scrollHeight, clientHeight } = this.root;
    const wasAtEnd = !isNew && scrollTop > 0 && scrollTop + clientHeight >= scrollHeight - 1;
    const top = isNew ? Math.max(0, data.firstFault - 6) : this.topRow,
      focused = this.root.querySelector(":focus");
    this.data = data;
    this.drawn = text;
    this.isDrawing = true; // Removing a field that is being typed in reports a change.
    this.draw();
    this.isDrawing = false;
    this.topRow = wasAtEnd ? data.count : top;
    this.root.scrollLeft = scrollLeft;
    if (focused) this.focusAgain(focused);
  }

  /** @param {Element} earlier What was being typed in it stays. */
  focusAgain(earlier) {
    const again = /** @type {HTMLInputElement | undefined} */ (
      [...this.root.querySelectorAll("input, select")].find(
        (one) => one.ariaLabel === earlier.ariaLabel,
      )
    );
    if (again?.type === "text") again.value = /** @type {HTMLInputElement} */ (earlier).value;
    (again ?? this.root).focus({ preventScroll: true });
  }

  draw() {
    const { columns, rows, first, count, words } = this.data;
    this.root.replaceChildren();
    const table = htmlElement("table", this.root, { ariaRowCount: count + 1 }),
      header = table.createTHead().insertRow();
    htmlElement("th", header, { textContent: words[0], scope: "col" });
    for (const column of columns) this.addHeading(header, column);
    const body = table.createTBody();
    /** @param {number} absent */
    const addSpace = (absent) => {
      if (absent)
        Object.assign(body.insertRow(), { ariaHidden: "true" }).style.height =
          `${absent * this.absentRowHeight}px`;
    };
    addSpace(first);
    rows.forEach((row, index) =>
      this.addRow(Object.assign(body.insertRow(), { ariaRowIndex: first + index + 2 }), row),
    );
    addSpace(count - first - rows.length);
  }

  /**
   * @param {HTMLElement} header
   * @param {PreviewColumn} column
   */
  addHeading(header, { number, heading, role, why }) {
    const cell = htmlElement("th", header, { scope: "col" });
    const select = htmlElement("select", cell, {
      ariaLabel: `Role of ${this.data.words[1]} ${number}`,
    });
    if (!this.data.roles.some(([name]) => name === role)) {
      htmlElement("option", select, { textContent: "unclear", disabled: true, selected: true });
      select.ariaInvalid = "true";
    }
    for (const [value, textContent] of this.data.roles)
      htmlElement("option", select, { value, textContent, selected: value === role });
    select.onchange = () => this.send({ kind: "role", column: number, role: select.value });
    cell.append(heading);
    htmlElement("small", cell, { textContent: why });
  }

  /**
   * @param {HTMLElement} line
   * @param {PreviewRow} row
   */
  addRow(line, { number, leftOut, cells }) {
    const [rowWord, columnWord] = this.data.words;
    const label = htmlElement("label", htmlElement("th", line, { scope: "row", title: leftOut }));
    const box = htmlElement("input", label, {
      type: "checkbox",
      checked: !leftOut,
      ariaLabel: `${rowWord} ${number} is a job`,
    });
    box.onchange = () => this.send({ kind: "row", row: number, isJob: box.checked });
    label.append(String(number));
    cells.forEach(({ text, fault, isTyped }, index) => {
      const column = this.data.columns[index],
        className = leftOut || column.role === "ignore" ? "left-out" : "";
      const cell = htmlElement("td", line, { className, title: fault || text });
      if (!fault && !isTyped) return cell.append(text);
      const ariaLabel = `${rowWord} ${number}, ${columnWord} ${column.heading || column.number}`;
      const field = htmlElement("input", cell, {
        type: "text",
        value: text,
        ariaLabel,
        ariaInvalid: String(Boolean(fault)),
      });
      field.onchange = () =>
        this.send({ kind: "cell", row: number, column: column.number, text: field.value });
    });
  }
}

/** @type {WeakMap<HTMLElement, TablePreview>} */
const previews = new WeakMap();

/** @param {import("../browser/outbox.js").Component<Preview>} component */
export default function (component) {
  const { parentElement, data } = component,
    preview = previews.get(parentElement) ?? new TablePreview(parentElement, data);
  previews.set(parentElement, preview);
  preview.outbox.connect(component);
  preview.show(data);
}
