// The Gantt chart, in plain elements, so that every job can take the focus.

import { addButton, htmlElement, nameWithLabel } from "../common/elements.js";
import { MIN_TARGET_SIZE, needsLargeTargets } from "../common/touch.js";

/** @import { Costs } from "./costs.js" */
/** @import { Lanes, Paint } from "./types.js" */
/** @typedef {{left: number, width: number, lane: number}} Span */

export const STRIP = 18; // Above each lane's bars, for flags and for what a gap costs.
const AXIS = 22;
const NARROWEST_BAR = 7;
const LARGE_BAR_WIDTH = 30; // Enough for a finger, and for a name such as j10.
const BAR_CLEARANCE = 3; // Between a bar and the line under its lane.
const FLAG_PADDING = 5;
const chartRuler = document.createElement("canvas").getContext("2d");

/** @param {string} text */
export function widthOf(text) {
  if (!chartRuler) return 8 * text.length;
  chartRuler.font = '14px "Source Sans", sans-serif';
  return chartRuler.measureText(text).width;
}

/** @type {(labels: string[], room: number) => string} */
const fittingLabel = (labels, room) => labels.find((label) => widthOf(label) <= room) ?? "";

/** @type {(element: HTMLElement, paint: Paint) => void} */
export const applyPaint = (element, { fill, hatch }) => {
  element.style.backgroundColor = fill;
  element.style.setProperty("--fill", fill);
  element.dataset.hatch = hatch;
};

/** @type {(element: HTMLElement, left: number, top: number) => void} */
export const moveTo = (element, left, top) => {
  element.style.translate = `${left}px ${top}px`;
};

export class Chart {
  /**
   * @param {HTMLElement} parent
   * @param {boolean} fills Whether its height is given.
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
    this.back = htmlElement("div", this.root);
    this.front = htmlElement("div", this.root);
    this.flags = htmlElement("div", this.root, { className: "flags" });
    /** @type {Map<string, HTMLButtonElement>} By name, so that a bar glides also when the instance changes. */
    this.barsByName = new Map();
    /** @type {HTMLButtonElement[]} */
    this.bars = [];
    /** @type {Span[]} */
    this.spans = [];
    /** @type {HTMLElement[]} */
    this.rows = [];
    this.width = 0;
    this.margin = 0;
    this.pitch = 0;
    this.horizon = 0;
    this.scale = 1;
  }

  /** Whether a bar has room for one line of text only. */
  get isCompact() {
    return this.pitch < STRIP + 40;
  }

  /** Whether every bar is made large enough to tap, which is done in exercises on a phone. */
  get hasLargeBars() {
    return this.isExercise && !this.fills && needsLargeTargets();
  }

  /**
   * Returns the width of a bar. A very short job borrows room from its neighbours, so that it can
   * still be taken hold of.
   * @param {number} left Where the bar begins, in pixels.
   * @param {number} end The job's completion time.
   * @param {number} place The job's index on its machine.
   * @param {number} jobCount The number of jobs on that machine.
   */
  barWidth(left, end, place, jobCount) {
    const widthToScale = this.margin + end * this.scale - left;
    if (!this.hasLargeBars) return Math.max(NARROWEST_BAR, widthToScale);
    // The later bars need room too, and so does the gap after them, where a job can be put.
    const minWidth = Math.min(LARGE_BAR_WIDTH, (this.width - this.margin) / (jobCount + 1));
    const maxWidth = this.width - left - (jobCount - place) * minWidth;
    return Math.max(minWidth, Math.min(widthToScale, maxWidth));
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
    const room = scroller.clientWidth - this.margin;
    const isCrowded = this.hasLargeBars && targetCount * MIN_TARGET_SIZE > room;
    scroller.classList.toggle("scrolls-sideways", isCrowded);
    const fullWidth = Math.ceil(this.margin + targetCount * LARGE_BAR_WIDTH);
    this.root.style.minWidth = isCrowded ? `${fullWidth}px` : "";
  }

  /** @param {number} lane */
  barTop(lane) {
    return lane * this.pitch + STRIP;
  }

  /**
   * @param {Costs} costs
   * @param {Lanes} lanes
   */
  draw(costs, lanes) {
    const { machines } = costs.instance,
      unit = Number(costs.timeUnit[0]) / Number(costs.timeUnit[1]);
    const laneCount = machines.length + Math.min(1, lanes[machines.length].length);
    // A job that is not where it may run is drawn with a time that it has elsewhere.
    const lengths = lanes.map((jobs, lane) =>
      jobs.map(
        (job) => unit * Number(costs.time(job, lane) ?? costs.times[job].find(Boolean) ?? 1),
      ),
    );
    const longest =
      Math.max(...lengths.map((own) => own.reduce((sum, length) => sum + length, 0))) || 1;
    if (longest > 0.94 * this.horizon || longest < 0.5 * this.horizon)
      this.horizon = 1.25 * longest;
    const names = machines.map(({ labels, speed }) =>
      widthOf(labels[0] + (speed === "1" ? "" : ` ×${speed}`)),
    );
    const visibleWidth = (this.scroller ?? this.root).clientWidth;
    this.margin =
      Math.min(visibleWidth / 5, Math.max(laneCount > machines.length ? 70 : 0, ...names)) + 24;
    this.makeRoomForBars(lanes);
    this.width = this.root.clientWidth;
    const [height, tallestBar] = this.fills ? [this.root.clientHeight - AXIS, 160] : [400, 50];
    const minLaneHeight = this.hasLargeBars ? MIN_TARGET_SIZE + BAR_CLEARANCE : 24;
    this.pitch = Math.max(
      STRIP + minLaneHeight,
      Math.min(STRIP + tallestBar, Math.floor(height / laneCount)),
    );
    this.scale = (this.width - this.margin - 4) / this.horizon;
    if (!this.fills) this.root.style.height = `${laneCount * this.pitch + AXIS}px`;
    this.root.style.setProperty("--bar", `${this.pitch - STRIP - BAR_CLEARANCE}px`);
    this.root.classList.toggle("compact", this.isCompact);
    this.drawLanes(costs, laneCount);
    this.drawBars(costs, lanes, lengths);
  }

  /**
   * @param {Costs} costs
   * @param {number} laneCount
   */
  drawLanes({ instance }, laneCount) {
    const focused = this.back.contains(document.activeElement)
      ? document.activeElement?.getAttribute("data-machine")
      : null;
    this.back.replaceChildren();
    this.rows = Array.from({ length: laneCount }, (_, lane) => {
      const row = htmlElement("div", this.back, { className: "lane" }),
        machine = instance.machines[lane];
      row.style.height = `${this.pitch}px`;
      row.dataset.key = `lane:${lane}`;
      const speed = machine && machine.speed !== "1" ? ` ×${machine.speed}` : "";
      const text = machine
        ? fittingLabel(machine.labels, this.margin - 22 - widthOf(speed)) + speed
        : "not placed";
      const shown = text || `#${lane + 1}`,
        name = htmlElement(machine ? "button" : "span", row, {
          className: "machine",
          textContent: shown,
        });
      name.style.width = `${this.margin - 8}px`;
      if (machine)
        Object.assign(name, {
          title: `${machine.name}, speed ${machine.speed}`,
          ariaLabel: nameWithLabel(`Machine ${machine.name}`, shown),
        }).dataset.machine = String(lane);
      name.toggleAttribute("disabled", Boolean(this.root.closest(".fixed")));
      if (focused === String(lane)) name.focus();
      row.classList.toggle("too-few", instance.hallSet?.machines.includes(lane) ?? false);
      return row;
    });
    const wanted = 90 / this.scale,
      power = 10 ** Math.floor(Math.log10(wanted));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= wanted) ?? 10);
    for (let count = 0; (count + 0.3) * step < this.horizon; count++) {
      const tick = htmlElement("div", this.back, { className: "tick", ariaHidden: "true" }),
        time = Number((count * step).toPrecision(6));
      htmlElement("span", tick, { textContent: time >= 1e7 ? time.toExponential() : String(time) });
      tick.style.left = `${this.margin + count * step * this.scale}px`;
    }
  }

  /**
   * @param {Costs} costs
   * @param {Lanes} lanes
   * @param {number[][]} lengths
   */
  drawBars({ instance }, lanes, lengths) {
    const before = this.barsByName;
    this.bars = instance.jobs.map(({ name }) => before.get(name) ?? this.newBar());
    this.barsByName = new Map(instance.jobs.map(({ name }, job) => [name, this.bars[job]]));
    for (const [name, bar] of before) if (!this.barsByName.has(name)) bar.remove();
    lanes.forEach((jobs, lane) => {
      let [now, freeFrom] = [0, this.margin];
      jobs.forEach((job, place) => {
        now += lengths[lane][place];
        const left = freeFrom;
        const width = this.barWidth(left, now, place, jobs.length);
        const bar = this.bars[job],
          { labels, paint } = instance.jobs[job];
        freeFrom = left + width;
        this.spans[job] = { left, width, lane };
        moveTo(bar, left, this.barTop(lane));
        applyPaint(bar, paint);
        Object.assign(bar.style, { width: `${width}px`, color: paint.ink });
        Object.assign(bar.dataset, { job: String(job), key: `gantt:job:${job}` });
        bar.children[0].textContent = fittingLabel(labels, width - 5);
      });
    });
  }

  newBar() {
    const bar = htmlElement("button", this.front, { className: "bar", type: "button" });
    htmlElement("span", bar);
    htmlElement("span", bar, { className: "edge" });
    return bar;
  }

  /**
   * Neighbours in the wrong order get a flag that swaps them, as far as there is room.
   * @param {Costs} costs
   * @param {Lanes} lanes
   * @param {(job: number, lane: number, place: number) => void} swap
   */
  drawFlags(costs, lanes, swap) {
    this.flags.replaceChildren();
    lanes.forEach((jobs, lane) => {
      let freeFrom = 0;
      jobs.slice(1).forEach((second, place) => {
        const saving = costs.saving(jobs[place], second, lane),
          x = this.spans[second].left;
        if (saving <= 0n) return;
        const names = [jobs[place], second]
          .map((job) => costs.instance.jobs[job].name)
          .join(" and ");
        const text = fittingLabel(
          [`⇄ ${costs.changeText(-saving)}`, "⇄"],
          2 * (x - freeFrom - FLAG_PADDING),
        );
        if (!text && freeFrom) return;
        const flag = addButton(
          this.flags,
          text || "⇄",
          () => swap(second, lane, place),
          `Swapping ${names} saves ${costs.costText(saving)}`,
        );
        Object.assign(flag, {
          className: "flag",
          ariaLabel: `${flag.textContent}: ${flag.title}`,
          tabIndex: -1,
        });
        moveTo(flag, x, lane * this.pitch + 1);
        freeFrom = x + widthOf(flag.textContent ?? "") / 2 + FLAG_PADDING;
      });
    });
  }
}
