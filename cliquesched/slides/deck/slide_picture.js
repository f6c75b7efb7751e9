// One slide's live picture: a player, charts, a workbench or an exercise.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { NEEDS_SOLVER } from "../../drawing/player/narration.js";
import { AskingPlayer } from "../../drawing/quiz/asking_player.js";
import { showExercise } from "../../drawing/quiz/exercise.js";
import { Workbench } from "../../drawing/workbench/workbench.js";
import { drawCharts, loadPlotly, removeCharts } from "./charts.js";

/** @import { Player } from "../../drawing/player/player.js" */
/** @import { ChartData, PictureData } from "./types.js" */

// On a phone the slide scrolls instead; see deck.css.
const hasGivenHeight = () => matchMedia("(min-width: 701px)").matches || Boolean(document.fullscreenElement);

export class SlidePicture {
  /**
   * @param {HTMLElement} parent
   * @param {PictureData} data
   * @param {{chartScript: string, onShow: () => void}} hooks
   */
  constructor(parent, data, { chartScript, onShow }) {
    this.life = new AbortController();
    this.notice = htmlElement("p", parent, { className: "slide-notice", textContent: data.notice ?? "", role: "status" });
    this.root = htmlElement("div", parent, { className: "live" });
    /** @type {Player | null} */
    this.player = null;
    if (data.board) {
      this.player = new AskingPlayer(htmlElement("div", this.root), data.board, { fills: hasGivenHeight(), onShow, onPick: () => this.say(NEEDS_SOLVER) });
      if (!this.player.hasSteps) this.player.show(data.firstFrame ?? 0);
    }
    if (data.workbench) new Workbench(this.root, data.workbench, () => {});
    if (data.exercises) this.showTask(data.exercises, 0);
    this.charts = data.board && data.charts ? htmlElement("div", parent, { className: "live" }) : this.root;
    if (data.charts) this.showCharts(data.charts, chartScript);
  }

  /** The player, if it has steps. */
  get stepping() {
    return this.player?.hasSteps ? this.player : null;
  }

  /** @param {string} text */
  say(text) {
    this.notice.textContent = text;
  }

  /**
   * @param {NonNullable<PictureData["exercises"]>} tasks
   * @param {number} index
   */
  showTask(tasks, index) {
    this.player?.destroy();
    const { quiz, player } = showExercise(this.root, tasks[index], {}, hasGivenHeight());
    this.player = player;
    const isLast = index + 1 === tasks.length;
    addButton(quiz.actions, "New task", () => {
      this.say(isLast ? `This is the first of ${tasks.length} tasks again. More need the app.` : "");
      this.showTask(tasks, isLast ? 0 : index + 1);
    });
  }

  /**
   * @param {ChartData[]} charts
   * @param {string} script
   */
  async showCharts(charts, script) {
    const root = this.charts, { signal } = this.life;
    root.classList.add("charts");
    try {
      await loadPlotly(script);
    } catch {
      this.say(`This chart needs the file ${script} beside the page.`);
      return;
    }
    if (signal.aborted) return;
    const draw = () => drawCharts(root, charts, { width: root.clientWidth, height: root.clientHeight, ink: getComputedStyle(root).color });
    const observer = new ResizeObserver(() => requestAnimationFrame(() => signal.aborted || draw()));
    observer.observe(root, { box: "border-box" });
    signal.addEventListener("abort", () => observer.disconnect());
  }

  destroy() {
    this.life.abort();
    this.player?.destroy();
    removeCharts(this.charts);
  }
}
