// Draws a storyboard's shapes as SVG.

import { svgElement } from "../common/elements.js";

/** @import { Area, Board, Shape } from "./types.js" */
/** @typedef {{shape: Shape, group: SVGGElement, label: SVGTextElement | null}} Drawn */

const HATCH_PITCH = 10;
const LINE_PITCH = 7;
const CORNER_SHARE = 0.3;
const LAYERS = [0, 1, 2, 3, 4];
// Smaller text is fine print: it appears once zooming has made it this large.
const SMALLEST_TEXT = 12;
const FONT = '"Source Sans", "Source Sans Pro", Arial, "Liberation Sans", sans-serif';
const BOLD_WIDER = 1.05;

/**
 * As `Box.hatching` in shapes.py.
 * @param {SVGElement} parent
 * @param {{w: number, h: number, r: number, hatch?: string}} box
 */
export function addHatching(parent, { w: width, h: height, r, hatch }) {
  if (!hatch) return;
  const inset = CORNER_SHARE * r,
    [w, h] = [width - 2 * inset, height - 2 * inset];
  let d = "";
  for (let reach = HATCH_PITCH; "/\\x".includes(hatch) && reach < w + h - 4; reach += HATCH_PITCH) {
    const [left, right] = [Math.max(0, reach - h), Math.min(w, reach)];
    if (hatch !== "\\") d += `M${left} ${reach - left}L${right} ${reach - right}`;
    if (hatch !== "/") d += `M${left} ${h - reach + left}L${right} ${h - reach + right}`;
  }
  for (let down = 3; "-+.".includes(hatch) && down < h; down += LINE_PITCH)
    d += `M2 ${down}H${w - 2}`;
  for (let along = 3; "|+".includes(hatch) && along < w; along += LINE_PITCH)
    d += `M${along} 2V${h - 2}`;
  svgElement("path", parent, {
    class: hatch === "." ? "hatch dots" : "hatch",
    d,
    transform: `translate(${inset} ${inset})`,
  });
}

/** @param {Shape} shape */
function textArea({ kind, x, y, w, h, anchor, textWidth = 0, size = 0 }) {
  const [middle, centre] = kind === "box" ? [x + w / 2, y + h / 2] : [x, y];
  const share = { start: 0, middle: 0.5, end: 1 }[anchor ?? "middle"];
  return { x: middle - share * textWidth, y: centre - size / 2, width: textWidth, height: size };
}

const ruler = document.createElement("canvas").getContext("2d");

/**
 * Pictures are laid out for Arial. Where the browser has only a wider font, the text is narrowed to its room.
 * @param {SVGTextElement} label
 * @param {Shape} shape
 */
function keepWithinWidth(label, { text = "", size, textWidth = 0, styles = "" }) {
  if (!ruler) return;
  const isBold = /bold|lit|accent|alert/.test(styles),
    room = isBold ? BOLD_WIDER * textWidth : textWidth;
  ruler.font = `${isBold ? 600 : 400} ${size}px ${FONT}`;
  if (ruler.measureText(text).width > room + 1) {
    label.setAttribute("textLength", String(room));
    label.setAttribute("lengthAdjust", "spacingAndGlyphs");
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
    this.svg.style.fontFamily = FONT;
    this.headerHeight = board.headerHeight;
    this.layers = LAYERS.map(() => svgElement("g", this.svg));
    this.pinned = svgElement("g", this.svg);
    this.pinnedLayers = LAYERS.map(() => svgElement("g", this.pinned));
    /** @type {Map<string, Drawn>} */
    this.drawn = new Map();
    /** @type {Record<string, boolean>} */
    this.switches = {};
    /** @type {string | null} */
    this.picked = null;
    /** @type {Map<string, string>} What an answer does to a shape, by its key. */
    this.marks = new Map();
    /** @type {Map<string, string>} The shapes that answer a question, with a label if the keyboard can reach them. */
    this.targets = new Map();
    /** @type {Set<string>} Those that the answer holds. */
    this.chosen = new Set();
    this.onRestyle = () => {};
    this.view = { x: 0, y: 0, width: board.width, height: board.height };
    this.scale = 1;
    this.pinnedOffset = 0;
  }

  /**
   * @param {string} key
   * @param {Shape | null} shape
   */
  set(key, shape) {
    const group =
      this.drawn.get(key)?.group ??
      svgElement("g", null, { "data-key": key, "aria-hidden": "true" });
    if (!shape) {
      group.remove();
      this.drawn.delete(key);
      return;
    }
    const layer = (shape.pinned ? this.pinnedLayers : this.layers)[shape.layer];
    if (group.parentNode !== layer) layer.append(group);
    group.replaceChildren();
    group.style.transform = shape.kind === "path" ? "" : `translate(${shape.x}px, ${shape.y}px)`;
    if (shape.d)
      svgElement("path", group, { class: "edge", d: shape.d }).style.stroke = shape.stroke ?? "";
    if (shape.kind === "box") {
      svgElement("rect", group, {
        class: "body",
        width: shape.w,
        height: shape.h,
        rx: shape.r,
      }).style.fill = shape.fill ?? "";
      addHatching(group, shape);
    }
    const drawn = { shape, group, label: null };
    this.drawn.set(key, drawn);
    this.restyle(drawn);
    this.showOrHideText(drawn);
  }

  /** @param {EventTarget | null} target */
  drawnAt(target) {
    const key =
      target instanceof Element ? target.closest("[data-key]")?.getAttribute("data-key") : null;
    return key ? this.drawn.get(key) : undefined;
  }

  /**
   * @param {Area} view
   * @param {number} scale Pixels to a unit.
   * @param {number} pinnedOffset
   */
  look(view, scale, pinnedOffset) {
    Object.assign(this, { view, scale, pinnedOffset });
    this.svg.setAttribute("viewBox", `${view.x} ${view.y} ${view.width} ${view.height}`);
    this.pinned.setAttribute("transform", `translate(0 ${pinnedOffset})`);
    this.drawn.forEach((drawn) => this.showOrHideText(drawn));
  }

  /**
   * Text that is too small to read, or that an edge of the view would cut, is left out.
   * @param {Shape} shape
   */
  isReadable(shape) {
    const { view, pinnedOffset } = this,
      text = textArea(shape);
    if (text.height * Math.max(1, this.scale) < SMALLEST_TEXT) return false;
    const top = text.y + (shape.pinned ? pinnedOffset : 0);
    const covered = !shape.pinned && pinnedOffset > 0 ? pinnedOffset + this.headerHeight : view.y;
    const across = text.x >= view.x - 1 && text.x + text.width <= view.x + view.width + 1;
    return (
      across &&
      top >= Math.max(view.y, covered) - 1 &&
      top + text.height <= view.y + view.height + 1
    );
  }

  /** @param {Drawn} drawn */
  showOrHideText(drawn) {
    const { shape } = drawn;
    if (!shape.text) return;
    if (!this.isReadable(shape)) {
      drawn.label?.remove();
      drawn.label = null;
    } else if (!drawn.label) {
      const place = shape.kind === "box" ? { x: shape.w / 2, y: shape.h / 2 } : { x: 0, y: 0 };
      drawn.label = svgElement("text", drawn.group, {
        ...place,
        "font-size": shape.size ?? 0,
        "text-anchor": shape.anchor ?? "middle",
      });
      drawn.label.textContent = shape.text;
      drawn.label.style.fill = shape.ink ?? "";
      if (shape.hatch && !shape.styles?.includes("pale"))
        Object.assign(drawn.label.style, { stroke: shape.fill, strokeWidth: "4" });
      keepWithinWidth(drawn.label, shape);
      if (shape.whole) drawn.label.dataset.whole = shape.whole;
    }
  }

  /** @param {Shape} shape Whether the switches show it. */
  isOn({ when = [] }) {
    return when.every(([name, on]) => (this.switches[name] ?? true) === on);
  }

  /** @param {Drawn} drawn */
  restyle({ shape, group }) {
    const { kind, styles, tags, pick } = shape;
    const picked = this.picked !== null && tags?.includes(this.picked);
    const key = group.dataset.key ?? "",
      mark = this.marks.get(key);
    const classes = [
      kind,
      styles,
      tags && "tagged",
      picked && "picked",
      pick && "pickable",
      !this.isOn(shape) && "off",
      mark && `marked ${mark}`,
      this.targets.has(key) && "target",
    ];
    group.setAttribute("class", classes.filter(Boolean).join(" "));
  }

  /**
   * @param {Map<string, string>} targets
   * @param {Map<string, string>} marks
   * @param {string[]} chosen
   */
  setAnswer(targets, marks, chosen) {
    const changed = [
      ...this.marks.keys(),
      ...marks.keys(),
      ...(targets === this.targets ? [] : [...this.targets.keys(), ...targets.keys()]),
    ];
    Object.assign(this, { targets, marks, chosen: new Set(chosen) });
    this.svg.classList.toggle("asking", targets.size > 0);
    for (const drawn of changed.flatMap((key) => this.drawn.get(key) ?? [])) this.restyle(drawn);
    this.onRestyle();
  }

  restyleAll() {
    this.svg.classList.toggle("picking", this.picked !== null);
    this.drawn.forEach((drawn) => this.restyle(drawn));
    this.onRestyle();
  }
}
