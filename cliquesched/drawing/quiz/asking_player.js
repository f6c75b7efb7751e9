// This player also asks the questions that its frames carry.
//
// On a board with steps, it asks only while "Predict" is switched on, and then stops before each
// decision of the algorithm. A board without steps is an exercise, whose question is always asked.

import { htmlElement } from "../common/elements.js";
import { recall, remember } from "../common/tab_memory.js";
import { Player } from "../player/player.js";
import { CanvasTask } from "./canvas_task.js";
import { Quiz } from "./quiz.js";

/** @import { Canvas } from "../player/canvas.js" */
/** @import { PlayerOptions } from "../player/player.js" */
/** @import { Board } from "../player/types.js" */
/** @import { QuizOptions } from "./quiz.js" */
/** @import { Question } from "./types.js" */

const NOTHING_TO_DECIDE = "Go on: the steps stop before the next decision.";
const NO_DECISION_LEFT = "No decision is left.";

export class AskingPlayer extends Player {
  /**
   * @param {HTMLElement} root
   * @param {Board} board
   * @param {PlayerOptions & {quiz?: QuizOptions}} options `quiz` applies only to an exercise.
   * @param {Canvas | null} canvas
   */
  constructor(root, board, options = {}, canvas = null) {
    super(root, board, options, canvas);
    this.questions = board.frames.map(({ question }) => /** @type {Question | null} */ (question));
    /** @type {CanvasTask | null} This is the question that is being asked. */
    this.task = null;

    const firstQuestion = this.questions.find(Boolean);
    const quizOptions = this.hasSteps ? { isPrediction: true } : (options.quiz ?? {});
    this.quiz = new Quiz(this.quizArea, quizOptions);
    this.quiz.nextButtons.hidden = firstQuestion?.kind !== "path";
    const isSwitchedOff = this.hasSteps && recall("predict").on !== "true";
    this.quiz.root.hidden = !firstQuestion || isSwitchedOff;
    if (this.hasSteps && firstQuestion) this.addPredictSwitch();
  }

  addPredictSwitch() {
    const label = htmlElement("label", this.top, {
      className: "switch",
      title: "Stop before each decision, and make it yourself",
    });
    const checked = !this.quiz.root.hidden;
    const checkbox = htmlElement("input", label, { type: "checkbox", checked });
    label.append(" Predict");
    checkbox.onchange = () => {
      this.quiz.root.hidden = !checkbox.checked;
      remember("predict", "on", String(checkbox.checked));
      this.show(this.index);
    };
  }

  /**
   * Passes a click on one of the question's targets to the quiz, and any other to the player.
   * @param {string} key
   */
  activate(key) {
    if (this.canvas.targets.has(key)) {
      this.quiz.click(key);
    } else {
      super.activate(key);
    }
  }

  /**
   * Tells the camera how small the shapes to tap are. A picture on a slide stays whole.
   * @param {number} side In the picture's units, or Infinity if nothing is asked.
   */
  setSmallestTarget(side) {
    if (this.options.fills) return;
    const { camera } = this;
    const previousScale = camera.tappingScale;
    camera.smallestTarget = side;
    if (camera.tappingScale !== previousScale) camera.resize(this.isFilling);
  }

  /**
   * Shows a frame, and asks its question if questions are switched on.
   * @param {number} wantedIndex
   */
  show(wantedIndex) {
    this.task?.remove();
    this.task = null;
    super.show(wantedIndex);
    if (this.quiz.root.hidden) {
      this.setSmallestTarget(Infinity);
      return;
    }
    const question = this.questions[this.index];
    if (question) {
      this.task = new CanvasTask(this.camera, this.board, question);
      // The scale never shrinks between questions, so that the picture stays still.
      this.setSmallestTarget(Math.min(this.camera.smallestTarget, this.task.smallestTarget));
      this.quiz.setTask(this.task);
      this.controls.pause();
    } else {
      const hasLaterQuestion = this.questions.slice(this.index).some(Boolean);
      this.quiz.setTask(null, hasLaterQuestion ? NOTHING_TO_DECIDE : NO_DECISION_LEFT);
    }
  }
}
