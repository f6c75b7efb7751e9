// This module writes and reads the file that a student hands in. docs/formats.md describes it.

import { isAnswer, isRecord, taskNumbers } from "./assignment_data.js";
import { plainIdentity, variantOf } from "./student_identity.js";

/** @import { Answers, AssignmentData } from "./assignment_data.js" */

const ANSWERS_FILE_MARK = "cliquesched homework";
const ANSWERS_FILE_VERSION = 1;
// Real files have a few kilobytes, so a larger one was chosen by mistake and is not read.
const MAX_ANSWERS_FILE_BYTES = 100000;
const MAX_QUOTED_TITLE_LENGTH = 80;
const NOT_AN_ANSWERS_FILE = "It is damaged, or it was not made with “Save my answers”.";

/**
 * Return the file that the student hands in.
 * @param {AssignmentData} assignment
 * @param {string} student
 * @param {Answers} answers
 */
export function writeAnswersFile(assignment, student, answers) {
  const content = {
    file: ANSWERS_FILE_MARK,
    version: ANSWERS_FILE_VERSION,
    assignment: assignment.name,
    title: assignment.title,
    student,
    variant: variantOf(assignment, student),
    saved: new Date().toISOString(),
    answers,
  };
  const name = `answers-${student.replace(/[^\p{L}\p{N}]+/gu, "-")}.json`;
  return new File([`${JSON.stringify(content, null, 1)}\n`], name, { type: "application/json" });
}

/**
 * Return the student and the answers in a file, or a sentence that says why it cannot be loaded.
 * @param {AssignmentData} assignment
 * @param {File} file
 * @returns {Promise<{student: string, answers: Answers} | {error: string}>}
 */
export async function readAnswersFile(assignment, file) {
  if (file.size > MAX_ANSWERS_FILE_BYTES) return { error: NOT_AN_ANSWERS_FILE };
  let content;
  try {
    content = JSON.parse(await file.text());
  } catch {
    return { error: NOT_AN_ANSWERS_FILE };
  }
  if (content?.file !== ANSWERS_FILE_MARK || content.version !== ANSWERS_FILE_VERSION) {
    return { error: NOT_AN_ANSWERS_FILE };
  }
  if (content.assignment !== assignment.name) {
    const title = String(content.title).slice(0, MAX_QUOTED_TITLE_LENGTH);
    return { error: `It belongs to another assignment, “${title}”.` };
  }
  const { student } = content;
  const hasStudent = typeof student === "string" && plainIdentity(student) !== "";
  const hasAnswers = isRecord(content.answers) && Object.values(content.answers).every(isAnswer);
  if (!hasStudent || !hasAnswers) return { error: NOT_AN_ANSWERS_FILE };
  if (content.variant !== variantOf(assignment, student)) {
    return { error: "Its variant is not the one that belongs to its student number or name." };
  }
  /** @type {Answers} */
  const answers = {};
  for (const task of taskNumbers(assignment)) answers[task] = content.answers[task] ?? {};
  return { student: student.trim(), answers };
}
