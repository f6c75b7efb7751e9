// The quiz is the bar that asks a question, holds the answer, and gives hints and verdicts. What a
// click means and which answers are right is left to the rules of its task.
//
// The bar's height is fixed by quiz.css, so that the picture under it stays still.

import { addButton, htmlElement } from "../common/elements.js";

/** @import { Answer, Help, MarksByClass, Marks, Outcome, Rules } from "./types.js" */
/**
 * A task is a question together with the picture on which it is answered.
 * @typedef {object} Task
 * @property {string} prompt
 * @property {Help} hint
 * @property {Help} solution
 * @property {Rules} rules
 * @property {(marks: MarksByClass, answer: Answer) => void} showMarks It replaces earlier marks.
 * @property {(key: string) => number} [readingPosition] It sorts shapes from the top left.
 * @property {(key: string) => void} [reveal] It brings a shape into view.
 */
/**
 * @typedef {object} QuizOptions
 * @property {boolean} [isPrediction] A complete answer is then checked at once.
 * @property {boolean} [isScored] The buttons then say what they cost.
 * @property {boolean} [isHomework] The quiz then tells only whether an answer is complete.
 * @property {(action: "answer" | "check" | "hint" | "solution", answer: Answer) => void} [onAction]
 *   It is called when the answer changes, a complete answer is checked, or help is asked for.
 */

/** @param {Answer} answer */
function isEmptyAnswer(answer) {
  return Object.keys(answer).length === 0;
}

/**
 * Returns what a hint or a solution marks: its own keys, and the marks of its answer.
 * @param {Help} help
 * @param {Rules} rules
 * @returns {Marks}
 */
function findHelpMarks(help, rules) {
  if (isEmptyAnswer(help.answer)) return { keys: help.keys };
  const { keys, links } = rules.findMarks(help.answer);
  return { keys: [...help.keys, ...keys], links };
}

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
    /** @type {Answer | null} "Clear" has just removed this answer, and can bring it back. */
    this.clearedAnswer = null;
    /** @type {"hint" | "solution" | null} This help stays in view while the answer changes. */
    this.help = null;

    this.root = htmlElement("div", parent, { className: "quiz" });
    this.message = htmlElement("p", this.root, { role: "status", tabIndex: 0 });
    this.actions = htmlElement("span", this.root, { className: "actions" });
    this.addCheckButton();
    this.clearButton = addButton(this.actions, "Clear", () => this.clearOrRestore());
    this.addHelpButton("hint", "Hint", "−3");
    this.addHelpButton("solution", "Solution", "no points");
    this.nextButtons = htmlElement("div", this.root, {
      className: "next",
      role: "group",
      ariaLabel: "Next node",
      hidden: true,
    });
  }

  addCheckButton() {
    const { isScored, isPrediction, isHomework } = this.options;
    const title = isScored ? "A wrong answer costs 1 point" : "";
    const button = addButton(this.actions, "Check", () => this.check(), title);
    button.className = "check";
    button.hidden = Boolean(isPrediction ?? isHomework);
  }

  /**
   * @param {"hint" | "solution"} help
   * @param {string} name
   * @param {string} penalty
   */
  addHelpButton(help, name, penalty) {
    const label = this.options.isScored ? `${name} (${penalty})` : name;
    const button = addButton(this.actions, label, () => this.showHelp(help));
    button.hidden = Boolean(this.options.isHomework);
  }

  get isComplete() {
    return this.task?.rules.check(this.answer).is_whole ?? false;
  }

  /**
   * Starts a task with an empty answer.
   * @param {Task | null} task
   * @param {string} idleText It is shown if there is no task.
   */
  setTask(task, idleText = "") {
    this.task = task;
    this.answer = {};
    this.clearedAnswer = null;
    this.help = null;
    this.actions.style.visibility = task ? "" : "hidden";
    if (task) {
      this.draw();
    } else {
      this.showMessage("", idleText);
      this.nextButtons.replaceChildren();
    }
  }

  /**
   * Changes the answer as a click on this shape does, if the shape is one of the targets.
   * @param {string} key
   */
  click(key) {
    if (!this.task?.rules.targets.has(key)) return;
    const { answer, note } = this.task.rules.click(this.answer, key);
    this.changeAnswer(answer, note);
  }

  /**
   * Chooses a shape by its button. The view follows, since the shape may lie outside it.
   * @param {string} key
   */
  clickAndReveal(key) {
    this.click(key);
    this.task?.reveal?.(key);
  }

  clearOrRestore() {
    const { answer, clearedAnswer } = this;
    if (clearedAnswer) {
      this.changeAnswer(clearedAnswer);
    } else {
      this.changeAnswer({}, undefined, isEmptyAnswer(answer) ? null : answer);
    }
  }

  /**
   * @param {Answer} answer
   * @param {string} [note] It is shown in place of the prompt or the help.
   * @param {Answer | null} clearedAnswer The user is offered to bring this answer back.
   */
  changeAnswer(answer, note, clearedAnswer = null) {
    const hasChanged = JSON.stringify(answer) !== JSON.stringify(this.answer);
    this.answer = answer;
    this.clearedAnswer = clearedAnswer;
    this.draw(note);
    if (!hasChanged) return;
    this.options.onAction?.("answer", answer);
    if (this.options.isPrediction && this.isComplete) this.check();
  }

  /** @param {"hint" | "solution"} help */
  showHelp(help) {
    this.help = help;
    this.draw();
    this.options.onAction?.(help, this.answer);
  }

  /**
   * @param {string} verdict It comes first, in bold, and the style sheet colours the text by it.
   * @param {string} text
   */
  showMessage(verdict, text) {
    const lead = htmlElement("strong", null, { textContent: verdict ? `${verdict}. ` : "" });
    this.message.replaceChildren(lead, text);
    this.message.dataset.verdict = verdict;
  }

  /**
   * Brings the marks, the message and the buttons up to date with the answer and the help.
   * @param {string} [note] It is shown in place of the prompt or the help.
   */
  draw(note) {
    const { task, answer, help } = this;
    if (!task) return;
    /** @type {MarksByClass} */
    const marks = { chosen: task.rules.findMarks(answer) };
    if (help === "hint") marks.hinted = findHelpMarks(task.hint, task.rules);
    if (help === "solution") marks.right = findHelpMarks(task.solution, task.rules);
    task.showMarks(marks, answer);

    if (help && !note) {
      this.showMessage(help === "hint" ? "Hint" : "Solution", task[help].text);
    } else if (!this.options.isHomework) {
      this.showMessage("", note ?? task.prompt);
    } else if (this.isComplete) {
      this.showMessage("Complete", `${note ?? ""} That does not say whether it is right.`);
    } else {
      this.showMessage("Not complete", note ?? task.prompt);
    }
    this.clearButton.textContent = this.clearedAnswer ? "Bring it back" : "Clear";
    this.drawNextButtons(task);
  }

  /**
   * Offers the possible next clicks as buttons, in the order of the picture. If one of the old
   * buttons had the focus, the first new one gets it.
   * @param {Task} task
   */
  drawNextButtons(task) {
    const { nextButtons, answer } = this;
    const hadFocus = nextButtons.matches(":focus-within");
    /** @param {string} key */
    const positionOf = (key) => task.readingPosition?.(key) ?? 0;
    const clicks = task.rules.listNextClicks?.(answer) ?? [];
    clicks.sort((first, second) => positionOf(first.key) - positionOf(second.key));
    const undoKey = task.rules.findUndoKey?.(answer);
    if (undoKey) clicks.push({ key: undoKey, label: "← one back" });

    nextButtons.replaceChildren();
    for (const { key, label } of clicks) {
      addButton(nextButtons, label, () => this.clickAndReveal(key));
    }
    if (hadFocus) nextButtons.querySelector("button")?.focus();
  }

  /** Shows the verdict on the answer. An incomplete answer is only told what it lacks. */
  check() {
    const { task, answer } = this;
    if (!task) return;
    const outcome = task.rules.check(answer);
    if (!outcome.is_whole) {
      this.draw(outcome.reason);
      return;
    }
    if (outcome.correct) {
      this.showCorrect(task, outcome);
    } else {
      this.showWrong(task, outcome);
    }
    this.options.onAction?.("check", answer);
  }

  /**
   * @param {Task} task
   * @param {Outcome} outcome
   */
  showCorrect(task, outcome) {
    task.showMarks({ right: task.rules.findMarks(this.answer) }, this.answer);
    const advice = this.options.isPrediction ? " Next shows the algorithm's own choice." : "";
    this.showMessage("Correct", outcome.reason + advice);
  }

  /**
   * @param {Task} task
   * @param {Outcome} outcome
   */
  showWrong(task, outcome) {
    const { rules } = task;
    /** @type {MarksByClass} */
    const marks = { chosen: rules.findMarks(this.answer), wrong: outcome };
    const solutionNote = this.options.isPrediction ? rules.solutionNote : undefined;
    if (solutionNote) marks.right = findHelpMarks(task.solution, rules);
    task.showMarks(marks, this.answer);
    this.showMessage("Not yet", `${outcome.reason} ${solutionNote ?? ""}`);
  }
}
