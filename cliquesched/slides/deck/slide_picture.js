// Shows one slide's live picture, which is a player, charts, a workbench or an exercise.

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

// Charts and workbenches are laid out in less room than a slide has, so that their small labels
// are enlarged more than the slide's text.
const CHART_SIZE = { width: 900, height: 340 };
const WORKBENCH_SIZE = { width: 900, height: 380 };
// This is a few frames, which is enough for the resize observers to have run.
const SETTLING_MILLISECONDS = 60;

export class SlidePicture {
  /**
   * @param {HTMLElement} parent
   * @param {PictureData} data
   * @param {{chartScript: string, onShow: () => void}} hooks
   */
  constructor(parent, data, { chartScript, onShow }) {
    this.lifetime = new AbortController();
    this.notice = htmlElement("p", parent, {
      className: data.isStandIn ? "slide-notice warning" : "slide-notice",
      textContent: data.notice ?? "",
      role: "status",
    });
    this.root = htmlElement("div", parent, { className: "live" });
    /** @type {Player | null} */
    this.player = null;
    /** @type {HTMLElement | null} */
    this.charts = null;
    this.chartsDrawn = Promise.resolve();

    if (data.board) {
      const options = { fills: isScaled(), onShow, onPick: () => this.warn(NEEDS_SOLVER) };
      this.player = new AskingPlayer(htmlElement("div", this.root), data.board, options);
      if (!this.player.hasSteps) this.player.show(data.firstFrame ?? 0);
    }
    if (data.workbench) {
      const room = scaledInto(this.root, WORKBENCH_SIZE, this.lifetime.signal);
      new Workbench(room, { ...data.workbench, fills: isScaled() }, () => {});
    }
    if (data.exercises) this.showTask(data.exercises, 0);

    const needsSecondRoom = data.board && data.charts;
    const room = needsSecondRoom ? htmlElement("div", parent, { className: "live" }) : this.root;
    if (data.charts) {
      this.charts = scaledInto(room, CHART_SIZE, this.lifetime.signal);
      this.chartsDrawn = this.showCharts(this.charts, data.charts, chartScript);
    }
    const { chartText } = data;
    if (chartText) {
      new TextView(room, htmlElement("div", parent, { className: "chart-text" }), () => chartText);
    }
    if (this.stepping) this.stepping.top.append(this.stepping.buttons);
  }

  /**
   * Waits until everything is drawn at its size. It cannot wait for an animation frame, because
   * none is painted while the page is behind the speaker's window.
   */
  async settled() {
    await this.chartsDrawn;
    await new Promise((resolve) => setTimeout(resolve, SETTLING_MILLISECONDS));
  }

  /** The player, if it has steps. */
  get stepping() {
    return this.player?.hasSteps ? this.player : null;
  }

  /** @param {string} text */
  warn(text) {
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
    addButton(quiz.actions, "New task", () => {
      const next = (index + 1) % tasks.length;
      const repetition = `This is the first of ${tasks.length} tasks again. More need the app.`;
      this.warn(next === 0 ? repetition : "");
      this.showTask(tasks, next);
    });
  }

  /**
   * Draws the charts once the library has loaded, and again whenever their room changes.
   * @param {HTMLElement} root
   * @param {ChartData[]} charts
   * @param {string} script The address of the library.
   */
  async showCharts(root, charts, script) {
    const { signal } = this.lifetime;
    root.classList.add("charts");
    try {
      await loadPlotly(script);
    } catch {
      this.warn(`This chart needs the file ${script} beside the page.`);
      return;
    }
    if (signal.aborted) return;

    let drawnRoom = "";
    const draw = () => {
      if (signal.aborted) return;
      const ink = getComputedStyle(root).color;
      const room = { width: root.clientWidth, height: root.clientHeight, ink };
      if (JSON.stringify(room) !== drawnRoom) drawCharts(root, charts, room);
      drawnRoom = JSON.stringify(room);
    };
    draw();
    const observer = new ResizeObserver(() => requestAnimationFrame(draw));
    observer.observe(root, { box: "border-box" });
    signal.addEventListener("abort", () => observer.disconnect());
  }

  destroy() {
    this.lifetime.abort();
    this.player?.destroy();
    if (this.charts) removeCharts(this.charts);
  }
}
