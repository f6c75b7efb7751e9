// A student's answers: in the browser's storage, and in the file that they hand in.

import { plainIdentity, variantOf } from "./student_identity.js";

/** @typedef {Record<string, import("../../drawing/quiz/types.js").Answer>} Answers By the task's number. */
/** @typedef {{name: string, title: string, tasks: {title: string, worth: string}[], variants: string[]}} AssignmentData */

const HAND_IN_MARK = "cliquesched homework";
const HAND_IN_VERSION = 1;

/** @type {(value: unknown) => boolean} */
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

export class StudentWork {
  /** @param {AssignmentData} assignment */
  constructor(assignment) {
    this.assignment = assignment;
    /** @type {Map<string, string>} For as long as the page is open, where storage is blocked or full. */
    this.unstored = new Map();
  }

  /** @param {string} part */
  get(part) {
    try {
      return this.unstored.get(part) ?? localStorage.getItem(`cliquesched:homework:${this.assignment.name}:${part}`);
    } catch {
      return null;
    }
  }

  /** @type {(part: string, text: string) => void} */
  set(part, text) {
    try {
      localStorage.setItem(`cliquesched:homework:${this.assignment.name}:${part}`, text);
      this.unstored.delete(part);
    } catch {
      this.unstored.set(part, text);
    }
  }

  get student() {
    return this.get("student") ?? "";
  }

  /**
   * Each task is stored by itself, so that two tabs do not overwrite each other's.
   * @param {string} student
   * @returns {Answers}
   */
  answersOf(student) {
    return Object.fromEntries(this.assignment.tasks.map((_, at) => [at + 1, JSON.parse(this.get(`${at + 1}:${plainIdentity(student)}`) ?? "{}")]));
  }

  /** @type {(student: string, answers: Answers) => void} */
  keep(student, answers) {
    for (const [task, answer] of Object.entries(answers)) this.set(`${task}:${plainIdentity(student)}`, JSON.stringify(answer));
  }

  /** @param {string} student */
  fileText(student) {
    const { assignment } = this, head = { file: HAND_IN_MARK, version: HAND_IN_VERSION, assignment: assignment.name, title: assignment.title };
    const own = { student, variant: variantOf(assignment, student), saved: new Date().toISOString(), answers: this.answersOf(student) };
    return `${JSON.stringify({ ...head, ...own }, null, 1)}\n`;
  }

  /**
   * @param {string} text
   * @returns {{student: string, answers: Answers} | string} Or why it cannot be loaded.
   */
  read(text) {
    let data;
    try {
      data = JSON.parse(text);
    } catch {
      return "It is damaged, or no file of answers.";
    }
    if (data?.file !== HAND_IN_MARK || data.version !== HAND_IN_VERSION) return "It is no file of answers from this page.";
    if (data.assignment !== this.assignment.name) return `It answers another assignment, “${String(data.title).slice(0, 80)}”.`;
    const { student, answers } = data, isAnswer = (/** @type {object} */ one) => isRecord(one) && Object.values(one).every((value) => typeof value === "string");
    if (typeof student !== "string" || !plainIdentity(student) || !isRecord(answers) || !Object.values(answers).every(isAnswer)) return "It is damaged.";
    if (data.variant !== variantOf(this.assignment, student)) return "Its name and its variant do not belong together.";
    return { student, answers: Object.fromEntries(this.assignment.tasks.map((_, at) => [at + 1, /** @type {Answers} */ (answers)[at + 1] ?? {}])) };
  }
}
