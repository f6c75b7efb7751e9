// A lecture, as slides/deck.py and views/picture.py write it.

/**
 * @typedef {object} SlideData Its HTML comes from slides/slide_text.py, and is safe.
 * @property {number} number The title slide has 0.
 * @property {string} title
 * @property {string} titleHtml
 * @property {string} html
 * @property {string | null} link
 * @property {number | null} picture
 * @property {string} notes
 * @property {number} line Where it starts in the file.
 * @property {number[]} steps Those that the clicker goes through, from 1.
 * @property {number} fragments
 * @property {number} fragmentsBeforePicture
 * @property {import("../../drawing/player/types.js").PlayerState} state
 * @property {string[]} problems
 */
/** @typedef {{title: string, slides: SlideData[]}} LectureData */
/** @typedef {[string, {data: object[], layout: Record<string, any>}]} ChartData With its heading. */
/**
 * @typedef {object} PictureData
 * @property {string} [notice]
 * @property {boolean} [isStandIn] A sample is shown in place of the link's instance.
 * @property {number} [firstFrame]
 * @property {import("../../drawing/player/types.js").Board} [board]
 * @property {ChartData[]} [charts]
 * @property {import("../../drawing/common/text_view.js").TextPanel[]} [chartText]
 * @property {import("../../drawing/workbench/types.js").WorkbenchData} [workbench]
 * @property {import("../../drawing/quiz/types.js").ExerciseData[]} [exercises]
 */

export {};
