// One slide: its title, text and picture, and what each click shows of them.

import { htmlElement } from "../../drawing/common/elements.js";
import { isScaled } from "./scaling.js";
import { SlidePicture } from "./slide_picture.js";

/** @import { PictureData, SlideData } from "./types.js" */
/** @typedef {{fragments: number, step: number}} Moment How many fragments show, and the picture's step from 1. */

const SMALLEST_SHARE = 0.6;
const WIDEST_BESIDE_TEXT = 830;

/**
 * The picture's steps run where its link stands among the pauses.
 * @param {SlideData} slide
 * @returns {Moment[]}
 */
export function momentsOf({ steps, fragments, fragmentsBeforePicture: before }) {
  return Array.from({ length: fragments + 1 }, (_, count) =>
    (count === before ? steps : [steps[count < before ? 0 : steps.length - 1]]).map((step) => ({ fragments: count, step }))).flat();
}

export class SlideView {
  /**
   * @param {HTMLElement} parent
   * @param {SlideData} slide
   * @param {PictureData | null} data
   * @param {{chartScript: string, onShow: () => void}} hooks
   */
  constructor(parent, slide, data, hooks) {
    this.slide = slide;
    this.fragments = 0;
    this.root = htmlElement("section", parent, { className: "slide" });
    const board = data?.charts ? undefined : data?.board, isNarrow = board && board.width <= WIDEST_BESIDE_TEXT;
    const { switches } = slide.state, hasCode = Boolean(board?.code.length) && switches.code !== false;
    const looks = { "title-slide": slide.number === 0, "text-only": slide.picture === null, beside: isNarrow && !hasCode && slide.html.trim() };
    for (const [look, applies] of Object.entries(looks)) this.root.classList.toggle(look, Boolean(applies));
    for (const words of ["caption", "facts", "code", "legend"]) this.root.classList.toggle(`no-${words}`, switches[words] === false);
    htmlElement("h2", this.root, { innerHTML: slide.titleHtml });
    for (const textContent of slide.problems) htmlElement("p", this.root, { className: "slide-problem", textContent, role: "alert" });
    const body = htmlElement("div", this.root, { className: "slide-body" });
    this.text = htmlElement("div", body, { className: "slide-text", innerHTML: slide.html });
    this.stage = htmlElement("div", body, { className: "slide-stage", hidden: slide.picture === null });
    if (!data) htmlElement("p", this.stage, { textContent: "Drawing this picture…" });
    this.picture = data && new SlidePicture(this.stage, data, hooks);
    if (data?.board) this.picture?.player?.restore({ ...slide.state, step: this.picture.stepping && slide.steps[0] });
    this.observer = new ResizeObserver(() => this.fitText());
    this.observer.observe(this.root);
    this.fitText();
  }

  /** Too much text gets smaller, up to a point; then it scrolls. */
  fitText() {
    const { text } = this, overflows = () => text.scrollHeight > text.clientHeight + 4 || text.scrollWidth > text.clientWidth + 4;
    text.style.removeProperty("--share");
    for (let share = 0.95; share >= SMALLEST_SHARE && isScaled() && overflows(); share -= 0.05) text.style.setProperty("--share", String(share));
    if (overflows()) text.tabIndex = 0;
  }

  /** @returns {Moment} The player's own controls may have left the slide's steps. */
  get moment() {
    const player = this.picture?.stepping;
    return { fragments: this.fragments, step: player ? player.index + 1 : this.slide.steps[0] };
  }

  /**
   * @param {number} direction 1 or −1.
   * @returns {Moment | undefined}
   */
  neighbour(direction) {
    const now = this.moment, moments = momentsOf(this.slide);
    const isBeyond = (/** @type {Moment} */ { fragments, step }) => direction * (fragments - now.fragments || step - now.step) > 0;
    return (direction > 0 ? moments : moments.reverse()).find(isBeyond);
  }

  /** @param {Moment} moment */
  show({ fragments, step }) {
    this.fragments = Math.min(fragments, this.slide.fragments);
    this.text.querySelectorAll(".fragment").forEach((part, at) => part.classList.toggle("later", at >= fragments));
    this.stage.classList.toggle("later", fragments < this.slide.fragmentsBeforePicture);
    if (step !== this.moment.step) this.picture?.stepping?.controls.jump(step - 1);
  }

  destroy() {
    this.observer.disconnect();
    this.picture?.destroy();
    this.root.remove();
  }
}
