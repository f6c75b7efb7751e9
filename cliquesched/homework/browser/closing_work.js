// This module lets a student leave a shared computer, with their work either hidden or removed.

import { htmlElement } from "../../drawing/common/elements.js";
import { answeredTasks } from "./assignment_data.js";
import { showChoiceDialog } from "./choice_dialog.js";

/** @import { StudentPage } from "./student_page.js" */

const DOWNLOADS_ADVICE =
  "If you saved a file on a shared computer, hand it in or take a copy, and then delete it from " +
  "the downloads folder.";
const WORK_CLOSED = "Your work is closed. Type your student number or name to open it again.";

/**
 * Return a sentence on whether the student's answers would outlive their removal.
 * @param {boolean} hasAnswers
 * @param {string | null} fileName
 */
function describeSavedState(hasAnswers, fileName) {
  if (!hasAnswers) return "You have not answered any task yet.";
  if (fileName) {
    return `Your answers are in ${fileName}. Check that you have this file before you remove them.`;
  }
  return (
    "Your latest answers have not been saved to a file since this page was opened. " +
    "Without such a file, removing them loses them for good."
  );
}

/**
 * Ask whether the student's work should stay in the browser, and then close it.
 * @param {StudentPage} page
 * @param {Set<string>} numbersToRemove The earlier numbers that the student has already ticked.
 */
export function offerToCloseWork(page, numbersToRemove = new Set()) {
  const { student, work } = page;
  const hasAnswers = answeredTasks(work.answersOf(student)).length > 0;
  const fileName = work.upToDateFile(student);
  /** @type {(string | HTMLElement)[]} */
  const paragraphs = [
    describeSavedState(hasAnswers, fileName),
    work.isPersistent
      ? "If you keep your work in this browser, anyone who types your number or name here can " +
        "see and change it. On a shared computer, remove it."
      : "This browser keeps your work only until the page is closed or reloaded.",
  ];

  // An earlier number may be a classmate's, so its work is removed only on request.
  for (const number of work.earlierNumbersOf(student)) {
    const label = htmlElement("label", null);
    const checkbox = htmlElement("input", label, { type: "checkbox" });
    checkbox.checked = numbersToRemove.has(number);
    checkbox.onchange = () => {
      if (checkbox.checked) numbersToRemove.add(number);
      else numbersToRemove.delete(number);
    };
    label.append(`Also remove the work that I did as ${number}`);
    paragraphs.push(label);
  }

  function removeWork() {
    for (const number of numbersToRemove) {
      work.remove(number);
      work.closeInOtherTabs(number);
    }
    const remaining = work.earlierNumbersOf(student);
    work.remove(student);
    let message = "Your work has been removed from this browser.";
    if (remaining.length) message += ` The work done as ${remaining.join(" and ")} is still there.`;
    closeWork(`${message} ${DOWNLOADS_ADVICE}`);
  }

  /** @param {string} message */
  function closeWork(message) {
    work.closeInOtherTabs(student);
    page.close(message);
    page.field.focus();
  }

  function saveAndAskAgain() {
    page.save();
    offerToCloseWork(page, numbersToRemove);
  }

  const keep = { label: "Keep my work and close it", action: () => closeWork(WORK_CLOSED) };
  let choices = [{ label: "Remove my work", action: removeWork }, keep];
  if (hasAnswers && !fileName) {
    const save = { label: "Save my answers first", action: saveAndAskAgain };
    choices = [save, keep, { label: "Remove without saving", action: removeWork }];
  }
  showChoiceDialog(page.root, "Close or remove your work?", paragraphs, choices);
}
