// These types describe a storyboard as drawing/board_json.py writes it. drawing/storyboard.py and
// drawing/shapes.py explain the fields in full. Lengths are in the picture's units, and a pick is a
// string such as "job:3".

/**
 * A text with formulas is a list of pieces, each with its MathML or else with the empty string.
 * @typedef {string | [string, string][]} RichText
 */

/** @typedef {{x: number, y: number, width: number, height: number}} Area */

/**
 * A subject is the part of the picture that a step is about. With `enlarge`, the view zooms to it.
 * @typedef {Area & {enlarge?: boolean}} Subject
 */

/**
 * @typedef {object} PlayerState
 * @property {number | null} step It counts from 1.
 * @property {string | null} highlight The pick that is highlighted.
 * @property {Record<string, boolean>} switches
 */

/**
 * A box has x, y, w, h and r. A text has x and y, and a heading also has w. A path has none of
 * these. They are declared for every kind, to spare the code that knows the kind from checking.
 * @typedef {object} Shape
 * @property {"box" | "text" | "path"} kind
 * @property {number} layer It runs from 0, at the back, to 4.
 * @property {number} x The left side of a box, or the anchor of a text.
 * @property {number} y The top of a box, or the vertical centre of a text.
 * @property {number} w The width of a box, or of the panel under a heading.
 * @property {number} h The height of a box.
 * @property {number} r The radius of a box's corners.
 * @property {string} [d] The SVG data of a path.
 * @property {string} [fill]
 * @property {string} [stroke]
 * @property {string} [hatch]
 * @property {string} [text]
 * @property {string} [whole] The full text, if `text` is shortened.
 * @property {number} [size] The font size.
 * @property {number} [textWidth] The width that the layout has reserved for the text.
 * @property {string} [ink] The colour of the text.
 * @property {"start" | "middle" | "end"} [anchor]
 * @property {string} [styles] CSS classes, separated by spaces.
 * @property {RichText} [tip]
 * @property {string[]} [tags] The picks that highlight the shape.
 * @property {string} [pick] What a click on the shape picks.
 * @property {[string, boolean][]} [when] The states that switches must have for it to be shown.
 * @property {boolean} [pinned] Whether it stays in view while the view moves down.
 * @property {boolean} [unread] Whether "As text" leaves it out.
 * @property {boolean} [isSet] The state of whatever its pick toggles.
 */

/**
 * @typedef {object} Frame
 * @property {RichText} caption
 * @property {number | null} line The current line of the pseudocode, counted from 1.
 * @property {[string, string][]} facts Names with their values.
 * @property {Record<string, Shape | null>} changes Null removes the shape with that key.
 * @property {Subject | null} subject
 * @property {unknown} question quiz/types.js declares it.
 * @property {Record<string, number>} jumps On a board without steps, the frames that picks lead to.
 */

/**
 * @typedef {object} Board
 * @property {string} title
 * @property {number} width
 * @property {number} height
 * @property {number} windowWidth The width that is in view at one time.
 * @property {number} headerHeight The height that the pinned shapes cover.
 * @property {{depth: number, text: RichText}[]} code
 * @property {RichText} legend
 * @property {{fill: string, hatch: string, meaning: string}[]} key The colour key.
 * @property {string} clashMeans What "As text" says of a shape with the style "clash".
 * @property {Record<string, [string, boolean]>} switches Each has a label and an initial state.
 * @property {string[]} parts The names of the panels that can be saved separately.
 * @property {Record<string, string>} picks The entries of the "Highlight" list, with their labels.
 * @property {unknown} shared The data that all questions share, which quiz/types.js declares.
 * @property {Frame[]} frames
 */

export {};
