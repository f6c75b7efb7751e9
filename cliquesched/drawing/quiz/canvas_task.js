// This module puts a storyboard's question on the canvas, and draws the marks of its answers.

import { ChoiceRules } from "./choice_rules.js";
import { MatchingRules } from "./matching_rules.js";
import { PathRules } from "./path_rules.js";

/** @import { Camera } from "../player/camera.js" */
/** @import { Board, Shape } from "../player/types.js" */
/** @import { Task } from "./quiz.js" */
/** @import { Answer, Layers, Link, MarksByClass, Network, Question, Rules } from "./types.js" */

// Links lie in the layer of other lines, behind the boxes.
const LINK_LAYER = 1;
// In `readingPosition`, x counts this little, so that it mainly orders shapes of equal height.
const HORIZONTAL_WEIGHT = 1 / 1000;

/**
 * @param {Question} question
 * @param {unknown} shared The data that the board's questions share.
 * @returns {Rules}
 */
function createRules(question, shared) {
  switch (question.kind) {
    case "choice":
      return new ChoiceRules(question);
    case "matching":
      return new MatchingRules(question, /** @type {Layers} */ (shared));
    case "path":
      return new PathRules(question, /** @type {Network} */ (shared));
  }
}

/** @implements {Task} */
export class CanvasTask {
  /**
   * Adds the question's own shapes to the canvas, where they stay until `remove` is called.
   * @param {Camera} camera
   * @param {Board} board
   * @param {Question} question
   */
  constructor(camera, { shared }, question) {
    this.camera = camera;
    this.canvas = camera.canvas;
    this.question = question;
    this.prompt = question.prompt;
    this.hint = question.hint;
    this.solution = question.solution;
    this.rules = createRules(question, shared);
    this.hasVerticalLinks =
      question.kind === "matching" && /** @type {Layers} */ (shared).is_upright;
    /** @type {string[]} These shapes are drawn only for the present marks. */
    this.temporaryKeys = [];
    for (const [key, shape] of Object.entries(question.shapes)) {
      this.canvas.set(key, shape);
    }
  }

  /** @param {string} key */
  findShape(key) {
    return this.canvas.drawn.get(key)?.shape;
  }

  /** This is the shortest side of any box that answers the question, in the picture's units. */
  get smallestTarget() {
    let smallest = Infinity;
    for (const key of this.rules.targets.keys()) {
      const shape = this.findShape(key);
      if (shape?.kind === "box") smallest = Math.min(smallest, shape.w, shape.h);
    }
    return smallest;
  }

  /** @param {string} key */
  reveal(key) {
    const shape = this.findShape(key);
    if (shape) this.camera.reveal(shape);
  }

  /** @param {string} key A shape that is not drawn comes last. */
  readingPosition(key) {
    const { x = 0, y = Infinity } = this.findShape(key) ?? {};
    return y + x * HORIZONTAL_WEIGHT;
  }

  /**
   * Returns the edge with this key, or else the first whose key extends it after a colon.
   * @param {string} edgeKey
   */
  findEdge(edgeKey) {
    const { drawn } = this.canvas;
    const edge =
      drawn.get(edgeKey) ?? [...drawn.values()].find(({ key }) => key.startsWith(`${edgeKey}:`));
    return edge?.shape;
  }

  /**
   * Returns the path data of a link: that of its edge if it is drawn, and otherwise a straight line
   * between the facing sides of its two boxes. The result is undefined if those are missing too.
   * @param {Link} link
   */
  traceLink({ from, to, edgeKey }) {
    const edge = this.findEdge(edgeKey);
    if (edge) return edge.d;
    const start = this.findShape(from);
    const end = this.findShape(to);
    if (!start || !end) return undefined;
    if (this.hasVerticalLinks) {
      return `M${start.x + start.w / 2} ${start.y}L${end.x + end.w / 2} ${end.y + end.h}`;
    }
    const [left, right] = start.x < end.x ? [start, end] : [end, start];
    return `M${left.x + left.w} ${left.y + left.h / 2}L${right.x} ${right.y + right.h / 2}`;
  }

  /**
   * Draws a link, and returns its key, or null if it cannot be drawn.
   * @param {Link} link
   */
  drawLink(link) {
    const d = this.traceLink(link);
    if (!d) return null;
    const key = `answer:${link.edgeKey}`;
    const styles = link.isBackward ? "dashed" : "";
    const path = { kind: "path", d, layer: LINK_LAYER, styles, tip: link.description };
    this.addTemporaryShape(key, /** @type {Shape} */ (path));
    return key;
  }

  /**
   * @param {string} key
   * @param {Shape} shape
   */
  addTemporaryShape(key, shape) {
    this.temporaryKeys.push(key);
    this.canvas.set(key, shape);
  }

  removeTemporaryShapes() {
    for (const key of this.temporaryKeys) {
      this.canvas.set(key, null);
    }
    this.temporaryKeys = [];
  }

  /**
   * @param {MarksByClass} marksByClass
   * @param {Answer} answer
   */
  showMarks(marksByClass, answer) {
    const { rules } = this;
    const onDemand = this.question.on_demand;
    this.removeTemporaryShapes();
    /** @type {Map<string, string>} */
    const classOfKey = new Map();
    for (const [className, { keys, links = [] }] of Object.entries(marksByClass)) {
      for (const key of keys) {
        if (key in onDemand) this.addTemporaryShape(key, onDemand[key]);
        classOfKey.set(key, className);
      }
      for (const link of links) {
        const key = this.drawLink(link);
        if (key) classOfKey.set(key, className);
      }
    }
    const pressed = rules.listPressed?.(answer) ?? rules.findMarks(answer).keys;
    this.canvas.showAnswer(rules.targets, classOfKey, pressed);
  }

  /** Takes the question's shapes and marks off the canvas. */
  remove() {
    this.removeTemporaryShapes();
    for (const key of Object.keys(this.question.shapes)) {
      this.canvas.set(key, null);
    }
    this.canvas.showAnswer(new Map(), new Map(), []);
  }
}
