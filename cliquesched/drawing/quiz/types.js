// Questions, as drawing/questions.py and views.exercises.py write them.

/** @import { Board, Shape } from "../player/types.js" */

/** @typedef {Record<string, string>} Answer */
/** @typedef {{text: string, answer: Answer, keys: string[]}} Help */
/** @typedef {{value: string, label: string, keys: string[], shows: string[]}} ChoiceOption */
/** @typedef {{from: string, to: string, like: string, words: string, isBackward?: boolean}} Link Along the shape `like`, if that is drawn. */
/** @typedef {{correct: boolean, reason: string, is_whole: boolean, keys: string[], links?: Link[]}} Outcome */
/** @typedef {{keys: string[], links?: Link[]}} Marks */
/**
 * @typedef {object} Question Each kind has only its own part of the last properties.
 * @property {"choice" | "matching" | "path"} kind
 * @property {string} prompt
 * @property {Help} hint
 * @property {Help} solution
 * @property {Record<string, Shape>} shapes
 * @property {Record<string, Shape>} on_demand
 * @property {Record<string, ChoiceOption[]>} fields
 * @property {Record<string, Outcome>} outcomes
 * @property {number[]} edges
 * @property {string} machines
 * @property {number[]} used
 */
/** @typedef {{cliques: string[], cells: [number, number][], is_upright: boolean}} Layers */
/** @typedef {{nodes: [string, string][], arcs: [number, number, number, string][], cost_unit: [string, string]}} Network */
/**
 * @typedef {object} Rules What the clicks on one question's picture mean, and which answers are right.
 * @property {Map<string, string>} targets The shapes to click, with a label if the keyboard can reach them too.
 * @property {(answer: Answer, key: string) => {answer: Answer, note?: string}} click
 * @property {(answer: Answer) => Marks} marks
 * @property {(answer: Answer) => string[]} [pressed] The targets that the answer holds, if those are not its marks.
 * @property {(answer: Answer) => Outcome} check
 * @property {(answer: Answer) => [string, string][]} [next] Buttons for the next click: a key and a label each.
 * @property {(answer: Answer) => string | undefined} [back] The key that takes the last click back.
 */
/** @typedef {Partial<Record<"chosen" | "hinted" | "right" | "wrong", Marks>>} Painting */
/**
 * @typedef {object} ScheduleTask
 * @property {string} task
 * @property {import("../workbench/types.js").InstanceData} instance
 * @property {Answer} start
 * @property {string} optimum Blank in homework.
 * @property {Help} hint
 * @property {Help} solution
 */
/** @typedef {{board: Board, schedule?: ScheduleTask}} ExerciseData */

export {};
