// This module has the buttons, the slider and the timer that choose the player's step.

import { addButton, htmlElement } from "../common/elements.js";

const PLAYBACK_SPEEDS = [0.5, 1, 2, 4, 10];
// A step is shown for this long at speed 1.
const STEP_MILLISECONDS = 1600;

export class StepControls {
  /**
   * @param {HTMLElement} parent
   * @param {number} lastIndex
   * @param {(index: number) => void} show It shows a step and calls `update`. It may also pause.
   */
  constructor(parent, lastIndex, show) {
    this.lastIndex = lastIndex;
    this.show = show;
    this.index = 0;
    /** This is the id of the timer for the next step, or 0 while paused. */
    this.timer = 0;

    const row = htmlElement("span", parent, { hidden: lastIndex === 0, className: "stepping" });
    this.backwardButtons = [
      addButton(row, "First", () => this.jump(0), "Home"),
      addButton(row, "Back", () => this.jump(this.index - 1), "←"),
    ];
    this.playButton = addButton(row, "Play", () => this.togglePlaying(), "Space");
    this.playButton.className = "play";
    this.forwardButtons = [
      addButton(row, "Next", () => this.jump(this.index + 1), "→"),
      addButton(row, "Last", () => this.jump(lastIndex), "End"),
    ];
    this.slider = htmlElement("input", row, {
      type: "range",
      className: "scrubber",
      max: String(lastIndex),
      ariaLabel: "Step",
    });
    this.slider.oninput = () => this.jump(Number(this.slider.value));
    this.counter = htmlElement("span", row, { className: "counter" });
    this.speedList = htmlElement("select", row, { ariaLabel: "Speed", title: "Speed" });
    for (const speed of PLAYBACK_SPEEDS) {
      const isDefault = speed === 1;
      this.speedList.add(new Option(`${speed}×`, String(speed), isDefault, isDefault));
    }
  }

  get speed() {
    return Number(this.speedList.value);
  }

  /**
   * Brings the controls up to date with the step that is shown.
   * @param {number} index
   */
  update(index) {
    this.index = index;
    this.slider.value = String(index);
    this.slider.ariaValueText = `${index + 1} of ${this.lastIndex + 1}`;
    this.counter.textContent = `${index + 1} / ${this.lastIndex + 1}`;
    this.setDisabled(this.backwardButtons, index === 0);
    this.setDisabled(this.forwardButtons, index === this.lastIndex);
  }

  /**
   * @param {HTMLButtonElement[]} buttons
   * @param {boolean} isDisabled
   */
  setDisabled(buttons, isDisabled) {
    for (const button of buttons) {
      // A disabled button would drop the keyboard's focus, so the slider takes it over.
      if (isDisabled && button.matches(":focus-visible")) this.slider.focus();
      button.disabled = isDisabled;
    }
  }

  /**
   * Acts on a key, and returns whether it did. Page Up at the first step and Page Down at the last
   * are left alone, so that a presenter's remote control can scroll the page.
   * @param {string} key
   */
  handleKey(key) {
    const { index, lastIndex } = this;
    if (key === "ArrowLeft" || (key === "PageUp" && index > 0)) {
      this.jump(index - 1);
    } else if (key === "ArrowRight" || (key === "PageDown" && index < lastIndex)) {
      this.jump(index + 1);
    } else if (key === "Home") {
      this.jump(0);
    } else if (key === "End") {
      this.jump(lastIndex);
    } else if (key === " ") {
      this.togglePlaying();
    } else {
      return false;
    }
    return true;
  }

  /**
   * Pauses, and shows the step with this index.
   * @param {number} index
   */
  jump(index) {
    this.pause();
    this.show(index);
  }

  togglePlaying() {
    if (this.timer) {
      this.pause();
    } else {
      this.playButton.textContent = "Pause";
      this.playNextStep();
    }
  }

  /** Shows the next step, or the first one after the last, and goes on playing until the last. */
  playNextStep() {
    // The timer is set first, so that `show` can cancel it by pausing.
    this.timer = window.setTimeout(() => this.playNextStep(), STEP_MILLISECONDS / this.speed);
    this.show(this.index === this.lastIndex ? 0 : this.index + 1);
    if (this.index === this.lastIndex) this.pause();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = 0;
    this.playButton.textContent = "Play";
  }
}
