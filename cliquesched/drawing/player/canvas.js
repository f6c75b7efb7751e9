// The canvas draws a storyboard's shapes as SVG.
//
// Each shape has a group element, which is kept for as long as its key is in use. The group is
// positioned by a CSS transform, so a transition lets the shape glide to a new place. Highlights,
// switches and the marks of a question are all shown through the group's CSS classes.

import { svgElement } from "../common/elements.js";
import { addHatching } from "./hatching.js";
import { CANVAS_FONT, addShapeLabel, findLabelArea } from "./shape_label.js";

/** @import { Area, Board, Shape } from "./types.js" */
/**
 * This is a shape with its elements. The label is null while its text is not shown.
 * @typedef {{key: string, shape: Shape, group: SVGGElement, label: SVGTextElement | null}} Drawn
 */

const LAYER_COUNT = 5;
// Smaller text is fine print, which appears once zooming has made it this large.
const MIN_READABLE_SIZE = 12;
// A text may stick out of the view by this much and still be shown.
const LABEL_OVERHANG = 1;

/** @param {SVGElement} parent */
function addLayerGroups(parent) {
  return Array.from({ length: LAYER_COUNT }, () => svgElement("g", parent));
}

/**
 * Replaces the group's content by the shape, without its text.
 * @param {SVGGElement} group
 * @param {Shape} shape
 */
function drawShapeBody(group, shape) {
  group.replaceChildren();
  group.style.transform = shape.kind === "path" ? "" : `translate(${shape.x}px, ${shape.y}px)`;
  if (shape.d) {
    const path = svgElement("path", group, { class: "edge", d: shape.d });
    path.style.stroke = shape.stroke ?? "";
  }
  if (shape.kind === "box") {
    const attributes = { class: "body", width: shape.w, height: shape.h, rx: shape.r };
    const body = svgElement("rect", group, attributes);
    body.style.fill = shape.fill ?? "";
    addHatching(group, shape);
  }
}

export class Canvas {
  /** @param {Board} board */
  constructor(board) {
    this.svg = svgElement("svg", null, {
      class: "canvas",
      role: "group",
      "aria-roledescription": "picture",
      "aria-label": board.title,
      tabindex: 0,
    });
    this.svg.style.fontFamily = CANVAS_FONT;
    this.headerHeight = board.headerHeight;
    this.layers = addLayerGroups(this.svg);
    this.pinnedGroup = svgElement("g", this.svg);
    this.pinnedLayers = addLayerGroups(this.pinnedGroup);
    /** @type {Map<string, Drawn>} These are the shapes on the canvas, by their keys. */
    this.drawn = new Map();
    /** @type {Record<string, boolean>} */
    this.switches = {};
    /** @type {string | null} This is the pick that is highlighted. */
    this.picked = null;

    /** @type {Map<string, string>} These keys answer a question; see `Rules` in quiz/types.js. */
    this.targets = new Map();
    /** @type {Map<string, string>} A question gives these keys marks, such as "wrong". */
    this.marks = new Map();
    /** @type {Set<string>} These targets are part of the present answer. */
    this.pressed = new Set();
    /** This is called after the highlight, the switches or the marks have changed. */
    this.onRestyle = () => {};

    this.visibleArea = { x: 0, y: 0, width: board.width, height: board.height };
    this.scale = 1;
    this.pinnedOffset = 0;
  }

  /**
   * Draws the shape in place of any that has the same key. Null only removes that one.
   * @param {string} key
   * @param {Shape | null} shape
   */
  set(key, shape) {
    const existingGroup = this.drawn.get(key)?.group;
    if (!shape) {
      existingGroup?.remove();
      this.drawn.delete(key);
      return;
    }
    const group =
      existingGroup ?? svgElement("g", null, { "data-key": key, "aria-hidden": "true" });
    const layers = shape.pinned ? this.pinnedLayers : this.layers;
    const layer = layers[shape.layer];
    if (group.parentNode !== layer) layer.append(group);
    drawShapeBody(group, shape);
    const drawn = { key, shape, group, label: null };
    this.drawn.set(key, drawn);
    this.restyle(drawn);
    this.updateLabel(drawn);
  }

  /**
   * Returns the drawn shape to which an element belongs, if there is one.
   * @param {EventTarget | null} element
   */
  findDrawn(element) {
    if (!(element instanceof Element)) return undefined;
    const key = element.closest("[data-key]")?.getAttribute("data-key");
    return key ? this.drawn.get(key) : undefined;
  }

  /**
   * @param {Area} area
   * @param {number} scale The number of pixels per unit.
   * @param {number} pinnedOffset How far the pinned shapes are moved down.
   */
  setVisibleArea(area, scale, pinnedOffset) {
    this.visibleArea = area;
    this.scale = scale;
    this.pinnedOffset = pinnedOffset;
    this.svg.setAttribute("viewBox", `${area.x} ${area.y} ${area.width} ${area.height}`);
    this.pinnedGroup.setAttribute("transform", `translate(0 ${pinnedOffset})`);
    this.drawn.forEach((drawn) => this.updateLabel(drawn));
  }

  /**
   * Returns whether the shape's text is large enough to read, and is cut neither by an edge of the
   * view nor by the pinned header.
   * @param {Shape} shape
   */
  isReadable(shape) {
    const { visibleArea: area, pinnedOffset } = this;
    const text = findLabelArea(shape);
    if (text.height * Math.max(1, this.scale) < MIN_READABLE_SIZE) return false;
    const textTop = shape.pinned ? text.y + pinnedOffset : text.y;
    const passesUnderHeader = !shape.pinned && pinnedOffset > 0;
    const top = passesUnderHeader ? Math.max(area.y, pinnedOffset + this.headerHeight) : area.y;
    return (
      text.x >= area.x - LABEL_OVERHANG &&
      text.x + text.width <= area.x + area.width + LABEL_OVERHANG &&
      textTop >= top - LABEL_OVERHANG &&
      textTop + text.height <= area.y + area.height + LABEL_OVERHANG
    );
  }

  /**
   * Adds or removes the shape's text, according to whether it can be read.
   * @param {Drawn} drawn
   */
  updateLabel(drawn) {
    if (!drawn.shape.text) return;
    if (this.isReadable(drawn.shape)) {
      drawn.label ??= addShapeLabel(drawn.group, drawn.shape);
    } else {
      drawn.label?.remove();
      drawn.label = null;
    }
  }

  /**
   * Returns whether the switches let the shape be shown.
   * @param {Shape} shape
   */
  isSwitchedOn({ when = [] }) {
    return when.every(([name, state]) => (this.switches[name] ?? true) === state);
  }

  /**
   * Sets the CSS classes of a shape's group.
   * @param {Drawn} drawn
   */
  restyle({ key, shape, group }) {
    /** @type {string[]} */
    const classes = [shape.kind];
    if (shape.styles) classes.push(shape.styles);
    if (shape.tags) classes.push("tagged");
    if (this.picked !== null && shape.tags?.includes(this.picked)) classes.push("picked");
    if (shape.pick) classes.push("pickable");
    if (!this.isSwitchedOn(shape)) classes.push("off");
    const mark = this.marks.get(key);
    if (mark) classes.push("marked", mark);
    if (this.targets.has(key)) classes.push("target");
    group.setAttribute("class", classes.join(" "));
  }

  /** Restyles every shape, after the highlight or a switch has changed. */
  restyleAll() {
    this.svg.classList.toggle("picking", this.picked !== null);
    this.drawn.forEach((drawn) => this.restyle(drawn));
    this.onRestyle();
  }

  /**
   * Shows the state of a question, and restyles only the shapes that this may affect.
   * @param {Map<string, string>} targets
   * @param {Map<string, string>} marks
   * @param {string[]} pressed
   */
  showAnswer(targets, marks, pressed) {
    const affectedKeys = [...this.marks.keys(), ...marks.keys()];
    if (targets !== this.targets) affectedKeys.push(...this.targets.keys(), ...targets.keys());
    this.targets = targets;
    this.marks = marks;
    this.pressed = new Set(pressed);
    this.svg.classList.toggle("asking", targets.size > 0);
    for (const key of affectedKeys) {
      const drawn = this.drawn.get(key);
      if (drawn) this.restyle(drawn);
    }
    this.onRestyle();
  }
}
