// A player with questions: those of "Predict", or the one of an exercise.

import { htmlElement } from "../common/elements.js";
import { recall, remember } from "../common/tab_memory.js";
import { Player } from "../player/player.js";
import { CanvasTask } from "./on_canvas.js";
import { Quiz } from "./quiz.js";

/** @import { Question } from "./types.js" */

const NOTHING_TO_DECIDE = "Go on: the steps stop before the next decision.";
const NOTHING_LEFT = "No decision is left.";

export class AskingPlayer extends Player {
  /**
   * @param {HTMLElement} root
   * @param {import("../player/types.js").Board} board
   * @param {import("../player/player.js").Hooks & {quiz?: import("./quiz.js").QuizOptions}} hooks `quiz` is for a still.
   * @param {import("../player/canvas.js").Canvas | null} canvas
   */
  constructor(root, board, hooks = {}, canvas = null) {
    super(root, board, hooks, canvas);
    this.questions = board.frames.map(({ question }) => /** @type {Question | null} */ (question));
    const first = this.questions.find(Boolean);
    this.quiz = new Quiz(
      this.overPicture,
      this.hasSteps ? { isPrediction: true } : (hooks.quiz ?? {}),
    );
    this.quiz.next.hidden = first?.kind !== "path";
    this.quiz.root.hidden = !first || (this.hasSteps && recall("predict").on !== "true");
    /** @type {CanvasTask | null} */
    this.task = null;
    if (!this.hasSteps || !first) return;
    const label = htmlElement("label", this.top, {
      className: "switch",
      title: "Stop before each decision, and make it yourself",
    });
    const box = htmlElement("input", label, { type: "checkbox", checked: !this.quiz.root.hidden });
    label.append(" Predict");
    box.onchange = () => {
      this.quiz.root.hidden = !box.checked;
      remember("predict", "on", String(box.checked));
      this.show(this.index);
    };
  }

  /** @param {string} key */
  activate(key) {
    if (this.canvas.targets.has(key)) this.quiz.click(key);
    else super.activate(key);
  }

  /**
   * Tells the camera how small the shapes to tap are. A picture on a slide stays whole.
   * @param {number} side In the picture's units, or Infinity if nothing is asked.
   */
  setSmallestTarget(side) {
    const { camera } = this;
    if (this.hooks.fills) return;
    const scaleBefore = camera.tappingScale;
    camera.smallestTarget = side;
    if (camera.tappingScale !== scaleBefore) camera.resize(this.isFilling);
  }

  /** @param {number} wanted */
  show(wanted) {
    this.task?.remove();
    this.task = null;
    super.show(wanted);
    if (this.quiz.root.hidden) {
      this.setSmallestTarget(Infinity);
      return;
    }
    const question = this.questions[this.index];
    this.task = question && new CanvasTask(this.camera, this.board, question);
    // The scale is kept between questions, so that the picture stays still from step to step.
    const smallestTarget = this.task?.smallestTarget ?? Infinity;
    this.setSmallestTarget(Math.min(this.camera.smallestTarget, smallestTarget));
    this.quiz.pose(
      this.task,
      this.questions.slice(this.index).some(Boolean) ? NOTHING_TO_DECIDE : NOTHING_LEFT,
    );
    if (question) this.controls.pause();
  }
}
