// One option, or none, for each field. Every answer has been graded beforehand.

/** @import { Answer, Question, Rules } from "./types.js" */

// Homework lists only the answers that are not whole.
const WHOLE = { correct: false, reason: "", is_whole: true, keys: [] };

/** @type {(question: Question) => Rules} */
export const choiceRules = ({ fields, outcomes }) => {
  const options = Object.entries(fields).flatMap(([field, own]) =>
    own.map((option) => ({ field, ...option })),
  );
  const chosenIn = (/** @type {Answer} */ answer) =>
    options.filter(({ field, value }) => answer[field] === value);
  return {
    targets: new Map(options.flatMap(({ keys, label }) => keys.map((key) => [key, label]))),
    click(answer, key) {
      const changed = { ...answer };
      for (const { field, value } of options.filter(({ keys }) => keys.includes(key))) {
        if (answer[field] === value) delete changed[field];
        else changed[field] = value;
      }
      return { answer: changed };
    },
    marks: (answer) => ({
      keys: chosenIn(answer).flatMap(({ keys, shows }) => [...keys, ...shows]),
    }),
    check: (answer) =>
      outcomes[
        Object.keys(fields)
          .map((name) => chosenIn(answer).find(({ field }) => field === name)?.value ?? "")
          .join("|")
      ] ?? WHOLE,
  };
};
