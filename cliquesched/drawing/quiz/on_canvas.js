// Puts a storyboard's question on its canvas.

import { choiceRules } from "./choice_rules.js";
import { MatchingRules } from "./matching_rules.js";
import { PathRules } from "./path_rules.js";

/** @import { Camera } from "../player/camera.js" */
/** @import { Board, Shape } from "../player/types.js" */
/** @import { Answer, Layers, Link, Network, Painting, Question } from "./types.js" */

export class CanvasTask {
  /**
   * @param {Camera} camera
   * @param {Board} board
   * @param {Question} question
   */
  constructor(camera, { shared }, question) {
    const { canvas } = camera;
    this.camera = camera;
    this.canvas = canvas;
    this.question = question;
    this.prompt = question.prompt;
    this.hint = question.hint;
    this.solution = question.solution;
    this.isUpright = question.kind === "matching" && /** @type {Layers} */ (shared).is_upright;
    /** @type {import("./types.js").Rules} */
    this.rules = {
      choice: () => choiceRules(question),
      matching: () => new MatchingRules(question, /** @type {Layers} */ (shared)),
      path: () => new PathRules(question, /** @type {Network} */ (shared)),
    }[question.kind]();
    /** @type {string[]} */
    this.added = [];
    for (const [key, shape] of Object.entries(question.shapes)) canvas.set(key, shape);
  }

  /** The shortest side of any box that answers the question, in the picture's units. */
  get smallestTarget() {
    let smallest = Infinity;
    for (const key of this.rules.targets.keys()) {
      const shape = this.canvas.drawn.get(key)?.shape;
      if (shape?.kind === "box") smallest = Math.min(smallest, shape.w, shape.h);
    }
    return smallest;
  }

  /**
   * Brings a shape into view.
   * @param {string} key
   */
  reveal(key) {
    const shape = this.canvas.drawn.get(key)?.shape;
    if (shape) this.camera.reveal(shape);
  }

  /** @param {Link} link */
  course({ from, to, like }) {
    const { drawn } = this.canvas,
      existing = drawn.get(like) ?? [...drawn].find(([key]) => key.startsWith(`${like}:`))?.[1];
    const [one, other] = [drawn.get(from)?.shape, drawn.get(to)?.shape];
    if (existing || !one || !other) return existing?.shape.d;
    if (this.isUpright)
      return `M${one.x + one.w / 2} ${one.y}L${other.x + other.w / 2} ${other.y + other.h}`;
    const [left, right] = one.x < other.x ? [one, other] : [other, one];
    return `M${left.x + left.w} ${left.y + left.h / 2}L${right.x} ${right.y + right.h / 2}`;
  }

  /** @param {string} key Sorts shapes from the top left. */
  placeOf = (key) => {
    const { x = 0, y = Infinity } = this.canvas.drawn.get(key)?.shape ?? {};
    return y + x / 1000;
  };

  /** @type {(painting: Painting, answer: Answer) => void} */
  paint(painting, answer) {
    const { canvas } = this,
      marks = new Map();
    for (const key of this.added.splice(0)) canvas.set(key, null);
    /** @type {(key: string, shape: Partial<Shape>, mark: string) => void} */
    const add = (key, shape, mark) => {
      this.added.push(key);
      canvas.set(key, /** @type {Shape} */ (shape));
      marks.set(key, mark);
    };
    for (const [mark, { keys, links = [] }] of Object.entries(painting)) {
      for (const key of keys) {
        if (key in this.question.on_demand) add(key, this.question.on_demand[key], mark);
        else marks.set(key, mark);
      }
      for (const link of links) {
        const d = this.course(link);
        if (d)
          add(
            `answer:${link.like}`,
            { kind: "path", d, layer: 1, styles: link.isBackward ? "dashed" : "", tip: link.words },
            mark,
          );
      }
    }
    canvas.setAnswer(
      this.rules.targets,
      marks,
      this.rules.pressed?.(answer) ?? this.rules.marks(answer).keys,
    );
  }

  remove() {
    for (const key of [...this.added, ...Object.keys(this.question.shapes)])
      this.canvas.set(key, null);
    this.canvas.setAnswer(new Map(), new Map(), []);
  }
}
