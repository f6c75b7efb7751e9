// This module draws the tasks of one variant, one below the other.

import { htmlElement } from "../../drawing/common/elements.js";
import { showExercise } from "../../drawing/quiz/exercise.js";

/** @import { Answer, ExerciseData } from "../../drawing/quiz/types.js" */
/** @import { Answers, AssignmentData } from "./assignment_data.js" */

/** The tasks that are on the page. They tell whether an answer is complete, but do not mark it. */
export class TaskList {
  /**
   * @param {HTMLElement} parent
   * @param {AssignmentData} assignment
   * @param {(task: number, answer: Answer) => void} onAnswer
   */
  constructor(parent, assignment, onAnswer) {
    this.root = htmlElement("div", parent);
    this.assignment = assignment;
    this.onAnswer = onAnswer;
    /** @type {ReturnType<typeof showExercise>[]} */
    this.views = [];
  }

  /** @param {ExerciseData[]} exercises */
  showExercises(exercises) {
    this.clear();
    this.views = exercises.map((exercise, index) => this.#addTask(index + 1, exercise));
  }

  /** @param {Answers} answers */
  showAnswers(answers) {
    this.views.forEach(({ quiz }, index) => {
      quiz.answer = answers[index + 1];
      quiz.draw();
    });
  }

  clear() {
    for (const { player } of this.views) player.destroy();
    this.views = [];
    this.root.replaceChildren();
  }

  /** The numbers of the tasks whose answer is missing or unfinished. */
  get incompleteTasks() {
    return this.views.flatMap(({ quiz }, index) => (quiz.isComplete ? [] : [index + 1]));
  }

  /**
   * @param {number} task
   * @param {ExerciseData} exercise
   */
  #addTask(task, exercise) {
    const { title, worth } = this.assignment.tasks[task - 1];
    const section = htmlElement("section", this.root, { ariaLabel: `Task ${task}` });
    htmlElement("h2", section, { textContent: `Task ${task}: ${title}` });
    htmlElement("p", section, { textContent: `${worth}.` });
    return showExercise(htmlElement("div", section), exercise, {
      isHomework: true,
      onAction: (_, answer) => this.onAnswer(task, answer),
    });
  }
}
