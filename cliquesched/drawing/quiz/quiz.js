// The bar that asks a question and says what an answer is worth. Its height is fixed, so that the picture stays still.

import { addButton, htmlElement } from "../common/elements.js";

/** @import { Answer, Help, Painting, Rules } from "./types.js" */
/**
 * @typedef {object} Task
 * @property {string} prompt
 * @property {Help} hint
 * @property {Help} solution
 * @property {Rules & {solutionNote?: string}} rules
 * @property {(painting: Painting, answer: Answer) => void} paint
 * @property {(key: string) => number} [placeOf]
 * @property {(key: string) => void} [reveal] Brings a shape into view.
 */
/**
 * @typedef {object} QuizOptions
 * @property {boolean} [isPrediction] Then a whole answer is checked at once, and a wrong one is shown a right one.
 * @property {boolean} [isScored]
 * @property {boolean} [isHomework] Then it tells only whether an answer is complete.
 * @property {(action: "answer" | "check" | "hint" | "solution", answer: Answer) => void} [onAction]
 */

export class Quiz {
  /**
   * @param {HTMLElement} parent
   * @param {QuizOptions} options
   */
  constructor(parent, options) {
    this.options = options;
    /** @type {Task | null} */
    this.task = null;
    /** @type {Answer} */
    this.answer = {};
    /** @type {"hint" | "solution" | null} It stays in view while the answer changes. */
    this.help = null;
    this.root = htmlElement("div", parent, { className: "quiz" });
    this.words = htmlElement("p", this.root, { role: "status", tabIndex: 0 });
    this.actions = htmlElement("span", this.root, { className: "actions" });
    const price = (/** @type {string} */ text) => (options.isScored ? ` (${text})` : "");
    const check = addButton(
      this.actions,
      "Check",
      () => this.check(),
      options.isScored ? "A wrong answer costs 1 point" : "",
    );
    Object.assign(check, {
      className: "check",
      hidden: Boolean(options.isPrediction ?? options.isHomework),
    });
    /** @type {Answer | null} */
    this.cleared = null;
    this.clearButton = addButton(this.actions, "Clear", () => this.clearOrRestore());
    addButton(this.actions, `Hint${price("−3")}`, () => this.offer("hint")).hidden = Boolean(
      options.isHomework,
    );
    addButton(this.actions, `Solution${price("no points")}`, () => this.offer("solution")).hidden =
      Boolean(options.isHomework);
    this.next = htmlElement("div", this.root, {
      className: "next",
      role: "group",
      ariaLabel: "Next node",
      hidden: true,
    });
  }

  /** @type {(task: Task | null, idleText?: string) => void} */
  pose(task, idleText = "") {
    Object.assign(this, { task, answer: {}, help: null, cleared: null });
    this.actions.style.visibility = task ? "" : "hidden";
    if (task) this.draw();
    else {
      this.say("", idleText);
      this.next.replaceChildren();
    }
  }

  /** @param {string} key Of the shape that was clicked. */
  click(key) {
    if (!this.task?.rules.targets.has(key)) return;
    const { answer, note } = this.task.rules.click(this.answer, key);
    this.change(answer, note);
  }

  /**
   * Chooses a node by its button. The view follows, since the node may lie outside it.
   * @param {string} key
   */
  goTo(key) {
    this.click(key);
    this.task?.reveal?.(key);
  }

  clearOrRestore() {
    const { answer, cleared } = this;
    this.change(cleared ?? {}, undefined, !cleared && Object.keys(answer).length ? answer : null);
  }

  get isComplete() {
    return this.task?.rules.check(this.answer).is_whole ?? false;
  }

  /** @type {(answer: Answer, note?: string, cleared?: Answer | null) => void} */
  change(answer, note, cleared = null) {
    this.cleared = cleared;
    const isNew = JSON.stringify(answer) !== JSON.stringify(this.answer);
    this.answer = answer;
    this.draw(note);
    if (isNew) this.options.onAction?.("answer", answer);
    if (isNew && this.options.isPrediction && this.isComplete) this.check();
  }

  /** @param {"hint" | "solution"} help */
  offer(help) {
    this.help = help;
    this.draw();
    this.options.onAction?.(help, this.answer);
  }

  /** @type {(verdict: string, text: string) => void} */
  say(verdict, text) {
    this.words.replaceChildren(
      htmlElement("strong", null, { textContent: verdict && `${verdict}. ` }),
      text,
    );
    this.words.dataset.verdict = verdict;
  }

  /** @param {Help} help */
  marksOf(help) {
    const marks = Object.keys(help.answer).length ? this.task?.rules.marks(help.answer) : undefined;
    return { keys: [...help.keys, ...(marks?.keys ?? [])], links: marks?.links };
  }

  /** @param {string} [note] */
  draw(note) {
    const { task, answer, help } = this;
    if (!task) return;
    /** @type {Painting} */
    const painting = { chosen: task.rules.marks(answer) };
    if (help) painting[help === "hint" ? "hinted" : "right"] = this.marksOf(task[help]);
    task.paint(painting, answer);
    if (help && !note) this.say(help === "hint" ? "Hint" : "Solution", task[help].text);
    else if (this.options.isHomework && this.isComplete)
      this.say("Complete", `${note ?? ""} That does not say whether it is right.`);
    else this.say(this.options.isHomework ? "Not complete" : "", note ?? task.prompt);
    this.clearButton.textContent = this.cleared ? "Bring it back" : "Clear";
    this.drawNext(task);
  }

  /** @param {Task} task The buttons stand in the picture's order, and the focus goes on to the first. */
  drawNext({ rules, placeOf = () => 0 }) {
    const hadFocus = this.next.matches(":focus-within"),
      back = rules.back?.(this.answer);
    const ways = (rules.next?.(this.answer) ?? []).sort(
      ([one], [other]) => placeOf(one) - placeOf(other),
    );
    this.next.replaceChildren();
    for (const [key, label] of ways) addButton(this.next, label, () => this.goTo(key));
    if (back) addButton(this.next, "← one back", () => this.goTo(back));
    if (hadFocus) this.next.querySelector("button")?.focus();
  }

  check() {
    const { task, answer, options } = this;
    if (!task) return;
    const outcome = task.rules.check(answer),
      chosen = task.rules.marks(answer);
    if (!outcome.is_whole) {
      this.draw(outcome.reason);
      return;
    }
    if (outcome.correct) {
      task.paint({ right: chosen }, answer);
      this.say(
        "Correct",
        outcome.reason + (options.isPrediction ? " Next shows the algorithm's own choice." : ""),
      );
    } else {
      const solutionNote = options.isPrediction ? task.rules.solutionNote : undefined;
      task.paint(
        { chosen, wrong: outcome, ...(solutionNote ? { right: this.marksOf(task.solution) } : {}) },
        answer,
      );
      this.say("Not yet", `${outcome.reason} ${solutionNote ?? ""}`);
    }
    options.onAction?.("check", answer);
  }
}
