// One slide's live picture: a player, charts, a workbench or an exercise.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { TextView } from "../../drawing/common/text_view.js";
import { NEEDS_SOLVER } from "../../drawing/player/narration.js";
import { AskingPlayer } from "../../drawing/quiz/asking_player.js";
import { showExercise } from "../../drawing/quiz/exercise.js";
import { Workbench } from "../../drawing/workbench/workbench.js";
import { drawCharts, loadPlotly, removeCharts } from "./charts.js";
import { isScaled, scaledInto } from "./scaling.js";

/** @import { Player } from "../../drawing/player/player.js" */
/** @import { ChartData, PictureData } from "./types.js" */

// Without a board's own layout, these get less room than a slide, and so are scaled up more.
const CHART_SIZE = { width: 900, height: 340 };
const BENCH_SIZE = { width: 900, height: 380 };

export class SlidePicture {
  /**
   * @param {HTMLElement} parent
   * @param {PictureData} data
   * @param {{chartScript: string, onShow: () => void}} hooks
   */
  constructor(parent, data, { chartScript, onShow }) {
    this.life = new AbortController();
    this.notice = htmlElement("p", parent, { className: `slide-notice ${data.isStandIn ? "warning" : ""}`, textContent: data.notice ?? "", role: "status" });
    this.root = htmlElement("div", parent, { className: "live" });
    /** @type {Player | null} */
    this.player = null;
    if (data.board) {
      this.player = new AskingPlayer(htmlElement("div", this.root), data.board, { fills: isScaled(), onShow, onPick: () => this.say(NEEDS_SOLVER) });
      if (!this.player.hasSteps) this.player.show(data.firstFrame ?? 0);
    }
    if (data.workbench) new Workbench(scaledInto(this.root, BENCH_SIZE, this.life.signal), { ...data.workbench, fills: isScaled() }, () => {});
    if (data.exercises) this.showTask(data.exercises, 0);
    const chartRoom = data.board && data.charts ? htmlElement("div", parent, { className: "live" }) : this.root;
    this.charts = data.charts && scaledInto(chartRoom, CHART_SIZE, this.life.signal);
    this.loading = data.charts && this.charts && this.showCharts(this.charts, data.charts, chartScript);
    if (data.chartText) new TextView(chartRoom, htmlElement("div", chartRoom.parentNode, { className: "chart-text" }), () => data.chartText ?? []);
    if (this.stepping) this.stepping.top.append(this.stepping.buttons);
  }

  /** Once all is drawn at its size. The page may be behind the speaker's window, where no frame is painted. */
  async settled() {
    await this.loading;
    await new Promise((done) => setTimeout(done, 60));
  }

  /** The player, if it has steps. */
  get stepping() {
    return this.player?.hasSteps ? this.player : null;
  }

  /** @param {string} text */
  say(text) {
    this.notice.textContent = text;
    this.notice.classList.add("warning");
  }

  /**
   * @param {NonNullable<PictureData["exercises"]>} tasks
   * @param {number} index
   */
  showTask(tasks, index) {
    this.player?.destroy();
    const { quiz, player } = showExercise(this.root, tasks[index], {}, isScaled());
    this.player = player;
    const isLast = index + 1 === tasks.length;
    addButton(quiz.actions, "New task", () => {
      this.say(isLast ? `This is the first of ${tasks.length} tasks again. More need the app.` : "");
      this.showTask(tasks, isLast ? 0 : index + 1);
    });
  }

  /**
   * @param {HTMLElement} root
   * @param {ChartData[]} charts
   * @param {string} script
   */
  async showCharts(root, charts, script) {
    const { signal } = this.life;
    root.classList.add("charts");
    try {
      await loadPlotly(script);
    } catch {
      this.say(`This chart needs the file ${script} beside the page.`);
      return;
    }
    if (signal.aborted) return;
    let drawnAt = "";
    const draw = () => {
      const room = { width: root.clientWidth, height: root.clientHeight, ink: getComputedStyle(root).color };
      if (JSON.stringify(room) !== drawnAt) drawCharts(root, charts, room);
      drawnAt = JSON.stringify(room);
    };
    draw();
    const observer = new ResizeObserver(() => requestAnimationFrame(() => signal.aborted || draw()));
    observer.observe(root, { box: "border-box" });
    signal.addEventListener("abort", () => observer.disconnect());
  }

  destroy() {
    this.life.abort();
    this.player?.destroy();
    if (this.charts) removeCharts(this.charts);
  }
}
