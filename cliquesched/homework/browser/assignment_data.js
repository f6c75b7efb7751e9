// This module describes the assignment as homework/student_page.py embeds it in the page, and the
// answers that a student gives to it.

import { unpackedText } from "../../drawing/common/packed_text.js";
import { variantOf } from "./student_identity.js";

/** @import { Answer, ExerciseData } from "../../drawing/quiz/types.js" */

/**
 * @typedef {object} AssignmentData
 * @property {string} name A hash that identifies the assignment.
 * @property {string} title
 * @property {{title: string, worth: string}[]} tasks
 * @property {string[]} variants The exercises of each variant, as compressed JSON.
 */
/** @typedef {Record<string, Answer>} Answers A student's answers, by task number. */

/**
 * Return the numbers of all tasks, counting from 1.
 * @param {AssignmentData} assignment
 */
export function taskNumbers(assignment) {
  return assignment.tasks.map((_, index) => index + 1);
}

/**
 * Return the exercises of the student's variant, one for each task.
 * @param {AssignmentData} assignment
 * @param {string} student
 * @returns {Promise<ExerciseData[]>}
 */
export async function unpackExercises(assignment, student) {
  const packed = assignment.variants[variantOf(assignment, student) - 1];
  return JSON.parse(await unpackedText(packed));
}

/**
 * Return whether `value` is a JSON object.
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isRecord(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Return whether `value` has the form of an answer to one task.
 * @param {unknown} value
 * @returns {value is Answer}
 */
export function isAnswer(value) {
  return isRecord(value) && Object.values(value).every((part) => typeof part === "string");
}

/**
 * Return whether two answers are equal, whatever the order in which their parts were chosen.
 * @param {Answer} first
 * @param {Answer} second
 */
export function isSameAnswer(first, second) {
  return Object.keys({ ...first, ...second }).every((field) => first[field] === second[field]);
}

/**
 * Return the numbers of the tasks that the student has begun to answer.
 * @param {Answers} answers
 */
export function answeredTasks(answers) {
  const tasks = Object.keys(answers).map(Number);
  // A path that was taken back to its start is stored as an empty string.
  return tasks.filter((task) => Object.values(answers[task]).some((part) => part !== ""));
}

/**
 * Return a phrase such as "task 2" or "tasks 1, 2 and 4".
 * @param {number[]} tasks
 */
export function nameTasks(tasks) {
  const list = new Intl.ListFormat("en-GB").format(tasks.map(String));
  return tasks.length === 1 ? `task ${list}` : `tasks ${list}`;
}
