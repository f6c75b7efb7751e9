// Presents a lecture. The deck itself goes full screen, so that nothing inside it can end that.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { DeckKeys } from "./deck_keys.js";
import { showOverview } from "./overview.js";
import { Pen } from "./pen.js";
import { copyInto, scaledInto } from "./scaling.js";
import { SlideView, momentsOf } from "./slide_view.js";
import { Speaker } from "./speaker.js";

/** @import { Moment } from "./slide_view.js" */
/** @import { LectureData, PictureData } from "./types.js" */
/** @typedef {{slide: number | null, step: number | null, fragments: number | null}} Place Null where it is as on opening. */
/**
 * @typedef {object} DeckHooks
 * @property {(index: number) => PictureData | null} picture Null while it is being drawn.
 * @property {string} chartScript
 * @property {(place: Place) => void} onPlace
 * @property {boolean} [linksIntoApp]
 * @property {boolean} [isPreview] It hears keys only while it has the focus.
 */

// At 1080p this is scaled by 1.6, so that text of 15 px gets 24.
const SLIDE_SIZE = { width: 1200, height: 675 };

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
    /** @type {SlideView | null} */
    this.view = null;
    this.life = new AbortController();
    root.replaceChildren();
    root.className = `deck own-controls ${hooks.isPreview ? "preview" : ""}`;
    this.screen = scaledInto(root, SLIDE_SIZE, this.life.signal);
    this.tools = htmlElement("nav", this.screen, { className: "deck-tools", ariaLabel: "Slides" });
    this.sheet = htmlElement("div", this.screen, { className: "sheet" });
    this.announcer = htmlElement("p", this.screen, { className: "unseen", role: "status" });
    this.blank = htmlElement("div", root, { className: "blank", hidden: true, onclick: () => this.toggleBlank() });
    this.pen = new Pen(this.sheet, lecture.title);
    this.speaker = new Speaker(this);
    this.keys = new DeckKeys(this);
    this.previous = addButton(this.tools, "‹", () => this.advance(-1), "Back a click");
    const place = htmlElement("span", this.tools, { className: "slide-place" });
    this.counter = htmlElement("span", place, { className: "slide-counter" });
    this.outline = htmlElement("select", place, { ariaLabel: "Outline", onchange: () => this.show(this.outline.selectedIndex) });
    for (const { number, title } of lecture.slides) this.outline.add(new Option(number ? `${number}. ${title}` : title));
    this.next = addButton(this.tools, "›", () => this.advance(1), "On a click");
    for (const button of [this.previous, this.next]) button.ariaLabel = button.title;
    addButton(this.tools, "Full screen", () => this.toggleFullScreen()).hidden = !document.fullscreenEnabled;
    this.menu = this.addMenu();
    this.source = htmlElement("a", this.menu, { textContent: "Open this view", target: "_blank" });
  }

  addMenu() {
    const details = htmlElement("details", this.tools);
    htmlElement("summary", details, { textContent: "More" });
    const menu = htmlElement("div", details, { onclick: () => (details.open = false) });
    addButton(menu, "Overview", () => showOverview(this));
    addButton(menu, "Speaker's window", () => this.speaker.open());
    addButton(menu, "Pen", () => this.pen.toggle());
    addButton(menu, "Keys", () => this.keys.showHelp());
    return menu;
  }

  get slide() {
    return this.lecture.slides[this.index];
  }

  destroy() {
    this.life.abort();
    this.view?.destroy();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.root.requestFullscreen();
  }

  toggleBlank() {
    this.blank.hidden = !this.blank.hidden;
    this.speaker.refresh();
  }

  /**
   * @param {string} title
   * @returns {HTMLElement} The body of a dialog over the slide.
   */
  openDialog(title) {
    const dialog = htmlElement("dialog", this.root, { ariaLabel: title, onclose: () => dialog.remove() });
    const top = htmlElement("header", dialog);
    htmlElement("h2", top, { textContent: title });
    addButton(top, "Close", () => dialog.close());
    dialog.showModal();
    return htmlElement("div", dialog);
  }

  /** @type {(parent: HTMLElement, index: number, onShow: () => void) => SlideView} */
  viewIn(parent, index, onShow) {
    const slide = this.lecture.slides[index], { picture, chartScript } = this.hooks;
    return new SlideView(parent, slide, slide.picture === null ? null : picture(slide.picture), { chartScript, onShow });
  }

  /**
   * Draws a slide out of sight, and copies it.
   * @type {(index: number, moment: Moment, place: HTMLElement) => Promise<void>}
   */
  async preview(index, moment, place) {
    const sheet = htmlElement("div", this.screen, { className: "sheet out-of-sight", inert: true }), view = this.viewIn(sheet, index, () => {});
    view.show(moment);
    await view.picture?.settled();
    copyInto(sheet, place);
    view.destroy();
    sheet.remove();
  }

  /**
   * @param {number} wanted
   * @param {Partial<Moment>} moment By default the slide's first.
   */
  show(wanted, moment = {}) {
    const { slides } = this.lecture;
    this.index = Math.max(0, Math.min(slides.length - 1, wanted || 0));
    const { slide, index } = this;
    this.view?.destroy();
    this.view = null;
    const view = this.viewIn(this.sheet, index, () => this.reportPlace());
    view.show({ fragments: moment.fragments || 0, step: moment.step || slide.steps[0] });
    this.view = view;
    this.pen.turnTo(slide.number);
    this.outline.selectedIndex = index;
    this.counter.textContent = `${slide.number} / ${slides.at(-1)?.number}`;
    this.announcer.textContent = `Slide ${this.counter.textContent}: ${slide.title}`;
    Object.assign(this.source, { href: `./${slide.link ?? ""}`, hidden: !this.hooks.linksIntoApp || !slide.link });
    this.reportPlace();
  }

  /** @param {Place} place */
  open({ slide, step, fragments }) {
    this.show(slide === null ? 0 : slide - this.lecture.slides[0].number, { step: step ?? 0, fragments: fragments ?? 0 });
  }

  /**
   * Where a click leads: through the slide's pauses and steps, and then on.
   * @param {number} direction 1 or −1.
   * @returns {[number, Moment] | null}
   */
  target(direction) {
    const within = this.view?.neighbour(direction), other = this.lecture.slides[this.index + direction];
    if (within) return [this.index, within];
    return other ? [this.index + direction, /** @type {Moment} */ (momentsOf(other).at(direction > 0 ? 0 : -1))] : null;
  }

  /** @param {number} direction */
  advance(direction) {
    const target = this.target(direction), { view } = this;
    if (!target || !view) return;
    if (target[0] !== this.index) {
      this.show(...target);
      return;
    }
    const before = view.fragments;
    view.show(target[1]);
    if (view.fragments > before) this.announcer.textContent = view.text.querySelectorAll(".fragment")[before]?.textContent ?? "";
    this.reportPlace();
  }

  reportPlace() {
    if (!this.view) return;
    const { step, fragments } = this.view.moment, { slide } = this;
    this.previous.disabled = !this.target(-1);
    this.next.disabled = !this.target(1);
    this.hooks.onPlace({ slide: this.index ? slide.number : null, step: step === slide.steps[0] ? null : step, fragments: fragments || null });
    this.speaker.refresh();
  }
}
