// Describes the data of a lecture, as slides/deck.py and views/picture.py write it.

/**
 * @typedef {object} SlideData Its HTML comes from slides/slide_text.py, and is safe.
 * @property {number} number The title slide has 0.
 * @property {string} title
 * @property {string} titleHtml
 * @property {string} html
 * @property {string | null} link
 * @property {number | null} picture The index of its picture among those of the lecture.
 * @property {string} notes
 * @property {number} line The line of the file where the slide starts.
 * @property {number[]} steps The picture's steps that the clicks go through, counted from 1.
 * @property {number} fragments How many parts of the text appear on a click of their own.
 * @property {number} fragmentsBeforePicture
 * @property {import("../../drawing/player/types.js").PlayerState} state
 * @property {string[]} problems
 */
/** @typedef {{title: string, slides: SlideData[]}} LectureData */
/** @typedef {[heading: string, chart: {data: object[], layout: Record<string, any>}]} ChartData */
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
