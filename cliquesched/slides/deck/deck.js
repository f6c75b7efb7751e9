// Presents a lecture. The deck as a whole goes full screen, so that a change of slide cannot end
// the full screen.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { DeckKeys } from "./deck_keys.js";
import { showOverview } from "./overview.js";
import { Pen } from "./pen.js";
import { copyInto, scaledInto } from "./scaling.js";
import { SlideView, momentsOf } from "./slide_view.js";
import { Speaker } from "./speaker.js";

/** @import { Moment } from "./slide_view.js" */
/** @import { LectureData, PictureData } from "./types.js" */
/**
 * @typedef {object} Place A place in the lecture. A part is null if it is as on opening.
 * @property {number | null} slide
 * @property {number | null} step
 * @property {number | null} fragments
 */
/**
 * @typedef {object} DeckHooks
 * @property {(index: number) => PictureData | null} picture It gives null until that is drawn.
 * @property {string} chartScript The address of the chart library.
 * @property {(place: Place) => void} onPlace
 * @property {boolean} [linksIntoApp] Whether the menu links to the picture's page in the app.
 * @property {boolean} [isPreview] A preview answers keys only while it has the focus.
 */

// At 1080p this is scaled by 1.6, so that text of 15 pixels is shown with 24.
const SLIDE_SIZE = { width: 1200, height: 675 };

export class Deck {
  /**
   * @param {HTMLElement} root The deck replaces its content.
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
    this.blank = htmlElement("div", root, { className: "blank", hidden: true });
    this.blank.onclick = () => this.toggleBlank();
    this.pen = new Pen(this.sheet, lecture.title);
    this.speaker = new Speaker(this);
    this.keys = new DeckKeys(this);

    this.previous = this.addArrow("‹", -1, "Back a click");
    const place = htmlElement("span", this.tools, { className: "slide-place" });
    this.counter = htmlElement("span", place, { className: "slide-counter" });
    this.outline = this.addOutline(place);
    this.next = this.addArrow("›", 1, "On a click");
    const fullScreen = addButton(this.tools, "Full screen", () => this.toggleFullScreen());
    fullScreen.hidden = !document.fullscreenEnabled;
    this.menu = this.addMenu();
    this.source = htmlElement("a", this.menu, { textContent: "Open this view", target: "_blank" });
  }

  /**
   * @param {string} symbol
   * @param {number} direction
   * @param {string} label
   */
  addArrow(symbol, direction, label) {
    const button = addButton(this.tools, symbol, () => this.advance(direction), label);
    button.ariaLabel = label;
    return button;
  }

  /** @param {HTMLElement} parent */
  addOutline(parent) {
    const outline = htmlElement("select", parent, { ariaLabel: "Outline" });
    outline.onchange = () => this.show(outline.selectedIndex);
    for (const { number, title } of this.lecture.slides) {
      outline.add(new Option(number ? `${number}. ${title}` : title));
    }
    return outline;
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
   * Opens a dialog over the slide, and returns its body.
   * @param {string} title
   * @returns {HTMLElement}
   */
  openDialog(title) {
    const dialog = htmlElement("dialog", this.root, { ariaLabel: title });
    dialog.onclose = () => dialog.remove();
    const header = htmlElement("header", dialog);
    htmlElement("h2", header, { textContent: title });
    addButton(header, "Close", () => dialog.close());
    dialog.showModal();
    return htmlElement("div", dialog);
  }

  /**
   * @param {HTMLElement} parent
   * @param {number} index
   * @param {() => void} onShow It is called whenever the picture shows a step.
   */
  createView(parent, index, onShow) {
    const slide = this.lecture.slides[index];
    const picture = slide.picture === null ? null : this.hooks.picture(slide.picture);
    return new SlideView(parent, slide, picture, { chartScript: this.hooks.chartScript, onShow });
  }

  /**
   * Draws a slide out of sight, and shows a copy of it in the given place.
   * @param {number} index
   * @param {Moment} moment
   * @param {HTMLElement} place
   */
  async preview(index, moment, place) {
    const sheet = htmlElement("div", this.screen, { className: "sheet out-of-sight", inert: true });
    const view = this.createView(sheet, index, () => {});
    view.show(moment);
    await view.picture?.settled();
    copyInto(sheet, place);
    view.destroy();
    sheet.remove();
  }

  /**
   * Shows the slide with the given index, or the nearest one that exists.
   * @param {number} index
   * @param {Partial<Moment>} moment By default it is the slide's first.
   */
  show(index, moment = {}) {
    const { slides } = this.lecture;
    this.index = Math.max(0, Math.min(slides.length - 1, index || 0));
    const { slide } = this;

    // While there is no view, the steps that the new picture goes through are not reported.
    this.view?.destroy();
    this.view = null;
    const view = this.createView(this.sheet, this.index, () => this.reportPlace());
    view.show({ fragments: moment.fragments || 0, step: moment.step || slide.steps[0] });
    this.view = view;

    this.pen.turnTo(slide.number);
    this.outline.selectedIndex = this.index;
    this.counter.textContent = `${slide.number} / ${slides.at(-1)?.number}`;
    this.announcer.textContent = `Slide ${this.counter.textContent}: ${slide.title}`;
    this.source.href = `./${slide.link ?? ""}`;
    this.source.hidden = !this.hooks.linksIntoApp || !slide.link;
    this.reportPlace();
  }

  /** @param {Place} place */
  open({ slide, step, fragments }) {
    const index = slide === null ? 0 : slide - this.lecture.slides[0].number;
    this.show(index, { step: step ?? 0, fragments: fragments ?? 0 });
  }

  /**
   * Returns the slide's index and the moment that a click leads to, or null at the lecture's end.
   * Clicks go through a slide's pauses and steps before they leave it.
   * @param {number} direction It is 1 for forwards and −1 for backwards.
   * @returns {[number, Moment] | null}
   */
  target(direction) {
    const neighbour = this.view?.neighbour(direction);
    if (neighbour) return [this.index, neighbour];
    const index = this.index + direction;
    const slide = this.lecture.slides[index];
    if (!slide) return null;
    const moments = momentsOf(slide);
    return [index, moments[direction > 0 ? 0 : moments.length - 1]];
  }

  /** @param {number} direction */
  advance(direction) {
    const { view } = this;
    const target = this.target(direction);
    if (!target || !view) return;
    const [index, moment] = target;
    if (index !== this.index) {
      this.show(index, moment);
      return;
    }
    const shownBefore = view.fragments;
    view.show(moment);
    if (view.fragments > shownBefore) {
      const revealed = view.text.querySelectorAll(".fragment")[shownBefore];
      this.announcer.textContent = revealed?.textContent ?? "";
    }
    this.reportPlace();
  }

  /** Brings the arrows, the page around the deck and the speaker's window up to date. */
  reportPlace() {
    if (!this.view) return;
    const { step, fragments } = this.view.moment;
    this.previous.disabled = !this.target(-1);
    this.next.disabled = !this.target(1);
    this.hooks.onPlace({
      slide: this.index === 0 ? null : this.slide.number,
      step: step === this.slide.steps[0] ? null : step,
      fragments: fragments || null,
    });
    this.speaker.refresh();
  }
}
