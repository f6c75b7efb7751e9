// The page on which a student answers. It needs no server and no network.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { unpackedText } from "../../drawing/common/packed_text.js";
import { download } from "../../drawing/player/saving.js";
import { showExercise } from "../../drawing/quiz/exercise.js";
import { plainIdentity, variantOf } from "./student_identity.js";
import { StudentWork } from "./student_work.js";

const NOT_STORED = "This browser does not keep your work. Save your answers before you close or reload the page.";
const MOST_FILE_BYTES = 100000;

class StudentPage {
  /**
   * @param {HTMLElement} root
   * @param {import("./student_work.js").AssignmentData} assignment
   */
  constructor(root, assignment) {
    this.assignment = assignment;
    this.work = new StudentWork(assignment);
    this.student = "";
    /** @type {ReturnType<typeof showExercise>[]} */
    this.shown = [];
    htmlElement("h1", root, { textContent: assignment.title });
    const form = htmlElement("form", root, { className: "own-controls who" });
    this.field = htmlElement("input", htmlElement("label", form, { textContent: "Your student number or name " }), { maxLength: 100, required: true, value: this.work.student });
    htmlElement("button", form, { textContent: "Show my tasks" });
    form.onsubmit = (event) => {
      event.preventDefault();
      this.open(this.field.value);
    };
    const file = htmlElement("input", form, { type: "file", accept: ".json", hidden: true, onchange: () => this.load(file) });
    addButton(form, "Load my answers", () => file.click(), "From a file that you saved here");
    this.notice = htmlElement("p", htmlElement("div", root, { className: "own-controls" }), { role: "status" });
    this.tasks = htmlElement("div", root);
    this.footer = htmlElement("div", root, { className: "own-controls hand-in", hidden: true });
    this.progress = htmlElement("span", this.footer);
    addButton(this.footer, "Save my answers", () => this.save(), "The file to hand in");
    addEventListener("storage", () => this.showAnswers());
    addEventListener("beforeunload", (event) => this.work.unstored.size > 1 && event.preventDefault());
    if (this.work.student) this.open(this.work.student);
  }

  /** @param {string} typed */
  async open(typed) {
    this.notice.textContent = plainIdentity(typed) ? "" : "Type your student number or name first.";
    if (!plainIdentity(typed)) return;
    const student = typed.trim(), variant = variantOf(this.assignment, student);
    /** @type {import("../../drawing/quiz/types.js").ExerciseData[]} */
    const tasks = JSON.parse(await unpackedText(this.assignment.variants[variant - 1]));
    this.work.set("student", (this.field.value = this.student = student));
    for (const { player } of this.shown) player.destroy();
    this.tasks.replaceChildren();
    htmlElement("p", this.tasks, { textContent: `Variant ${variant}, for ${student}. Another number or name may get other tasks. When you are done, save your answers and hand that file in.` });
    this.shown = tasks.map((data, at) => {
      const { title, worth } = this.assignment.tasks[at], section = htmlElement("section", this.tasks, { ariaLabel: `Task ${at + 1}` });
      htmlElement("h2", section, { textContent: `Task ${at + 1}: ${title}` });
      htmlElement("p", section, { textContent: `${worth}.` });
      return showExercise(htmlElement("div", section), data, {
        isHomework: true,
        onAction: (_, answer) => {
          this.work.keep(student, { [at + 1]: answer });
          this.showProgress();
        },
      });
    });
    this.footer.hidden = false;
    this.showAnswers();
  }

  showAnswers() {
    const answers = this.work.answersOf(this.student);
    this.shown.forEach(({ quiz }, at) => {
      quiz.answer = answers[at + 1];
      quiz.draw();
    });
    this.showProgress();
  }

  get openTasks() {
    return this.shown.flatMap(({ quiz }, at) => (quiz.isComplete ? [] : [at + 1]));
  }

  showProgress() {
    this.progress.textContent = `${this.shown.length - this.openTasks.length} of ${this.shown.length} tasks are complete.`;
    if (this.work.unstored.size) this.notice.textContent = NOT_STORED;
  }

  save() {
    const name = `answers-${this.student.replace(/[^\p{L}\p{N}]+/gu, "-")}.json`, open = this.openTasks;
    download(new Blob([this.work.fileText(this.student)], { type: "application/json" }), name);
    this.progress.textContent = `Saved as ${name}. Hand that file in.${open.length ? ` Not complete: task ${open.join(", ")}.` : ""}`;
  }

  /** @param {HTMLInputElement} input */
  async load(input) {
    const [file] = input.files ?? [];
    if (!file) return;
    const found = this.work.read(file.size > MOST_FILE_BYTES ? "" : await file.text());
    input.value = "";
    if (typeof found === "string") {
      this.notice.textContent = `${file.name} was not loaded, and your work is unchanged. ${found}`;
      return;
    }
    const { student, answers } = found, before = this.work.answersOf(student);
    this.work.keep(student, answers);
    await this.open(student);
    this.notice.textContent = `Loaded ${file.name}. `;
    if (Object.entries(before).every(([task, answer]) => ["{}", JSON.stringify(answers[task])].includes(JSON.stringify(answer)))) return;
    addButton(this.notice, "Bring back the answers that it replaced", () => {
      this.work.keep(student, before);
      this.open(student);
    });
  }
}

new StudentPage(/** @type {HTMLElement} */ (document.querySelector("main")), JSON.parse(document.getElementById("assignment")?.textContent ?? ""));
