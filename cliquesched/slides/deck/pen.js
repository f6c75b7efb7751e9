// Drawing on a slide. Each slide keeps its strokes for as long as the tab is open.

import { addButton, htmlElement, svgElement } from "../../drawing/common/elements.js";
import { recall, remember } from "../../drawing/common/tab_memory.js";

// Strokes are in thousandths of the slide, so that they stay in place when its size changes.
const INK_UNITS = 1000;

export class Pen {
  /**
   * @param {HTMLElement} parent
   * @param {string} lecture
   */
  constructor(parent, lecture) {
    this.topic = `ink:${lecture}`;
    this.slide = "";
    /** @type {string[]} */
    this.strokes = [];
    this.svg = svgElement("svg", parent, { class: "ink", viewBox: `0 0 ${INK_UNITS} ${INK_UNITS}`, preserveAspectRatio: "none", "aria-hidden": "true" });
    this.path = svgElement("path", this.svg);
    this.bar = htmlElement("div", parent, { className: "pen-bar", hidden: true });
    addButton(this.bar, "Undo stroke", () => this.undo());
    addButton(this.bar, "Put the pen away", () => this.toggle());
    this.svg.onpointerdown = (event) => {
      this.svg.setPointerCapture(event.pointerId);
      this.set([...this.strokes, `M${this.pointOf(event)}l0 0`]);
    };
    this.svg.onpointermove = (event) => {
      if (this.svg.hasPointerCapture(event.pointerId)) this.set([...this.strokes.slice(0, -1), `${this.strokes.at(-1)}L${this.pointOf(event)}`]);
    };
  }

  get isOn() {
    return !this.bar.hidden;
  }

  /** @param {PointerEvent} event */
  pointOf({ clientX, clientY }) {
    const { left, top, width, height } = this.svg.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height].map((share) => (share * INK_UNITS).toFixed(1)).join(" ");
  }

  toggle() {
    this.bar.hidden = this.isOn;
    this.svg.classList.toggle("drawing", this.isOn);
  }

  undo() {
    this.set(this.strokes.slice(0, -1));
  }

  /** @param {number} slide */
  turnTo(slide) {
    this.slide = String(slide);
    this.set(recall(this.topic)[this.slide]?.match(/M[^M]+/g) ?? []);
  }

  /** @param {string[]} strokes */
  set(strokes) {
    this.strokes = strokes;
    this.path.setAttribute("d", strokes.join(""));
    remember(this.topic, this.slide, strokes.join(""));
  }
}
