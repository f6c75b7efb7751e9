// Shows one slide: its title, text and picture, and as much of them as the clicks have revealed.

import { htmlElement } from "../../drawing/common/elements.js";
import { fitFormulas } from "./fitting.js";
import { isScaled } from "./scaling.js";
import { SlidePicture } from "./slide_picture.js";

/** @import { PictureData, SlideData } from "./types.js" */
/**
 * @typedef {object} Moment The state of a slide between two clicks.
 * @property {number} fragments How many fragments are shown.
 * @property {number} step The picture's step, counted from 1.
 */

// Text that is smaller than this cannot be read from the back of a room, so it scrolls instead.
const MIN_TEXT_PERCENT = 60;
const TEXT_PERCENT_STEP = 5;
// Accents and subscripts may reach a little beyond their line without being cut off.
const OVERFLOW_TOLERANCE_PIXELS = 4;
// A wider picture would have to shrink to fit beside the column of text.
const MAX_PICTURE_WIDTH_BESIDE_TEXT = 830;

/**
 * Returns a slide's moments in order. The picture's steps run where its link stands among the
 * pauses.
 * @param {SlideData} slide
 * @returns {Moment[]}
 */
export function momentsOf(slide) {
  const moments = [];
  for (let fragments = 0; fragments <= slide.fragments; fragments++) {
    let { steps } = slide;
    if (fragments < slide.fragmentsBeforePicture) steps = steps.slice(0, 1);
    if (fragments > slide.fragmentsBeforePicture) steps = steps.slice(-1);
    for (const step of steps) moments.push({ fragments, step });
  }
  return moments;
}

/**
 * Returns the classes by which slide.css lays out a slide.
 * @param {SlideData} slide
 * @param {PictureData | null} data
 */
function layoutClassesOf(slide, data) {
  const { switches } = slide.state;
  const board = data?.charts ? undefined : data?.board;
  const isNarrow = board && board.width <= MAX_PICTURE_WIDTH_BESIDE_TEXT;
  const showsCode = Boolean(board?.code.length) && switches.code !== false;
  const classes = ["slide"];
  if (slide.number === 0) classes.push("title-slide");
  if (slide.picture === null) classes.push("text-only");
  if (isNarrow && !showsCode && slide.html.trim()) classes.push("beside");
  for (const part of ["caption", "facts", "code", "legend"]) {
    if (switches[part] === false) classes.push(`no-${part}`);
  }
  return classes.join(" ");
}

export class SlideView {
  /**
   * @param {HTMLElement} parent
   * @param {SlideData} slide
   * @param {PictureData | null} data It is null if there is no picture, or none yet.
   * @param {{chartScript: string, onShow: () => void}} hooks
   */
  constructor(parent, slide, data, hooks) {
    this.slide = slide;
    this.fragments = 0;
    this.root = htmlElement("section", parent, { className: layoutClassesOf(slide, data) });
    this.heading = htmlElement("h2", this.root, { innerHTML: slide.titleHtml });
    for (const textContent of slide.problems) {
      htmlElement("p", this.root, { className: "slide-problem", textContent, role: "alert" });
    }
    const body = htmlElement("div", this.root, { className: "slide-body" });
    this.text = htmlElement("div", body, { className: "slide-text", innerHTML: slide.html });
    this.stage = htmlElement("div", body, { className: "slide-stage" });
    this.stage.hidden = slide.picture === null;

    if (!data) htmlElement("p", this.stage, { textContent: "Drawing this picture…" });
    this.picture = data && new SlidePicture(this.stage, data, hooks);
    if (data?.board) {
      const step = this.picture?.stepping ? slide.steps[0] : null;
      this.picture?.player?.restore({ ...slide.state, step });
    }

    this.observer = new ResizeObserver(() => this.fitText());
    this.observer.observe(this.root);
    this.fitText();
  }

  /** Makes wide formulas smaller, and then the whole text if there is too much of it. */
  fitText() {
    fitFormulas(this.heading);
    let percent = 100;
    this.resizeText(percent);
    while (percent > MIN_TEXT_PERCENT && isScaled() && this.textOverflows()) {
      percent -= TEXT_PERCENT_STEP;
      this.resizeText(percent);
    }
    // Text that scrolls must be within reach of the keyboard.
    if (this.textOverflows()) this.text.tabIndex = 0;
  }

  /** @param {number} percent */
  resizeText(percent) {
    this.text.style.setProperty("--share", String(percent / 100));
    fitFormulas(this.text);
  }

  textOverflows() {
    const { scrollHeight, clientHeight, scrollWidth, clientWidth } = this.text;
    const overflow = Math.max(scrollHeight - clientHeight, scrollWidth - clientWidth);
    return overflow > OVERFLOW_TOLERANCE_PIXELS;
  }

  /**
   * The present moment. The player's own controls may have led to a step that the slide lacks.
   * @returns {Moment}
   */
  get moment() {
    const player = this.picture?.stepping;
    return { fragments: this.fragments, step: player ? player.index + 1 : this.slide.steps[0] };
  }

  /**
   * Returns the nearest moment of this slide in the given direction, if there is one.
   * @param {number} direction It is 1 for forwards and −1 for backwards.
   * @returns {Moment | undefined}
   */
  neighbour(direction) {
    const present = this.moment;
    const moments = momentsOf(this.slide);
    if (direction < 0) moments.reverse();
    return moments.find(({ fragments, step }) => {
      const difference = fragments - present.fragments || step - present.step;
      return direction * difference > 0;
    });
  }

  /** @param {Moment} moment */
  show({ fragments, step }) {
    this.fragments = Math.min(fragments, this.slide.fragments);
    this.text.querySelectorAll(".fragment").forEach((fragment, index) => {
      fragment.classList.toggle("later", index >= fragments);
    });
    this.stage.classList.toggle("later", fragments < this.slide.fragmentsBeforePicture);
    if (step !== this.moment.step) this.picture?.stepping?.controls.jump(step - 1);
  }

  destroy() {
    this.observer.disconnect();
    this.picture?.destroy();
    this.root.remove();
  }
}
