// These are the rules of a question that asks for at most one option in each of its fields. Python
// has graded every possible answer in advance, so checking one means looking it up.

/** @import { Answer, Outcome, Question, Rules } from "./types.js" */

/** @type {Outcome} Homework lists only the incomplete answers, so any other has this outcome. */
const UNGRADED_COMPLETE_ANSWER = { correct: false, reason: "", is_whole: true, keys: [] };

/** @implements {Rules} */
export class ChoiceRules {
  /** @param {Question} question */
  constructor({ fields, outcomes }) {
    this.fieldNames = Object.keys(fields);
    this.outcomes = outcomes;
    this.options = Object.entries(fields).flatMap(([field, options]) =>
      options.map((option) => ({ field, ...option })),
    );
    /** @type {Map<string, string>} */
    this.targets = new Map();
    for (const { keys, label } of this.options) {
      for (const key of keys) {
        this.targets.set(key, label);
      }
    }
  }

  /** @param {Answer} answer */
  listChosenOptions(answer) {
    return this.options.filter(({ field, value }) => answer[field] === value);
  }

  /**
   * Toggles every option that has this shape.
   * @param {Answer} answer
   * @param {string} key
   */
  click(answer, key) {
    const changed = { ...answer };
    for (const { field, value, keys } of this.options) {
      if (!keys.includes(key)) continue;
      if (answer[field] === value) {
        delete changed[field];
      } else {
        changed[field] = value;
      }
    }
    return { answer: changed };
  }

  /** @param {Answer} answer */
  findMarks(answer) {
    const chosen = this.listChosenOptions(answer);
    return { keys: chosen.flatMap(({ keys, shows }) => [...keys, ...shows]) };
  }

  /**
   * Looks the answer up. A value that is none of its field's options counts as no choice.
   * @param {Answer} answer
   */
  check(answer) {
    const chosen = this.listChosenOptions(answer);
    const valueOfField = new Map(chosen.map(({ field, value }) => [field, value]));
    const values = this.fieldNames.map((field) => valueOfField.get(field) ?? "");
    return this.outcomes[values.join("|")] ?? UNGRADED_COMPLETE_ANSWER;
  }
}
