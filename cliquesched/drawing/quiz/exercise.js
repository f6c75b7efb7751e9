// This module shows an exercise: its picture, and the bar that checks the answer.

import { htmlElement } from "../common/elements.js";
import { Player } from "../player/player.js";
import { AskingPlayer } from "./asking_player.js";
import { Quiz } from "./quiz.js";
import { WorkbenchTask } from "./workbench_task.js";

/** @import { QuizOptions } from "./quiz.js" */
/** @import { ExerciseData } from "./types.js" */

/**
 * Adds the statement of a task, with the classes that make it look like a player's caption.
 * @param {HTMLElement} parent
 * @param {string} text
 */
function addTaskCaption(parent, text) {
  const headline = htmlElement("div", parent, { className: "headline" });
  const room = htmlElement("div", headline, { className: "caption-room" });
  htmlElement("p", room, { className: "caption", textContent: text });
}

/**
 * Shows an exercise in place of the root's content. One that asks for a schedule is answered on a
 * workbench next to the picture, and any other on the picture itself.
 * @param {HTMLElement} root
 * @param {ExerciseData} data
 * @param {QuizOptions} options
 * @param {boolean} fills Whether the root's height is given.
 * @returns {{quiz: Quiz, player: Player}}
 */
export function showExercise(root, { board, schedule }, options, fills = false) {
  root.replaceChildren();
  if (!schedule) {
    const player = new AskingPlayer(htmlElement("div", root), board, { quiz: options, fills });
    player.show(0);
    return { quiz: player.quiz, player };
  }
  const header = htmlElement("div", root, { className: "player" });
  addTaskCaption(header, schedule.task);
  const quiz = new Quiz(header, options);

  const sides = htmlElement("div", root, { className: "exercise-sides" });
  const workbenchSide = htmlElement("div", sides);
  quiz.setTask(
    new WorkbenchTask(workbenchSide, schedule, (answer) => quiz.changeAnswer(answer), fills),
  );
  const player = new Player(htmlElement("div", sides), board, fills ? { fills } : {});
  player.show(0);
  return { quiz, player };
}
