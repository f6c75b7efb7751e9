// Presents a lecture. The deck itself goes full screen, so that nothing inside it can end that.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { claimKey, isForTheControl } from "../../drawing/common/key_focus.js";
import { SlidePicture } from "./slide_picture.js";

/** @import { LectureData, PictureData } from "./types.js" */
/**
 * @typedef {object} DeckHooks
 * @property {(index: number) => PictureData | null} picture Null while it is being drawn.
 * @property {string} chartScript
 * @property {(slide: number, step: number | null) => void} onPlace Both from 1; the step only if it is not the slide's own.
 * @property {boolean} [linksIntoApp]
 */

export class Deck {
  /**
   * @param {HTMLElement} root It is emptied.
   * @param {LectureData} lecture
   * @param {DeckHooks} hooks
   */
  constructor(root, lecture, hooks) {
    this.root = root;
    this.lecture = lecture;
    this.hooks = hooks;
    this.index = 0;
    /** @type {SlidePicture | null} */
    this.picture = null;
    this.life = new AbortController();
    root.replaceChildren();
    root.className = "deck own-controls";
    const bar = htmlElement("div", root, { className: "deck-bar" });
    this.title = htmlElement("h2", bar, { ariaLive: "polite" });
    this.tools = htmlElement("span", bar, { className: "deck-tools" });
    this.outline = htmlElement("select", this.tools, { ariaLabel: "Outline", onchange: () => this.show(this.outline.selectedIndex) });
    lecture.slides.forEach(({ title }, index) => this.outline.add(new Option(`${index + 1}. ${title}`)));
    this.previous = addButton(this.tools, "‹", () => this.show(this.index - 1), "Previous slide");
    this.counter = htmlElement("span", this.tools, { className: "slide-counter" });
    this.next = addButton(this.tools, "›", () => this.show(this.index + 1), "Next slide");
    for (const button of [this.previous, this.next]) button.ariaLabel = button.title;
    this.source = htmlElement("a", this.tools, { textContent: "Open", title: "This view on its own page", target: "_blank" });
    const toggle = () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen());
    addButton(this.tools, "Full screen", toggle).hidden = !document.fullscreenEnabled;
    this.text = htmlElement("div", root, { className: "slide-text" });
    this.stage = htmlElement("div", root, { className: "slide-stage" });
    // Before any player's own listener, which is on the document.
    addEventListener("keydown", (event) => this.takeKey(event), { capture: true, signal: this.life.signal });
  }

  get slide() {
    return this.lecture.slides[this.index];
  }

  destroy() {
    this.life.abort();
    this.picture?.destroy();
  }

  /**
   * @param {number} wanted
   * @param {number | null} step From 1; by default the slide's own.
   */
  show(wanted, step = null) {
    const { slides } = this.lecture, { hooks, stage } = this;
    this.index = Math.max(0, Math.min(slides.length - 1, wanted || 0));
    const { slide, index } = this, data = slide.picture === null ? null : hooks.picture(slide.picture);
    this.title.innerHTML = slide.titleHtml;
    this.text.innerHTML = slide.html;
    this.outline.selectedIndex = index;
    this.counter.textContent = `${index + 1} / ${slides.length}`;
    this.previous.disabled = index === 0;
    this.next.disabled = index === slides.length - 1;
    Object.assign(this.source, { href: `./${slide.link ?? ""}`, hidden: !hooks.linksIntoApp || !slide.link });
    this.root.classList.toggle("text-only", slide.picture === null);
    this.picture?.destroy();
    stage.replaceChildren();
    for (const textContent of slide.problems) htmlElement("p", stage, { className: "slide-problem", textContent, role: "alert" });
    if (slide.picture !== null && !data) htmlElement("p", stage, { textContent: "Drawing this picture…" });
    this.picture = data && new SlidePicture(stage, data, { chartScript: hooks.chartScript, onShow: () => this.reportPlace() });
    if (data?.board) this.picture?.player?.restore({ ...slide.state, step: this.picture.stepping && (step ?? slide.step) });
    this.reportPlace();
  }

  reportPlace() {
    const step = (this.picture?.stepping?.index ?? -1) + 1;
    this.hooks.onPlace(this.index + 1, step && step !== this.slide.step ? step : null);
  }

  /**
   * A slide's steps end where the next slide takes its picture over.
   * @param {number} index
   */
  lastStepOf(index) {
    const own = this.lecture.slides[index], following = this.lecture.slides.at(index + 1);
    return following?.picture === own.picture && following.step > own.step ? following.step - 1 : Infinity;
  }

  /** @param {KeyboardEvent} event */
  takeKey(event) {
    if (!this.root.offsetWidth || isForTheControl(event)) return;
    const player = this.picture?.stepping, step = (player?.index ?? 0) + 1, { index } = this;
    const isForward = event.key === "PageDown" || (!player && event.key === "ArrowRight");
    const isBackward = event.key === "PageUp" || (!player && event.key === "ArrowLeft");
    if (!isForward && !isBackward) return;
    claimKey(event);
    if (isForward && player && step <= player.last && step < this.lastStepOf(index)) player.controls.jump(step);
    else if (isForward && index + 1 < this.lecture.slides.length) this.show(index + 1);
    else if (isBackward && player && step > this.slide.step) player.controls.jump(step - 2);
    else if (isBackward && index > 0) this.show(index - 1, this.lastStepOf(index - 1));
  }
}
