// This module offers to carry answers over when a student changes the number at the top of the
// page. The page cannot tell a corrected number from another student's, so it asks.

import { answeredTasks, isSameAnswer, nameTasks, unpackExercises } from "./assignment_data.js";
import { showChoiceDialog } from "./choice_dialog.js";
import { variantOf } from "./student_identity.js";

/** @import { DialogChoice } from "./choice_dialog.js" */
/** @import { StudentPage } from "./student_page.js" */

/**
 * Sort the tasks that were answered under the page's present number by what can happen to them.
 *
 * An answer fits if both numbers get the same exercise. That holds for all tasks of one variant,
 * and across variants for a task on the teacher's own instance.
 * @param {StudentPage} page
 * @param {string} student The new number.
 */
async function classifyAnswers(page, student) {
  const oldExercises = await unpackExercises(page.assignment, page.student);
  const newExercises = await unpackExercises(page.assignment, student);
  const oldAnswers = page.work.answersOf(page.student);
  const newAnswers = page.work.answersOf(student);
  /** @type {Record<"fitting" | "conflicting" | "unfitting", number[]>} */
  const tasks = { fitting: [], conflicting: [], unfitting: [] };
  for (const task of answeredTasks(oldAnswers)) {
    const isAnswered = answeredTasks(newAnswers).includes(task);
    if (JSON.stringify(oldExercises[task - 1]) !== JSON.stringify(newExercises[task - 1])) {
      tasks.unfitting.push(task);
    } else if (isAnswered && !isSameAnswer(oldAnswers[task], newAnswers[task])) {
      tasks.conflicting.push(task);
    } else {
      tasks.fitting.push(task);
    }
  }
  return tasks;
}

/**
 * Return a sentence that tells a student where to find the work that is not shown any more.
 * @param {string} previous
 */
export function describeEarlierWork(previous) {
  return `The work done as ${previous} stays in this browser. Type ${previous} to see it again.`;
}

/**
 * Ask what should happen to the answers on the page, and then show the tasks of `student`.
 * @param {StudentPage} page
 * @param {string} student The new number.
 */
export async function offerToCarryOver(page, student) {
  const previous = page.student;
  const { fitting, conflicting, unfitting } = await classifyAnswers(page, student);
  const carriable = [...fitting, ...conflicting].sort((first, second) => first - second);

  /** @param {number[]} tasks */
  function carryOver(tasks) {
    page.work.carryOver(previous, student, tasks);
    let message = `Your number or name has been corrected to ${student}.`;
    if (tasks.length) message += ` Your work on ${nameTasks(tasks)} was carried over.`;
    if (unfitting.length) message += ` Please answer ${nameTasks(unfitting)} again.`;
    message += " If you have already saved a file, save it again and hand in the new one.";
    return page.open(student, `${message} ${describeEarlierWork(previous)}`);
  }

  const paragraphs = [];
  if (unfitting.length) {
    paragraphs.push(
      `${student} gets variant ${variantOf(page.assignment, student)}, whose questions differ ` +
        `from those of variant ${variantOf(page.assignment, previous)}. Your work on ` +
        `${nameTasks(unfitting)} does not fit them, so it cannot be carried over.`,
    );
  }
  if (fitting.length) {
    paragraphs.push(
      `If you are correcting your own number or name, you can carry over your work on ` +
        `${nameTasks(fitting)}, where the questions stay the same.`,
    );
  }
  // The first choice is highlighted, so it must not be the one that replaces work.
  const label = fitting.length ? "Carry my answers over" : "Correct my number or name";
  /** @type {DialogChoice[]} */
  const choices = [{ label, action: () => carryOver(fitting) }];
  if (conflicting.length) {
    paragraphs.push(
      `This browser already holds different work on ${nameTasks(conflicting)} for ${student}. ` +
        "That work is kept unless you choose to replace it with yours, which cannot be undone.",
    );
    choices.push({
      label: `Carry over and replace ${nameTasks(conflicting)}`,
      action: () => carryOver(carriable),
    });
  }
  paragraphs.push(describeEarlierWork(previous));
  choices.push({
    label: "I am another student",
    action: () => page.open(student, "The previous student's work stays in this browser."),
  });

  const title = `Change from ${previous} to ${student}?`;
  showChoiceDialog(page.root, title, paragraphs, choices, () => page.resetField());
}
