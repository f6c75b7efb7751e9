// This module keeps the work of every student who uses this browser.
//
// Keys in localStorage begin with "cliquesched:homework:ASSIGNMENT:" and end in one of these:
//
//   TASK:STUDENT       One answer. Tasks are stored apart, so that two tabs can work at once.
//   corrected:STUDENT  The numbers from which this student has carried answers over.
//   closed             A message to the other tabs, which is removed as soon as it is written.
//   student            The last student's number, as version 0.1.0 stores it. It is never shown.

import { answeredTasks, isAnswer, isSameAnswer, taskNumbers } from "./assignment_data.js";
import { isSameStudent, plainIdentity } from "./student_identity.js";

/** @import { Answers, AssignmentData } from "./assignment_data.js" */

/** The students' answers to one assignment. They stay in memory if storage is blocked or full. */
export class StudentWork {
  /** @param {AssignmentData} assignment */
  constructor(assignment) {
    this.tasks = taskNumbers(assignment);
    this.prefix = `cliquesched:homework:${assignment.name}:`;
    /** @type {Map<string, string>} The entries that localStorage has refused. */
    this.unstored = new Map();
    /** @type {Map<string, {name: string, answers: Answers}>} Each student's latest file. */
    this.files = new Map();
    this.isStorageBlocked = !this.#tellOtherTabs("");
  }

  /** Whether the browser keeps the answers after the page is closed. */
  get isPersistent() {
    return !this.isStorageBlocked && this.unstored.size === 0;
  }

  /** Whether closing the page would lose answers that are neither in storage nor in a file. */
  get hasAnswersAtRisk() {
    return [...this.unstored.keys()].some((key) => {
      const student = key.slice(key.indexOf(":") + 1);
      return answeredTasks(this.answersOf(student)).length > 0 && !this.upToDateFile(student);
    });
  }

  /**
   * Return an answer for every task. It is empty if the student has not begun the task.
   * @param {string} student
   */
  answersOf(student) {
    /** @type {Answers} */
    const answers = {};
    for (const task of this.tasks) {
      const stored = this.#readJson(`${task}:${plainIdentity(student)}`);
      answers[task] = isAnswer(stored) ? stored : {};
    }
    return answers;
  }

  /**
   * Store the given answers, and leave the student's other tasks as they are.
   * @param {string} student
   * @param {Answers} answers
   */
  store(student, answers) {
    for (const [task, answer] of Object.entries(answers)) {
      this.#writeJson(`${task}:${plainIdentity(student)}`, answer);
    }
  }

  /**
   * Copy some answers to a corrected number. The originals stay, since the first number may turn
   * out to be the right one, or a classmate's.
   * @param {string} previous
   * @param {string} student
   * @param {number[]} tasks
   */
  carryOver(previous, student, tasks) {
    const answers = this.answersOf(previous);
    for (const task of tasks) this.store(student, { [task]: answers[task] });
    const earlierNumbers = new Set([...this.earlierNumbersOf(previous), previous]);
    for (const number of this.earlierNumbersOf(student)) earlierNumbers.add(number);
    this.#writeJson(`corrected:${plainIdentity(student)}`, [...earlierNumbers]);
  }

  /**
   * Return the numbers from which the student has carried answers over, if they still hold any.
   * @param {string} student
   * @returns {string[]}
   */
  earlierNumbersOf(student) {
    const stored = this.#readJson(`corrected:${plainIdentity(student)}`);
    if (!Array.isArray(stored)) return [];
    return stored
      .map(String)
      .filter((number) => !isSameStudent(number, student))
      .filter((number) => answeredTasks(this.answersOf(number)).length > 0);
  }

  /**
   * Record that the student's present answers are in the file of this name.
   * @param {string} student
   * @param {string} name
   */
  recordFile(student, name) {
    this.files.set(plainIdentity(student), { name, answers: this.answersOf(student) });
  }

  /**
   * Return the name of the file that was saved or loaded last, unless an answer has changed since.
   * @param {string} student
   */
  upToDateFile(student) {
    const file = this.files.get(plainIdentity(student));
    if (!file) return null;
    const answers = this.answersOf(student);
    const isUpToDate = this.tasks.every((task) => isSameAnswer(answers[task], file.answers[task]));
    return isUpToDate ? file.name : null;
  }

  /**
   * Remove the student's answers and number from the browser.
   * @param {string} student
   */
  remove(student) {
    const identity = plainIdentity(student);
    for (const task of this.tasks) this.#delete(`${task}:${identity}`);
    this.#delete(`corrected:${identity}`);
    if (isSameStudent(this.#read("student") ?? "", student)) this.#delete("student");
    this.files.delete(identity);
  }

  /**
   * Ask every other tab that shows this student's work to close it.
   * @param {string} student
   */
  closeInOtherTabs(student) {
    this.#tellOtherTabs(student);
  }

  /**
   * Listen for what other tabs with the same assignment do.
   * @param {() => void} onChange
   * @param {(student: string) => void} onClose
   */
  watchOtherTabs(onChange, onClose) {
    addEventListener("storage", ({ key, newValue }) => {
      if (key === `${this.prefix}closed`) {
        if (newValue) onClose(newValue);
      } else if (key === null || key.startsWith(this.prefix)) {
        onChange();
      }
    });
  }

  /**
   * Cause a storage event in the other tabs, and return whether storage could be written.
   * @param {string} message
   */
  #tellOtherTabs(message) {
    try {
      localStorage.setItem(`${this.prefix}closed`, message);
      localStorage.removeItem(`${this.prefix}closed`);
      return true;
    } catch {
      return false;
    }
  }

  /** @param {string} key */
  #read(key) {
    try {
      return this.unstored.get(key) ?? localStorage.getItem(this.prefix + key);
    } catch {
      return null;
    }
  }

  /**
   * @param {string} key
   * @returns {unknown}
   */
  #readJson(key) {
    try {
      return JSON.parse(this.#read(key) ?? "null");
    } catch {
      return null;
    }
  }

  /**
   * @param {string} key
   * @param {unknown} value
   */
  #writeJson(key, value) {
    const text = JSON.stringify(value);
    try {
      localStorage.setItem(this.prefix + key, text);
      this.unstored.delete(key);
    } catch {
      this.unstored.set(key, text);
    }
  }

  /** @param {string} key */
  #delete(key) {
    this.unstored.delete(key);
    try {
      localStorage.removeItem(this.prefix + key);
    } catch {
      // Storage that is blocked holds nothing to delete.
    }
  }
}
