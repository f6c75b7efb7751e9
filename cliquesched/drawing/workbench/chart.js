// This module draws the workbench's Gantt chart. It consists of HTML elements rather than SVG, so
// that every job is a button that can take the focus.
//
// Each lane has the machine's name on its left, and a strip over its bars for flags and badges.
// Distances are in pixels. Times are ordinary numbers as the user sees them, not the exact
// multiples of a unit that costs.js uses.

import { htmlElement, nameWithLabel } from "../common/elements.js";
import { clamp } from "../common/geometry.js";
import { MIN_TARGET_SIZE, needsLargeTargets } from "../common/touch.js";
import {
  applyPaint,
  chooseFittingLabel,
  measureChartText,
  placeOnChart,
} from "./chart_elements.js";

/** @import { Costs } from "./costs.js" */
/** @import { InstanceData, Lanes, MachineData } from "./types.js" */
/** @typedef {{left: number, width: number, lane: number}} Span This is where a job's bar is. */

const LANE_STRIP_HEIGHT = 18;
const TIME_AXIS_HEIGHT = 22;
// A chart whose height is not given shares this height among its lanes, within the limits below.
const PREFERRED_LANES_HEIGHT = 400;
// A bar's row is the lane without its strip. It includes the clearance over the line under it.
const MIN_BAR_ROW_HEIGHT = 24;
const MAX_BAR_ROW_HEIGHT = 50;
const MAX_FILLING_BAR_ROW_HEIGHT = 160;
const TWO_LINE_BAR_ROW_HEIGHT = 40;
const BAR_CLEARANCE = 3;
const MIN_BAR_WIDTH = 7;
// This is enough for a finger, and for a name such as j10.
const LARGE_BAR_WIDTH = 30;
const BAR_LABEL_PADDING = 5;
const CHART_RIGHT_PADDING = 4;

// The column of names is padded, and its text takes at most a fifth of the chart's width.
const NAME_COLUMN_PADDING = 24;
const NAME_COLUMN_DIVISOR = 5;
const NAME_BUTTON_GAP = 8;
const NAME_LABEL_PADDING = 22;
const UNPLACED_LABEL_WIDTH = 70;

// The time axis stays as it is while the longest lane takes between these shares of it, so that
// most moves do not rescale the chart. Otherwise it becomes this multiple of the longest lane.
const MIN_HORIZON_SHARE = 0.5;
const MAX_HORIZON_SHARE = 0.94;
const HORIZON_FACTOR = 1.25;
const MIN_TICK_DISTANCE = 90;
// The last tick leaves this share of the distance between ticks free, for its label.
const TICK_LABEL_SHARE = 0.3;
const MIN_EXPONENTIAL_TICK = 1e7;

/** @param {MachineData} machine */
function writeSpeedSuffix({ speed }) {
  return speed === "1" ? "" : ` ×${speed}`;
}

/**
 * Returns the time with which each job of each lane is drawn. A job that may not run in its lane is
 * drawn with the first positive time that it has elsewhere.
 * @param {Costs} costs
 * @param {Lanes} lanes
 */
function listDrawnTimes(costs, lanes) {
  const [numerator, denominator] = costs.timeUnit;
  const unit = Number(numerator) / Number(denominator);
  return lanes.map((jobs, lane) =>
    jobs.map((job) => {
      const time = costs.processingTime(job, lane) ?? costs.times[job].find(Boolean) ?? 1n;
      return unit * Number(time);
    }),
  );
}

/**
 * Returns the least number that is at least `minStep` and is 1, 2 or 5 times a power of ten.
 * @param {number} minStep
 */
function chooseTickStep(minStep) {
  const power = 10 ** Math.floor(Math.log10(minStep));
  const factor = [1, 2, 5].find((candidate) => candidate * power >= minStep) ?? 10;
  return power * factor;
}

export class Chart {
  /**
   * @param {HTMLElement} parent
   * @param {boolean} fills Whether the chart's height is given.
   * @param {boolean} isExercise
   */
  constructor(parent, fills, isExercise) {
    this.fills = fills;
    this.isExercise = isExercise;
    // Only a chart with large bars can be wider than its place.
    this.scroller = isExercise && !fills ? htmlElement("div", parent) : null;
    this.root = htmlElement("div", this.scroller ?? parent, {
      className: "chart",
      role: "group",
      ariaLabel: "Schedule",
    });
    this.laneLayer = htmlElement("div", this.root);
    this.barLayer = htmlElement("div", this.root);
    this.flagLayer = htmlElement("div", this.root, { className: "flags" });
    /** @type {HTMLButtonElement[]} These are indexed by job. */
    this.bars = [];
    /** @type {Map<string, HTMLButtonElement>} A job keeps its bar when the instance is edited. */
    this.barsByName = new Map();
    /** @type {Span[]} These are indexed by job. */
    this.spans = [];
    /** @type {HTMLElement[]} */
    this.laneElements = [];

    this.width = 0;
    this.laneHeight = 0;
    /** Time 0 is this far from the left side, after the machines' names. */
    this.originX = 0;
    /** The axis ends at this time. */
    this.horizon = 0;
    /** This is the number of pixels for a time of 1. */
    this.scale = 1;
  }

  /** This says whether a bar has room for one line of text only. */
  get isCompact() {
    return this.laneHeight < LANE_STRIP_HEIGHT + TWO_LINE_BAR_ROW_HEIGHT;
  }

  /** This says whether every bar is made large enough to tap, as in exercises on a phone. */
  get hasLargeBars() {
    return this.isExercise && !this.fills && needsLargeTargets();
  }

  get hasFocusedBar() {
    return this.barLayer.contains(document.activeElement);
  }

  /** @param {number} lane */
  laneTop(lane) {
    return lane * this.laneHeight;
  }

  /** @param {number} lane */
  barTop(lane) {
    return this.laneTop(lane) + LANE_STRIP_HEIGHT;
  }

  /**
   * Calls the function whenever the room for the chart changes, unless the chart is hidden.
   * @param {() => void} onResize
   */
  watchSize(onResize) {
    const { root, fills } = this;
    // Unless the height is given, drawing sets it, so its changes must not count.
    const readSize = () => `${root.clientWidth} ${fills ? root.clientHeight : ""}`;
    let knownSize = readSize();
    const checkSize = () => {
      if (readSize() === knownSize || !root.clientWidth) return;
      knownSize = readSize();
      onResize();
    };
    new ResizeObserver(() => requestAnimationFrame(checkSize)).observe(root);
  }

  /**
   * Draws the lanes, the axis and the bars. The lane of unplaced jobs is shown only if it has any.
   * @param {Costs} costs
   * @param {Lanes} lanes
   */
  draw(costs, lanes) {
    const { instance, machineCount } = costs;
    const hasUnplacedJobs = lanes[machineCount].length > 0;
    const laneCount = hasUnplacedJobs ? machineCount + 1 : machineCount;
    const times = listDrawnTimes(costs, lanes);

    this.updateHorizon(times);
    this.originX = this.measureNameColumn(instance.machines, hasUnplacedJobs);
    this.makeRoomForBars(lanes);
    this.width = this.root.clientWidth;
    this.scale = (this.width - this.originX - CHART_RIGHT_PADDING) / this.horizon;
    this.updateHeights(laneCount);

    this.drawLanes(instance, laneCount);
    this.drawTimeAxis();
    this.matchBarsToJobs(instance);
    for (const [lane, jobs] of lanes.entries()) {
      this.drawBars(instance, lane, jobs, times[lane]);
    }
  }

  /** @param {number[][]} times The times of each lane's jobs. */
  updateHorizon(times) {
    const loads = times.map((laneTimes) => laneTimes.reduce((sum, time) => sum + time, 0));
    const makespan = Math.max(...loads) || 1;
    const isTooLong = makespan > MAX_HORIZON_SHARE * this.horizon;
    const isTooShort = makespan < MIN_HORIZON_SHARE * this.horizon;
    if (isTooLong || isTooShort) this.horizon = HORIZON_FACTOR * makespan;
  }

  /**
   * Returns the width of the column that has the machines' names.
   * @param {MachineData[]} machines
   * @param {boolean} hasUnplacedJobs
   */
  measureNameColumn(machines, hasUnplacedJobs) {
    const widths = machines.map((machine) =>
      measureChartText(machine.labels[0] + writeSpeedSuffix(machine)),
    );
    const wantedWidth = Math.max(hasUnplacedJobs ? UNPLACED_LABEL_WIDTH : 0, ...widths);
    const visibleWidth = (this.scroller ?? this.root).clientWidth;
    return Math.min(visibleWidth / NAME_COLUMN_DIVISOR, wantedWidth) + NAME_COLUMN_PADDING;
  }

  /**
   * Widens the chart if its fullest machine has no room for large bars. It then scrolls sideways.
   * @param {Lanes} lanes
   */
  makeRoomForBars(lanes) {
    const { scroller } = this;
    if (!scroller) return;
    // The gap after the last bar is a target too.
    const targetCount = Math.max(...lanes.map((jobs) => jobs.length)) + 1;
    const room = scroller.clientWidth - this.originX;
    const isCrowded = this.hasLargeBars && targetCount * MIN_TARGET_SIZE > room;
    scroller.classList.toggle("scrolls-sideways", isCrowded);
    const fullWidth = Math.ceil(this.originX + targetCount * LARGE_BAR_WIDTH);
    this.root.style.minWidth = isCrowded ? `${fullWidth}px` : "";
  }

  /**
   * Sets the height of the lanes and the bars, and that of the chart unless it is given.
   * @param {number} laneCount
   */
  updateHeights(laneCount) {
    const { root, fills } = this;
    const availableHeight = fills ? root.clientHeight - TIME_AXIS_HEIGHT : PREFERRED_LANES_HEIGHT;
    const wantedRowHeight = Math.floor(availableHeight / laneCount) - LANE_STRIP_HEIGHT;
    const minRowHeight = this.hasLargeBars ? MIN_TARGET_SIZE + BAR_CLEARANCE : MIN_BAR_ROW_HEIGHT;
    const maxRowHeight = fills ? MAX_FILLING_BAR_ROW_HEIGHT : MAX_BAR_ROW_HEIGHT;
    const rowHeight = clamp(wantedRowHeight, minRowHeight, maxRowHeight);
    this.laneHeight = LANE_STRIP_HEIGHT + rowHeight;
    if (!fills) root.style.height = `${laneCount * this.laneHeight + TIME_AXIS_HEIGHT}px`;
    root.style.setProperty("--bar", `${rowHeight - BAR_CLEARANCE}px`);
    root.classList.toggle("compact", this.isCompact);
  }

  /**
   * Replaces the lanes and their names. A machine whose name had the focus gets it back.
   * @param {InstanceData} instance
   * @param {number} laneCount
   */
  drawLanes({ machines, hallSet }, laneCount) {
    const { laneLayer } = this;
    const focused = laneLayer.contains(document.activeElement) ? document.activeElement : null;
    const focusedMachine = focused?.getAttribute("data-machine");
    const isReadOnly = this.root.closest(".fixed") !== null;
    laneLayer.replaceChildren();
    this.laneElements = [];
    for (let lane = 0; lane < laneCount; lane++) {
      const element = htmlElement("div", laneLayer, { className: "lane" });
      element.style.height = `${this.laneHeight}px`;
      element.dataset.key = `lane:${lane}`;
      element.classList.toggle("too-few", hallSet?.machines.includes(lane) ?? false);
      this.laneElements.push(element);

      const name = machines[lane]
        ? this.addMachineButton(element, machines[lane], lane)
        : htmlElement("span", element, { className: "machine", textContent: "not placed" });
      name.style.width = `${this.originX - NAME_BUTTON_GAP}px`;
      name.toggleAttribute("disabled", isReadOnly);
      if (focusedMachine === String(lane)) name.focus();
    }
  }

  /**
   * @param {HTMLElement} parent
   * @param {MachineData} machine
   * @param {number} lane
   */
  addMachineButton(parent, machine, lane) {
    const speedSuffix = writeSpeedSuffix(machine);
    const maxWidth = this.originX - NAME_LABEL_PADDING - measureChartText(speedSuffix);
    const fittingLabel = chooseFittingLabel(machine.labels, maxWidth) + speedSuffix;
    const label = fittingLabel || `#${lane + 1}`;
    const button = htmlElement("button", parent, {
      className: "machine",
      textContent: label,
      title: `${machine.name}, speed ${machine.speed}`,
      ariaLabel: nameWithLabel(`Machine ${machine.name}`, label),
    });
    button.dataset.machine = String(lane);
    return button;
  }

  drawTimeAxis() {
    const step = chooseTickStep(MIN_TICK_DISTANCE / this.scale);
    for (let index = 0; (index + TICK_LABEL_SHARE) * step < this.horizon; index++) {
      // Rounding removes the error of products such as 3 × 0.1.
      const time = Number((index * step).toPrecision(6));
      const label = time >= MIN_EXPONENTIAL_TICK ? time.toExponential() : String(time);
      const tick = htmlElement("div", this.laneLayer, { className: "tick", ariaHidden: "true" });
      htmlElement("span", tick, { textContent: label });
      tick.style.left = `${this.originX + index * step * this.scale}px`;
    }
  }

  /**
   * Gives each job a bar. Bars are reused by the jobs' names, so that they glide to new places.
   * @param {InstanceData} instance
   */
  matchBarsToJobs({ jobs }) {
    const oldBars = this.barsByName;
    this.bars = jobs.map(({ name }) => oldBars.get(name) ?? this.addBar());
    this.barsByName = new Map(jobs.map(({ name }, job) => [name, this.bars[job]]));
    for (const [name, bar] of oldBars) {
      if (!this.barsByName.has(name)) bar.remove();
    }
  }

  /** Adds a bar, which holds its label and the edge by which it is resized. */
  addBar() {
    const bar = htmlElement("button", this.barLayer, { className: "bar", type: "button" });
    htmlElement("span", bar);
    htmlElement("span", bar, { className: "edge" });
    return bar;
  }

  /**
   * Positions, paints and labels the bars of one lane.
   * @param {InstanceData} instance
   * @param {number} lane
   * @param {number[]} jobs
   * @param {number[]} times
   */
  drawBars(instance, lane, jobs, times) {
    let completionTime = 0;
    let left = this.originX;
    for (const [position, job] of jobs.entries()) {
      completionTime += times[position];
      const width = this.chooseBarWidth(left, completionTime, position, jobs.length);
      this.spans[job] = { left, width, lane };

      const { labels, paint } = instance.jobs[job];
      const bar = this.bars[job];
      placeOnChart(bar, left, this.barTop(lane));
      applyPaint(bar, paint);
      bar.style.width = `${width}px`;
      bar.style.color = paint.ink;
      bar.dataset.job = String(job);
      bar.dataset.key = `gantt:job:${job}`;
      bar.children[0].textContent = chooseFittingLabel(labels, width - BAR_LABEL_PADDING);
      left += width;
    }
  }

  /**
   * Returns the width of a bar. A very short job borrows room from its neighbours, so that it can
   * still be taken hold of.
   * @param {number} left Where the bar begins.
   * @param {number} completionTime
   * @param {number} position The job's index on its machine.
   * @param {number} jobCount The number of jobs on that machine.
   */
  chooseBarWidth(left, completionTime, position, jobCount) {
    const widthToScale = this.originX + completionTime * this.scale - left;
    if (!this.hasLargeBars) return Math.max(MIN_BAR_WIDTH, widthToScale);
    // The later bars need room too, and so does the gap after them, where a job can be put.
    const minWidth = Math.min(LARGE_BAR_WIDTH, (this.width - this.originX) / (jobCount + 1));
    const maxWidth = this.width - left - (jobCount - position) * minWidth;
    return clamp(widthToScale, minWidth, maxWidth);
  }
}
