// Draws a storyboard's shapes as SVG. Users' text only ever goes into text nodes.

const SVG_NS = "http://www.w3.org/2000/svg";
const DEFAULT_LAYER = { path: 1, box: 2, text: 3 };
const HATCH_PITCH = 10;

function svgElement(tag, parent, attributes = {}) {
  const element = document.createElementNS(SVG_NS, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  parent?.append(element);
  return element;
}

// Plain lines paint much faster than an SVG pattern, and every slide program can read them.
function hatchPath({ w, h, hatch }) {
  let path = "";
  for (let reach = HATCH_PITCH; reach < w + h - 4; reach += HATCH_PITCH) {
    const [left, right] = [Math.max(0, reach - h), Math.min(w, reach)];
    if (hatch !== "\\") path += `M${left} ${reach - left}L${right} ${reach - right}`;
    if (hatch !== "/") path += `M${left} ${h - reach + left}L${right} ${h - reach + right}`;
  }
  return path;
}

class Canvas {
  constructor(board) {
    this.svg = svgElement("svg", null, {
      class: "canvas", viewBox: `0 0 ${board.width} ${board.height}`, role: "img", "aria-label": board.title,
    });
    this.svg.style.maxWidth = `${board.width * 2}px`;
    this.layers = [0, 1, 2, 3, 4].map(() => svgElement("g", this.svg));
    this.nodes = new Map();
    this.switches = {};
    this.picked = null;
  }

  set(key, shape) {
    let node = this.nodes.get(key);
    if (!shape) {
      node?.remove();
      this.nodes.delete(key);
      return;
    }
    if (!node) this.nodes.set(key, (node = svgElement("g", null, { "data-key": key })));
    const layer = this.layers[shape.z ?? DEFAULT_LAYER[shape.kind]];
    if (node.parentNode !== layer) layer.append(node);
    node.shape = shape;
    node.replaceChildren();
    node.style.transform = shape.kind === "path" ? "" : `translate(${shape.x}px, ${shape.y}px)`;
    for (const [name, colour] of [["--fill", shape.fill], ["--label", shape.ink], ["--stroke", shape.stroke]]) {
      node.style.setProperty(name, colour ?? "");
    }
    const text = { "font-size": shape.size, "text-anchor": shape.anchor ?? "middle" };
    if (shape.kind === "path") svgElement("path", node, { class: "edge", d: shape.d });
    if (shape.kind === "box") {
      svgElement("rect", node, { class: "body", width: shape.w, height: shape.h, rx: shape.r });
      if (shape.hatch) svgElement("path", node, { class: "hatch", d: hatchPath(shape) });
      Object.assign(text, { x: shape.w / 2, y: shape.h / 2 });
    }
    if (shape.text) svgElement("text", node, text).textContent = shape.text;
    this.restyle(node);
  }

  restyle(node) {
    const { kind, cls, tags, pick, drag, when } = node.shape;
    const picked = tags?.includes(this.picked);
    const on = (name) => (name === "picked" ? Boolean(picked) : this.switches[name] !== false);
    const holds = (term) => (term.startsWith("!") ? !on(term.slice(1)) : on(term));
    const off = when && !when.split("|").some((all) => all.split(" ").every(holds));
    const classes = [kind, cls, tags && "tagged", picked && "picked", pick && "pickable", drag && "draggable", off && "off"];
    node.setAttribute("class", classes.filter(Boolean).join(" "));
  }

  restyleAll() {
    this.svg.classList.toggle("picking", this.picked !== null);
    this.nodes.forEach((node) => this.restyle(node));
  }

  // A copy with the styles written out, so that it looks the same in any program.
  standalone(background) {
    const copy = this.svg.cloneNode(true);
    const copies = copy.querySelectorAll("g, g > *");
    const kept = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap",
      "stroke-linejoin", "paint-order", "font-weight", "font-style"];
    this.svg.querySelectorAll("g, g > *").forEach((element, index) => {
      const style = getComputedStyle(element), twin = copies[index];
      if (style.display === "none") twin.remove();
      twin.removeAttribute("style");
      twin.removeAttribute("class");
      if (element.tagName === "g") {
        if (element.shape?.x !== undefined) twin.setAttribute("transform", `translate(${element.shape.x} ${element.shape.y})`);
        if (style.opacity !== "1") twin.setAttribute("opacity", style.opacity);
      } else {
        for (const name of kept) twin.setAttribute(name, plainColour(style.getPropertyValue(name)));
        if (element.tagName === "text") twin.setAttribute("dy", "0.35em");
      }
    });
    const { width, height } = this.svg.viewBox.baseVal;
    const frame = { x: -8, y: -8, width: width + 16, height: height + 16 };
    copy.prepend(svgElement("rect", null, { ...frame, fill: background }));
    copy.removeAttribute("style");
    const size = { width: frame.width, height: frame.height, viewBox: Object.values(frame).join(" ") };
    for (const [name, value] of Object.entries({ ...size, "font-family": "Arial, Helvetica, sans-serif" })) copy.setAttribute(name, value);
    return { text: new XMLSerializer().serializeToString(copy), ...size };
  }
}

// Mixed colours compute to color(srgb ...), which slide programs cannot read.
function plainColour(value) {
  const mixed = /^color\(srgb ([\d.]+) ([\d.]+) ([\d.]+)/.exec(value);
  if (mixed) return `rgb(${mixed.slice(1).map((part) => Math.round(part * 255)).join(", ")})`;
  return value === "rgba(0, 0, 0, 0)" ? "none" : value;
}
