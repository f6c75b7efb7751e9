// A player's questions: those of "Predict", or the one of an exercise.

import { htmlElement } from "../common/elements.js";
import { recall, remember } from "../common/tab_memory.js";
import { CanvasTask } from "./on_canvas.js";
import { Quiz } from "./quiz.js";

/** @import { Player } from "../player/player.js" */

const NOTHING_TO_DECIDE = "Go on: the steps stop before the next decision.";
const NOTHING_LEFT = "No decision is left.";

export class Asking {
  /**
   * @param {Player} player
   * @param {HTMLElement} parent For the bar.
   * @param {HTMLElement} options For the switch.
   */
  constructor(player, parent, options) {
    const { board, hasSteps, hooks } = player, questions = board.frames.flatMap(({ question }) => question ?? []);
    this.player = player;
    this.quiz = new Quiz(parent, hasSteps ? { isPrediction: true } : (hooks.quiz ?? {}));
    this.quiz.next.hidden = questions[0]?.kind !== "path";
    this.isOn = questions.length > 0 && (!hasSteps || recall("predict").on === "true");
    this.quiz.root.hidden = !this.isOn;
    /** @type {CanvasTask | null} */
    this.task = null;
    if (!hasSteps || !questions.length) return;
    const label = htmlElement("label", options, { className: "switch", title: "Stop before each decision, and make it yourself" });
    const box = htmlElement("input", label, { type: "checkbox", checked: this.isOn });
    label.append(" Predict");
    box.onchange = () => {
      this.isOn = box.checked;
      this.quiz.root.hidden = !this.isOn;
      remember("predict", "on", String(this.isOn));
      player.show(player.index);
    };
  }

  /** Before the picture changes. */
  withdraw() {
    this.task?.remove();
    this.task = null;
  }

  /** At the step that is shown. */
  ask() {
    const { board, canvas, index, controls } = this.player, { question } = board.frames[index];
    if (!this.isOn) return;
    this.task = question && new CanvasTask(canvas, board, question);
    this.quiz.pose(this.task, board.frames.slice(index).some((frame) => frame.question) ? NOTHING_TO_DECIDE : NOTHING_LEFT);
    if (question) controls.pause();
  }
}
