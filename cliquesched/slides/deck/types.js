// A lecture, as slides/deck.py and slides/picture.py write it.

/**
 * @typedef {object} SlideData Its HTML comes from slides/lecture.py, and is safe.
 * @property {string} title
 * @property {string} titleHtml
 * @property {string} html
 * @property {string | null} link
 * @property {number | null} picture
 * @property {number} step The one that it opens on, from 1.
 * @property {import("../../drawing/player/types.js").PlayerState} state
 * @property {string[]} problems
 */
/** @typedef {{title: string, slides: SlideData[]}} LectureData */
/** @typedef {[string, {data: object[], layout: Record<string, any>}]} ChartData With its heading. */
/**
 * @typedef {object} PictureData
 * @property {string} [notice]
 * @property {number} [firstFrame]
 * @property {import("../../drawing/player/types.js").Board} [board]
 * @property {ChartData[]} [charts]
 * @property {import("../../drawing/workbench/types.js").WorkbenchData} [workbench]
 * @property {import("../../drawing/quiz/types.js").ExerciseData[]} [exercises]
 */

export {};
