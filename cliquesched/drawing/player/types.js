// A storyboard, as drawing/board_json.py writes it.

/** @typedef {string | [string, string][]} RichText Pieces of text, each with its MathML if it is a formula. */
/** @typedef {{x: number, y: number, width: number, height: number}} Area */
/** @typedef {{step: number | null, highlight: string | null, switches: Record<string, boolean>}} PlayerState */
/** @typedef {Area & {enlarge?: boolean}} Subject */

/**
 * @typedef {object} Shape
 * @property {"box" | "text" | "path"} kind
 * @property {number} layer
 * @property {number} x Paths have none; only boxes have w, h and r, but for a heading, whose w is its panel's.
 * @property {number} y
 * @property {number} w
 * @property {number} h
 * @property {number} r
 * @property {string} [d]
 * @property {string} [fill]
 * @property {string} [stroke]
 * @property {string} [hatch]
 * @property {string} [text]
 * @property {string} [whole] What a shortened text stands for.
 * @property {number} [size]
 * @property {number} [textWidth]
 * @property {string} [ink]
 * @property {"start" | "middle" | "end"} [anchor]
 * @property {string} [styles]
 * @property {RichText} [tip]
 * @property {string[]} [tags]
 * @property {string} [pick]
 * @property {[string, boolean][]} [when]
 * @property {boolean} [pinned]
 * @property {boolean} [unread]
 * @property {boolean} [isSet]
 */

/**
 * @typedef {object} Frame
 * @property {RichText} caption
 * @property {number | null} line
 * @property {[string, string][]} facts
 * @property {Record<string, Shape | null>} changes
 * @property {Subject | null} subject
 * @property {unknown} question See quiz/types.js, also for the board's `shared`.
 * @property {Record<string, number>} jumps On a board without steps, the frames that picks lead to.
 */

/**
 * @typedef {object} Board
 * @property {string} title
 * @property {number} width
 * @property {number} height
 * @property {number} windowWidth
 * @property {number} headerHeight
 * @property {{depth: number, text: RichText}[]} code
 * @property {RichText} legend
 * @property {{fill: string, hatch: string, meaning: string}[]} key
 * @property {string} clashMeans
 * @property {Record<string, [string, boolean]>} switches
 * @property {string[]} parts
 * @property {Record<string, string>} picks
 * @property {unknown} shared
 * @property {Frame[]} frames
 */

export {};
