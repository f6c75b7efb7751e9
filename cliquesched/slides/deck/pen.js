// Lets the lecturer draw on a slide. Each slide keeps its strokes for as long as the tab is open.

import { addButton, htmlElement, svgElement } from "../../drawing/common/elements.js";
import { recall, remember } from "../../drawing/common/tab_memory.js";

// Strokes are in thousandths of the slide, so that they stay in place when its size changes.
const INK_UNITS = 1000;

export class Pen {
  /**
   * @param {HTMLElement} parent
   * @param {string} lectureTitle The strokes are remembered under it.
   */
  constructor(parent, lectureTitle) {
    this.topic = `ink:${lectureTitle}`;
    this.slide = "";
    /** @type {string[]} Each stroke is the data of an SVG path. */
    this.strokes = [];
    this.svg = svgElement("svg", parent, {
      class: "ink",
      viewBox: `0 0 ${INK_UNITS} ${INK_UNITS}`,
      preserveAspectRatio: "none",
      "aria-hidden": "true",
    });
    this.path = svgElement("path", this.svg);
    this.bar = htmlElement("div", parent, { className: "pen-bar", hidden: true });
    addButton(this.bar, "Undo stroke", () => this.undo());
    addButton(this.bar, "Put the pen away", () => this.toggle());
    this.svg.onpointerdown = (event) => this.startStroke(event);
    this.svg.onpointermove = (event) => this.extendStroke(event);
  }

  get isOn() {
    return !this.bar.hidden;
  }

  /** @param {PointerEvent} event */
  startStroke(event) {
    this.svg.setPointerCapture(event.pointerId);
    // The line of length zero makes a single tap leave a dot.
    this.setStrokes([...this.strokes, `M${this.coordinatesOf(event)}l0 0`]);
  }

  /** @param {PointerEvent} event */
  extendStroke(event) {
    if (!this.svg.hasPointerCapture(event.pointerId)) return;
    const extended = `${this.strokes.at(-1)}L${this.coordinatesOf(event)}`;
    this.setStrokes([...this.strokes.slice(0, -1), extended]);
  }

  /** @param {PointerEvent} event */
  coordinatesOf({ clientX, clientY }) {
    const { left, top, width, height } = this.svg.getBoundingClientRect();
    const x = ((clientX - left) / width) * INK_UNITS;
    const y = ((clientY - top) / height) * INK_UNITS;
    return `${x.toFixed(1)} ${y.toFixed(1)}`;
  }

  toggle() {
    this.bar.hidden = this.isOn;
    this.svg.classList.toggle("drawing", this.isOn);
  }

  undo() {
    this.setStrokes(this.strokes.slice(0, -1));
  }

  /**
   * Shows the strokes of the slide with the given number.
   * @param {number} slide
   */
  turnTo(slide) {
    this.slide = String(slide);
    const remembered = recall(this.topic)[this.slide] ?? "";
    this.setStrokes(remembered.match(/M[^M]+/g) ?? []);
  }

  /** @param {string[]} strokes */
  setStrokes(strokes) {
    this.strokes = strokes;
    const pathData = strokes.join("");
    this.path.setAttribute("d", pathData);
    remember(this.topic, this.slide, pathData);
  }
}
