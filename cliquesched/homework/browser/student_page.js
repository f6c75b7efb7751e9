// This is the page on which a student answers an assignment. It needs no server and no network.
//
// Several students may share one browser, so the page shows no number and no answer until someone
// has typed their number or loaded their file.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { readAnswersFile, writeAnswersFile } from "./answers_file.js";
import { answeredTasks, isSameAnswer, nameTasks, unpackExercises } from "./assignment_data.js";
import { describeEarlierWork, offerToCarryOver } from "./carrying_over.js";
import { offerToCloseWork } from "./closing_work.js";
import { rememberForReload, takeStudentAfterReload } from "./reload_memory.js";
import { isSameStudent, plainIdentity, variantOf } from "./student_identity.js";
import { StudentWork } from "./student_work.js";
import { TaskList } from "./task_list.js";

/** @import { AssignmentData } from "./assignment_data.js" */

const MAX_STUDENT_LENGTH = 100;
const WHO_IS_THERE =
  "Who is working? Type your student number or name to see your tasks, together with any " +
  "answers that you have already given in this browser.";
const CLOSED_ELSEWHERE = "Your work was closed or removed in another tab.";
const STORAGE_WARNING =
  "This browser cannot store your work. Save your answers before you close or reload the page.";
const UNCONFIRMED_NUMBER =
  "You have changed the number or name at the top. Press “Show my tasks” to go on.";
const FRAME_WARNING =
  "This page is shown inside another page, which may prevent you from saving your answers. " +
  "Download the file and open it in your browser before you begin.";

/**
 * Set the text of a live region. Screen readers would repeat a text that is written again.
 * @param {HTMLElement} region
 * @param {string} text
 */
function announce(region, text) {
  if (region.textContent !== text) region.textContent = text;
}

/** The whole page: the form that asks who is there, the tasks, and the bar that saves them. */
export class StudentPage {
  /**
   * @param {HTMLElement} root
   * @param {AssignmentData} assignment
   */
  constructor(root, assignment) {
    this.root = root;
    this.assignment = assignment;
    this.work = new StudentWork(assignment);
    /** The number or name whose tasks are shown, as it was typed. It is empty if none are. */
    this.student = "";

    if (window.top !== window) {
      htmlElement("p", root, { className: "warning", textContent: FRAME_WARNING });
    }
    this.prompt = htmlElement("p", root, { textContent: WHO_IS_THERE });
    this.field = this.#addForm();
    const messages = htmlElement("div", root, { className: "own-controls" });
    this.notice = htmlElement("p", messages, { role: "status" });
    this.introduction = htmlElement("p", root, { tabIndex: -1 });
    this.taskList = new TaskList(root, assignment, (task, answer) => {
      this.work.store(this.student, { [task]: answer });
      this.#showProgress();
    });

    this.footer = htmlElement("div", root, { className: "own-controls hand-in", hidden: true });
    this.warning = htmlElement("p", this.footer, { className: "warning", role: "alert" });
    this.progress = htmlElement("span", this.footer, { ariaLive: "polite" });
    this.buttons = htmlElement("div", this.footer, { className: "buttons-row" });
    addButton(this.buttons, "Save my answers", () => this.save()).className = "primary";
    addButton(this.buttons, "Close or remove…", () => offerToCloseWork(this));

    this.#watchBrowser();
    const reloadingStudent = takeStudentAfterReload(assignment.name);
    if (reloadingStudent) this.open(reloadingStudent);
  }

  /**
   * Show a student's tasks and stored answers.
   * @param {string} student
   * @param {string} message It is shown above the tasks.
   */
  async open(student, message = "") {
    const exercises = await unpackExercises(this.assignment, student);
    this.student = student;
    this.field.value = student;
    this.prompt.hidden = true;
    this.notice.textContent = message;
    this.introduction.textContent =
      `This is variant ${variantOf(this.assignment, student)}, for ${student}. Check that ` +
      `this is your number or name, because it decides your tasks. ${this.#describeStoredWork()} ` +
      "When you are done, save your answers and hand in the saved file. On a shared computer, " +
      "remove your work afterwards.";
    this.taskList.showExercises(exercises);
    this.footer.hidden = false;
    this.#showAnswers();
    // A screen reader reads the introduction, and a phone puts its keyboard away.
    this.introduction.focus({ preventScroll: true });
  }

  /**
   * Take the student's number and answers off the page, and ask again who is there.
   * @param {string} message
   */
  close(message = "") {
    this.student = "";
    this.field.value = "";
    this.prompt.hidden = false;
    this.notice.textContent = message;
    this.introduction.textContent = "";
    this.progress.textContent = "";
    this.footer.hidden = true;
    this.taskList.clear();
    this.root.querySelector("dialog")?.remove();
  }

  /** Put the number whose tasks are shown back into the field. */
  resetField() {
    this.field.value = this.student;
    this.#showWarning();
  }

  /** Download the file that the student hands in. */
  save() {
    const file = writeAnswersFile(this.assignment, this.student, this.work.answersOf(this.student));
    download(file, file.name);
    this.work.recordFile(this.student, file.name);
    const incomplete = this.taskList.incompleteTasks;
    let message = `Saved as ${file.name}. Hand in this file.`;
    if (incomplete.length) message += ` You have not completed ${nameTasks(incomplete)}.`;
    this.progress.textContent = message;
  }

  /** Add the form that asks who is there, and return its text field. */
  #addForm() {
    const form = htmlElement("form", this.root, { className: "own-controls who" });
    const label = htmlElement("label", form, { textContent: "Your student number or name" });
    // Autocompletion would offer the numbers of earlier students.
    const field = htmlElement("input", label, {
      autocomplete: "off",
      maxLength: MAX_STUDENT_LENGTH,
      spellcheck: false,
      oninput: () => this.#showWarning(),
    });
    // Enter in the field clicks this button too. A sandboxed frame would suppress a submit event.
    const submit = htmlElement("button", form, { textContent: "Show my tasks" });
    submit.onclick = (event) => {
      event.preventDefault();
      this.#changeStudent(field.value.trim());
    };
    const picker = htmlElement("input", form, { type: "file", accept: ".json", hidden: true });
    picker.onchange = async () => {
      const [file] = picker.files ?? [];
      if (file) await this.#load(file);
      picker.value = "";
    };
    addButton(form, "Load my answers", () => picker.click(), "Continue from a file that you saved");
    return field;
  }

  #watchBrowser() {
    this.work.watchOtherTabs(
      () => this.#showAnswers(),
      (student) => {
        if (isSameStudent(student, this.student)) this.close(CLOSED_ELSEWHERE);
      },
    );
    addEventListener("beforeunload", (event) => {
      if (this.work.hasAnswersAtRisk) event.preventDefault();
    });
    // The browser may keep the page in memory, and show it again to whoever presses Back.
    addEventListener("pagehide", () => {
      rememberForReload(this.assignment.name, this.student);
      this.close();
    });
  }

  /** @param {string} student */
  #changeStudent(student) {
    if (!plainIdentity(student)) {
      this.notice.textContent = "Type your student number or name first.";
      this.field.focus();
    } else if (this.#wouldHideAnswers(student)) {
      offerToCarryOver(this, student);
    } else {
      this.open(student);
    }
  }

  /**
   * Return whether opening `student` would take the answers of another number off the page.
   * @param {string} student
   */
  #wouldHideAnswers(student) {
    if (!this.student || isSameStudent(student, this.student)) return false;
    return answeredTasks(this.work.answersOf(this.student)).length > 0;
  }

  #describeStoredWork() {
    const tasks = answeredTasks(this.work.answersOf(this.student));
    if (tasks.length) return `Your earlier work on ${nameTasks(tasks)} is shown below.`;
    return "This browser holds no earlier answers for it.";
  }

  #showAnswers() {
    if (!this.student) return;
    this.taskList.showAnswers(this.work.answersOf(this.student));
    this.#showProgress();
  }

  #showProgress() {
    const total = this.assignment.tasks.length;
    const complete = total - this.taskList.incompleteTasks.length;
    const text = `You have completed ${complete} of ${total} ${total === 1 ? "task" : "tasks"}.`;
    announce(this.progress, text);
    this.#showWarning();
  }

  /**
   * Warn if the work cannot be stored, or if the field holds a number that has not been confirmed.
   * Answers and files would still go under the earlier number, so the tasks are locked until then.
   */
  #showWarning() {
    const isUnconfirmed = !isSameStudent(this.field.value, this.student);
    this.taskList.root.inert = isUnconfirmed;
    this.buttons.inert = isUnconfirmed;
    if (isUnconfirmed) announce(this.warning, UNCONFIRMED_NUMBER);
    else announce(this.warning, this.work.isPersistent ? "" : STORAGE_WARNING);
  }

  /** @param {File} file */
  async #load(file) {
    const content = await readAnswersFile(this.assignment, file);
    if ("error" in content) {
      this.notice.textContent = `${file.name} was not loaded, and your work is unchanged. ${content.error}`;
      return;
    }
    const { student, answers } = content;
    const stored = this.work.answersOf(student);
    const replaced = answeredTasks(stored).filter(
      (task) => !isSameAnswer(stored[task], answers[task]),
    );
    let message = `Loaded ${file.name}. `;
    if (this.#wouldHideAnswers(student)) message += `${describeEarlierWork(this.student)} `;
    if (replaced.length) message += `The file replaced your work on ${nameTasks(replaced)}. `;
    this.work.store(student, answers);
    this.work.recordFile(student, file.name);
    await this.open(student, message);
    if (!replaced.length) return;
    addButton(this.notice, "Bring back the answers that it replaced", () => {
      for (const task of replaced) this.work.store(student, { [task]: stored[task] });
      this.open(student);
    });
  }
}

function startStudentPage() {
  // In a browser that is too old to unpack the tasks, the advice to use another one stays.
  if (!("DecompressionStream" in window)) return;
  const root = /** @type {HTMLElement} */ (document.querySelector("main"));
  new StudentPage(root, JSON.parse(document.getElementById("assignment")?.textContent ?? ""));
  document.getElementById("without-scripts")?.remove();
}

startStudentPage();
