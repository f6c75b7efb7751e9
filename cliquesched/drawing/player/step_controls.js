// The buttons, slider and clock that choose the step.

import { addButton, htmlElement } from "../common/elements.js";

const SPEEDS = [0.5, 1, 2, 4, 10];
const MILLISECONDS_A_STEP = 1600;

export class StepControls {
  /**
   * @param {HTMLElement} row
   * @param {number} last The last step's index.
   * @param {(index: number) => void} show It may pause.
   */
  constructor(row, last, show) {
    this.last = last;
    this.show = show;
    this.index = 0;
    this.timer = 0;
    const parts = htmlElement("span", row, { hidden: last === 0, className: "stepping" });
    this.backward = [
      addButton(parts, "First", () => this.jump(0), "Home"),
      addButton(parts, "Back", () => this.jump(this.index - 1), "←"),
    ];
    this.playButton = addButton(parts, "Play", () => this.toggle(), "Space");
    this.playButton.className = "play";
    this.forward = [
      addButton(parts, "Next", () => this.jump(this.index + 1), "→"),
      addButton(parts, "Last", () => this.jump(last), "End"),
    ];
    this.scrubber = htmlElement("input", parts, {
      type: "range",
      className: "scrubber",
      max: String(last),
      ariaLabel: "Step",
    });
    this.scrubber.oninput = () => this.jump(Number(this.scrubber.value));
    this.counter = htmlElement("span", parts, { className: "counter" });
    this.speedChoice = htmlElement("select", parts, { ariaLabel: "Speed", title: "Speed" });
    for (const speed of SPEEDS)
      this.speedChoice.add(new Option(`${speed}×`, String(speed), speed === 1, speed === 1));
  }

  get speed() {
    return Number(this.speedChoice.value);
  }

  /** @param {number} index */
  reflect(index) {
    this.index = index;
    this.scrubber.value = String(index);
    this.scrubber.ariaValueText = `${index + 1} of ${this.last + 1}`;
    this.counter.textContent = `${index + 1} / ${this.last + 1}`;
    // A button that is disabled would drop the keyboard's place.
    const ending = [
      ...(index === 0 ? this.backward : []),
      ...(index === this.last ? this.forward : []),
    ];
    if (ending.some((button) => button.matches(":focus-visible"))) this.scrubber.focus();
    for (const button of this.backward) button.disabled = index === 0;
    for (const button of this.forward) button.disabled = index === this.last;
  }

  /**
   * @param {string} key
   * @returns {boolean} Whether the key was one of ours. At either end, a clicker's keys scroll the page.
   */
  takeKey(key) {
    /** @type {Record<string, number>} */
    const targets = {
      ArrowLeft: this.index - 1,
      ArrowRight: this.index + 1,
      Home: 0,
      End: this.last,
    };
    if (this.index > 0) targets.PageUp = this.index - 1;
    if (this.index < this.last) targets.PageDown = this.index + 1;
    if (key in targets) this.jump(targets[key]);
    else if (key === " ") this.toggle();
    else return false;
    return true;
  }

  /** @param {number} index */
  jump(index) {
    this.pause();
    this.show(index);
  }

  toggle() {
    if (this.timer) {
      this.pause();
      return;
    }
    this.playButton.textContent = "Pause";
    const advance = () => {
      this.timer = window.setTimeout(advance, MILLISECONDS_A_STEP / this.speed);
      this.show(this.index === this.last ? 0 : this.index + 1);
      if (this.index === this.last) this.pause();
    };
    advance();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = 0;
    this.playButton.textContent = "Play";
  }
}
