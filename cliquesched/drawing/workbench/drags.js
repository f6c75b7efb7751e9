// This module has the two things that dragging on a bar can do: move the job, or, from the bar's
// right edge, change its processing time. Points are in pixels from the chart's top left corner.

import { htmlElement } from "../common/elements.js";
import { formatExactly, formatForDisplay, powerOfTen } from "../common/exact_numbers.js";
import { placeOnChart } from "./chart_elements.js";

/** @import { Point } from "../common/geometry.js" */
/** @import { Workbench } from "./workbench.js" */
/**
 * @typedef {object} Drag
 * @property {(point: Point) => void} move
 * @property {(isDropped: boolean) => void} end The drag is cancelled unless it is dropped.
 */

// A new processing time is a multiple of the least power of ten that is this many pixels wide.
const MIN_RESIZE_STEP_PIXELS = 3;
// `formatExactly` writes no more decimal places than this exponent gives.
const MIN_RESIZE_EXPONENT = -30;
const MIN_RESIZED_BAR_WIDTH = 4;
// The tooltip stands this far above the lane, and at least this far from the chart's right side.
const RESIZE_TOOLTIP_RISE = 12;
const RESIZE_TOOLTIP_ROOM = 200;

/**
 * Picks the job up, and lets a copy of its bar follow the pointer.
 * @param {Workbench} workbench
 * @param {number} job
 * @param {Point} start
 * @returns {Drag | null} It is null if no job can be picked up at present.
 */
export function startMoveDrag(workbench, job, start) {
  const heldJob = workbench.pickUp(job);
  if (!heldJob) return null;
  const { chart } = workbench;
  const { left, lane } = chart.spans[job];
  const copy = /** @type {HTMLElement} */ (chart.bars[job].cloneNode(true));
  copy.className = "bar carried";
  copy.inert = true;
  copy.removeAttribute("data-key");
  heldJob.layer.prepend(copy);
  return {
    move(point) {
      placeOnChart(copy, left + point.x - start.x, chart.barTop(lane) + point.y - start.y);
      heldJob.aimAtPoint(point);
    },
    end(isDropped) {
      workbench.release(isDropped);
    },
  };
}

/**
 * Lets the bar's right edge follow the pointer.
 * @param {Workbench} workbench
 * @param {number} job
 * @param {Point} start
 * @returns {Drag | null} It is null if the job has no processing time in its lane.
 */
export function startResizeDrag(workbench, job, start) {
  const { lane } = workbench.chart.spans[job];
  const time = workbench.costs.processingTime(job, lane);
  return time === null ? null : new ResizeDrag(workbench, job, start, time);
}

/**
 * This drag shows a new processing time with its effect on the cost, and ends in an edit.
 * @implements {Drag}
 */
class ResizeDrag {
  /**
   * @param {Workbench} workbench
   * @param {number} job
   * @param {Point} start
   * @param {bigint} oldTime The job's processing time, in the instance's time units.
   */
  constructor(workbench, job, start, oldTime) {
    const { chart, costs } = workbench;
    this.workbench = workbench;
    this.job = job;
    this.start = start;
    this.oldTime = oldTime;
    this.span = chart.spans[job];
    this.tooltip = htmlElement("div", chart.root, { className: "aim" });

    // The time changes in steps of 10 ** exponent. If all times are integers, it stays an integer.
    const [, unitDenominator] = costs.timeUnit;
    const minExponent = unitDenominator === 1n ? 0 : MIN_RESIZE_EXPONENT;
    const visibleExponent = Math.ceil(Math.log10(MIN_RESIZE_STEP_PIXELS / chart.scale));
    this.exponent = Math.max(minExponent, visibleExponent);
    /** The new time, as the user sees it, is this numerator over this denominator. */
    this.numerator = 0n;
    this.denominator = powerOfTen(Math.max(0, -this.exponent));

    // A longer time delays the job itself and all later jobs of its machine.
    const jobs = workbench.lanes[this.span.lane];
    const delayedJobs = jobs.slice(jobs.indexOf(job));
    this.delayedWeight = delayedJobs.reduce((sum, other) => sum + costs.weights[other], 0n);
  }

  /** @param {Point} point */
  move(point) {
    const { chart, costs } = this.workbench;
    const [unitNumerator, unitDenominator] = costs.timeUnit;
    const shownOldTime = Number(this.oldTime * unitNumerator) / Number(unitDenominator);
    const wantedTime = shownOldTime + (point.x - this.start.x) / chart.scale;
    const step = 10 ** this.exponent;
    const stepCount = Math.max(0, Math.round(wantedTime / step));
    this.numerator = BigInt(stepCount) * powerOfTen(Math.max(0, this.exponent));

    const { style } = chart.bars[this.job];
    style.width = `${Math.max(MIN_RESIZED_BAR_WIDTH, stepCount * step * chart.scale)}px`;
    style.transition = "none";
    style.zIndex = "2";
    const timeText = formatForDisplay(this.numerator, this.denominator);
    this.tooltip.textContent = `Length ${timeText}: cost ${this.formatCostChange()}`;
    const left = Math.min(this.span.left, chart.root.clientWidth - RESIZE_TOOLTIP_ROOM);
    placeOnChart(this.tooltip, left, chart.laneTop(this.span.lane) - RESIZE_TOOLTIP_RISE);
  }

  /** Writes how much the cost would change with the new time, if the order stays as it is. */
  formatCostChange() {
    const [unitNumerator, unitDenominator] = this.workbench.costs.timeUnit;
    const [costNumerator, costDenominator] = this.workbench.costs.costUnit;
    // In time units, the job grows by the fraction growth / growthDenominator.
    const growthDenominator = this.denominator * unitNumerator;
    const growth = this.numerator * unitDenominator - this.oldTime * growthDenominator;
    const magnitude = growth < 0n ? -growth : growth;
    const text = formatForDisplay(
      magnitude * this.delayedWeight * costNumerator,
      growthDenominator * costDenominator,
    );
    return growth < 0n ? `−${text}` : `+${text}`;
  }

  /** @param {boolean} isDropped */
  end(isDropped) {
    const { workbench, job } = this;
    this.tooltip.remove();
    const { style } = workbench.chart.bars[job];
    style.transition = "";
    style.zIndex = "";
    if (!isDropped) {
      workbench.draw();
      return;
    }
    const { jobs, machines } = workbench.costs.instance;
    workbench.requestEdit({
      change: "length",
      job: jobs[job].name,
      machine: machines[this.span.lane].name,
      value: formatExactly(this.numerator, this.denominator),
    });
  }
}
