// An exercise: its picture, and the bar that checks it.

import { htmlElement } from "../common/elements.js";
import { Player } from "../player/player.js";
import { AskingPlayer } from "./asking_player.js";
import { Quiz } from "./quiz.js";
import { BenchTask } from "./schedule_task.js";

/** @import { QuizOptions } from "./quiz.js" */
/** @import { ExerciseData } from "./types.js" */

/**
 * @param {HTMLElement} root It is emptied.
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
  const top = htmlElement("div", root, { className: "player" });
  const room = htmlElement("div", htmlElement("div", top, { className: "headline" }), {
    className: "caption-room",
  });
  htmlElement("p", room, { className: "caption", textContent: schedule.task });
  const quiz = new Quiz(top, options),
    sides = htmlElement("div", root, { className: "exercise-sides" });
  quiz.pose(
    new BenchTask(htmlElement("div", sides), schedule, (answer) => quiz.change(answer), fills),
  );
  const player = new Player(htmlElement("div", sides), board, fills ? { fills } : {});
  player.show(0);
  return { quiz, player };
}
