// This script mounts an exercise in the Exercises page. The server keeps the answer and the score,
// and exercise_work.py is the other side.

import { htmlElement } from "../../drawing/common/elements.js";
import { showExercise } from "../../drawing/quiz/exercise.js";
import { Outbox } from "../browser/outbox.js";

/** @import { Answer } from "../../drawing/quiz/types.js" */
/**
 * @typedef {object} ExercisePageData
 * @property {string} name The name by which messages refer to the task.
 * @property {string} exercise The task as JSON.
 * @property {Answer} answer The student's answer, as the server last heard it.
 * @property {"hint" | "solution" | null} help The help that the student has used on this task.
 */

/**
 * Return a text that is the same for two answers if they differ only in order or in empty parts.
 * @param {Answer} answer
 */
function canonicalAnswer(answer) {
  const filledParts = Object.entries(answer).filter(([, value]) => value);
  return JSON.stringify(filledParts.sort());
}

/** The place in the page that shows one task after another. */
class ExerciseMount {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = htmlElement("div", parent, { className: "exercise" });
    this.outbox = new Outbox();
    this.taskName = "";
    /** @type {ReturnType<typeof showExercise> | null} */
    this.exercise = null;
  }

  /** @param {ExercisePageData} data */
  showTask(data) {
    this.exercise?.player.destroy();
    this.taskName = data.name;
    this.exercise = showExercise(this.root, JSON.parse(data.exercise), {
      isScored: true,
      onAction: (kind, answer) => this.outbox.send({ kind, name: data.name, answer }),
    });
    const { quiz } = this.exercise;
    quiz.help = data.help;
    quiz.answer = data.answer;
    quiz.draw();
  }

  /** @param {ExercisePageData} data */
  update(data) {
    if (!this.exercise || this.taskName !== data.name) {
      this.showTask(data);
      return;
    }
    // An answer from before our latest message would undo what the student has just done.
    if (this.outbox.hasPendingMessages) return;
    const { quiz } = this.exercise;
    if (canonicalAnswer(data.answer) !== canonicalAnswer(quiz.answer)) {
      quiz.answer = data.answer;
      quiz.draw();
    }
  }
}

/** @type {WeakMap<HTMLElement, ExerciseMount>} */
const exerciseMounts = new WeakMap();

/** @param {import("../browser/outbox.js").Component<ExercisePageData>} component */
export default function (component) {
  const { data, parentElement } = component;
  const mount = exerciseMounts.get(parentElement) ?? new ExerciseMount(parentElement);
  exerciseMounts.set(parentElement, mount);
  mount.outbox.connect(component);
  mount.update(data);
}
