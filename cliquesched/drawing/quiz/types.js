// These types describe questions and exercises as drawing/questions.py and views/exercises.py write
// them, and the interface that the rules of each kind of question implement. drawing/questions.py
// explains the fields in full. A key is always that of a shape on the canvas.

/** @import { Board, Shape } from "../player/types.js" */
/** @import { InstanceData } from "../workbench/types.js" */

/** @typedef {Record<string, string>} Answer It maps the names of fields to their values. */

/**
 * This is a hint or a solution. Its answer, which may be partial, and its keys are marked.
 * @typedef {{text: string, answer: Answer, keys: string[]}} Help
 */

/**
 * A click on one of `keys` chooses the option, which marks those and the keys in `shows`.
 * @typedef {{value: string, label: string, keys: string[], shows: string[]}} ChoiceOption
 */

/**
 * A link is a line between two boxes, which is drawn to show a part of an answer.
 * @typedef {object} Link
 * @property {string} from
 * @property {string} to
 * @property {string} edgeKey If an edge with this key is drawn, the link follows its course.
 * @property {string} description
 * @property {boolean} [isBackward] Whether it runs against an arc, and so is dashed.
 */

/** @typedef {{keys: string[], links?: Link[]}} Marks These shapes and links show an answer. */

/**
 * This is the verdict on an answer, with the marks that show what is wrong with it. An answer that
 * is not whole, that is, incomplete, counts as neither right nor wrong.
 * @typedef {Marks & {correct: boolean, reason: string, is_whole: boolean}} Outcome
 */

/**
 * These are all the marks on the picture, by their CSS classes. A later class overrides an earlier.
 * @typedef {Partial<Record<"chosen" | "hinted" | "right" | "wrong", Marks>>} MarksByClass
 */

/**
 * A question has only those of the last five properties that belong to its kind.
 * @typedef {object} Question
 * @property {"choice" | "matching" | "path"} kind
 * @property {string} prompt
 * @property {Help} hint
 * @property {Help} solution
 * @property {Record<string, Shape>} shapes They are drawn while the question is asked.
 * @property {Record<string, Shape>} on_demand Each is drawn only while it is marked.
 * @property {Record<string, ChoiceOption[]>} fields The options of a choice question.
 * @property {Record<string, Outcome>} outcomes The verdicts of a choice question.
 * @property {number[]} edges The edges of a matching question.
 * @property {string} machines The machines that a matching question is about, in words.
 * @property {number[]} used The flow of a path question: an arc's index for each unit on it.
 */

/**
 * All matching questions of a board share this.
 * @typedef {object} Layers
 * @property {string[]} cliques The cliques' names. There are as many layers.
 * @property {[number, number][]} cells The clique and the layer of each job in the grid.
 * @property {boolean} is_upright Whether the layers are above the cliques, rather than beside them.
 */

/**
 * All path questions of a board share this.
 * @typedef {object} Network
 * @property {[string, string][]} nodes Each has a key and a name. The source and sink come first.
 * @property {[number, number, number, string][]} arcs Each has a tail, head, capacity and cost.
 * @property {[string, string]} cost_unit The numerator and denominator of the unit of costs.
 */

/**
 * The rules of a question say what clicks on its picture mean, and which answers are right.
 * @typedef {object} Rules
 * @property {Map<string, string>} targets The keys of the shapes that can be clicked. Each has a
 *   name if the keyboard can reach it too, and otherwise the empty string.
 * @property {(answer: Answer, key: string) => {answer: Answer, note?: string}} click It returns the
 *   answer after a click on a target, and perhaps a remark for the student.
 * @property {(answer: Answer) => Marks} findMarks
 * @property {(answer: Answer) => Outcome} check
 * @property {(answer: Answer) => string[]} [listPressed] It returns the targets that are part of
 *   the answer. Without it, those are the marked keys.
 * @property {(answer: Answer) => {key: string, label: string}[]} [listNextClicks] It returns the
 *   clicks that may come next, which are also offered as buttons.
 * @property {(answer: Answer) => string | undefined} [findUndoKey] It returns the target on which a
 *   click takes the last one back.
 * @property {string} [solutionNote] With this, a wrong prediction is shown the solution too.
 */

/**
 * This is the exercise of finding an optimal schedule.
 * @typedef {object} ScheduleTask
 * @property {string} task
 * @property {InstanceData} instance
 * @property {Answer} start
 * @property {string} optimum In cost units. It is empty in homework, which must not give it away.
 * @property {Help} hint
 * @property {Help} solution
 */

/**
 * An exercise is the question on the board's first frame, unless it has a `schedule`.
 * @typedef {{board: Board, schedule?: ScheduleTask}} ExerciseData
 */

export {};
