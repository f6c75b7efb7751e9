// Joins an exercise to a Streamlit page, which keeps the answer and the score.

import { htmlElement } from "../../drawing/common/elements.js";
import { showExercise } from "../../drawing/quiz/exercise.js";
import { Outbox } from "../browser/outbox.js";

/** @typedef {{name: string, exercise: string, answer: import("../../drawing/quiz/types.js").Answer, help: "hint" | "solution" | null}} ExercisePage */

/** @type {WeakMap<HTMLElement, {name: string, root: HTMLElement, outbox: Outbox} & ReturnType<typeof showExercise>>} */
const exercises = new WeakMap();

/** @param {import("../browser/outbox.js").Component<ExercisePage>} component */
export default function (component) {
  const { data, parentElement } = component,
    { name } = data;
  let shown = exercises.get(parentElement);
  const outbox = shown?.outbox ?? new Outbox(),
    root = shown?.root ?? htmlElement("div", parentElement, { className: "exercise" });
  outbox.connect(component);
  const isNew = shown?.name !== name;
  if (!shown || isNew) {
    shown?.player.destroy();
    const parts = showExercise(root, JSON.parse(data.exercise), {
      isScored: true,
      onAction: (kind, answer) => outbox.send({ kind, name, answer }),
    });
    shown = { name, root, outbox, ...parts };
    shown.quiz.help = data.help;
    exercises.set(parentElement, shown);
  }
  const sorted = (/** @type {object} */ answer) =>
    JSON.stringify(
      Object.entries(answer)
        .filter(([, value]) => value)
        .sort(),
    );
  // Data from before our latest message would take the picture back in time.
  if (isNew || (!outbox.waiting.length && sorted(data.answer) !== sorted(shown.quiz.answer))) {
    shown.quiz.answer = data.answer;
    shown.quiz.draw();
  }
}
