// A job in the user's hand: what each target would cost, and which one is aimed at.

import { htmlElement } from "../common/elements.js";
import { moveTo, widthOf } from "./chart.js";

/** @import { Chart } from "./chart.js" */
/** @import { Costs, Outcome } from "./costs.js" */
/** @import { Lanes, Target } from "./types.js" */
/** @typedef {Target & Outcome & {x: number, isHome: boolean}} Option */

export class Holding {
  /**
   * @param {Chart} chart
   * @param {Costs} costs
   * @param {Lanes} lanes
   * @param {number} job
   * @param {HTMLElement} announcer
   */
  constructor(chart, costs, lanes, job, announcer) {
    this.announcer = announcer;
    this.chart = chart;
    this.costs = costs;
    this.lanes = lanes;
    this.job = job;
    this.layer = htmlElement("div", chart.root, { className: "targets", ariaHidden: "true" });
    this.options = lanes.slice(0, costs.machineCount).map((_, lane) => this.optionsIn(lane));
    this.options.forEach((options, lane) => this.markLane(options, lane));
    this.marker = htmlElement("div", this.layer, { className: "marker", hidden: true });
    this.tip = htmlElement("div", this.layer, { className: "aim", hidden: true });
    /** @type {Option | null} */
    this.aimed = null;
    chart.root.classList.add("holding");
    chart.bars[job].classList.add("held");
    chart.bars[job].ariaPressed = "true";
  }

  release() {
    this.layer.remove();
    this.chart.root.classList.remove("holding");
    this.chart.bars[this.job].classList.remove("held");
    this.chart.bars[this.job].ariaPressed = "false";
    for (const row of this.chart.rows) row.classList.remove("forbidden");
  }

  /**
   * From left to right. The job's own place stands for no move.
   * @param {number} lane
   */
  optionsIn(lane) {
    const { chart, costs, job } = this,
      jobs = this.lanes[lane];
    /** @type {Option[]} */
    const options = [];
    /** @type {(place: number, swaps: boolean, x: number) => void} */
    const add = (place, swaps, x) => {
      const target = { lane, place, swaps };
      options.push({
        ...target,
        ...costs.outcome(this.lanes, job, target),
        x,
        isHome: swaps && jobs[place] === job,
      });
    };
    let end = chart.margin;
    jobs.forEach((other, place) => {
      const { left, width } = chart.spans[other];
      if (!costs.sortsItself && other !== job && jobs[place - 1] !== job) add(place, false, left);
      if (other === job || !(costs.sortsItself && jobs.includes(job)))
        add(place, true, left + width / 2);
      end = left + width;
    });
    if (costs.sortsItself ? !jobs.includes(job) : jobs.at(-1) !== job) add(jobs.length, false, end);
    return options;
  }

  /**
   * Where badges would collide, the better stays; any target tells its cost when aimed at.
   * @param {Option[]} options
   * @param {number} lane
   */
  markLane(options, lane) {
    const { chart, costs } = this;
    if (costs.time(this.job, lane) === null) {
      chart.rows[lane].classList.add("forbidden");
      moveTo(
        htmlElement("div", this.layer, { className: "not-here", textContent: "may not run here" }),
        chart.margin,
        lane * chart.pitch,
      );
      return;
    }
    /** @type {{swaps: boolean, x: number, reach: number}[]} */
    const taken = [];
    const isBad = (/** @type {Option} */ option) => option.clashes || option.forbidden;
    const bestFirst = options
      .filter(({ isHome }) => !isHome)
      .sort(
        (one, other) =>
          Number(isBad(one)) - Number(isBad(other)) || Number(one.change - other.change),
      );
    for (const option of bestFirst) {
      const { swaps, x, change, clashes, forbidden } = option;
      let text = costs.changeText(change);
      if (clashes) text = chart.isCompact ? "⚠" : `⚠${text}`;
      if (forbidden) text = "✕";
      const reach = widthOf(text) / 2 + 3;
      if (
        taken.some((other) => other.swaps === swaps && Math.abs(other.x - x) < other.reach + reach)
      )
        continue;
      taken.push({ swaps, x, reach });
      const badge = htmlElement("div", this.layer, {
        className: swaps ? "badge swap" : "badge",
        textContent: text,
      });
      badge.classList.toggle("bad", isBad(option));
      badge.classList.toggle("good", change < 0n && !isBad(option));
      moveTo(badge, x, swaps ? (lane + 1) * chart.pitch - 23 : lane * chart.pitch + 1);
    }
  }

  /**
   * The middle of a bar means a swap, and its ends the gaps beside it.
   * @param {{x: number, y: number}} point From the chart's corner.
   */
  aimAt({ x, y }) {
    const { chart } = this,
      options = this.options[Math.floor(y / chart.pitch)] ?? [];
    /** @param {Option} option */
    const distance = (option) => {
      if (!option.swaps) return Math.abs(option.x - x);
      const { width } = chart.spans[this.lanes[option.lane][option.place]],
        reach = option.isHome || this.costs.sortsItself ? width / 2 : width / 4;
      return Math.abs(option.x - x) <= reach ? -1 : Math.abs(option.x - x);
    };
    this.aim(
      options.reduce(
        (/** @type {Option | null} */ best, option) =>
          best && distance(best) <= distance(option) ? best : option,
        null,
      ),
    );
  }

  /** @type {(across: number, down: number) => void} */
  step = (across, down) => {
    const { lane, left, width } = this.chart.spans[this.job],
      from = this.aimed ?? { lane, x: left + width / 2 };
    const next = Math.max(0, Math.min(this.options.length - 1, from.lane + down)),
      options = this.options[next];
    if (!this.aimed || next !== from.lane)
      this.aimAt({ x: from.x, y: (next + 0.5) * this.chart.pitch });
    if (this.aimed) this.aim(options[options.indexOf(this.aimed) + across] ?? this.aimed);
    this.marker.scrollIntoView({ block: "nearest" });
  };

  /** @param {Option} option */
  describe({ lane, place, swaps, isHome, change, clashes, forbidden }) {
    const { jobs, machines } = this.costs.instance,
      other = jobs[this.lanes[lane][place]]?.name;
    if (isHome) return "Leave it here";
    let move = other
      ? `Before ${other} on ${machines[lane].name}`
      : `${this.costs.sortsItself ? "To" : "Last on"} ${machines[lane].name}`;
    if (swaps) move = `Swap with ${other}`;
    if (forbidden)
      return `${move}: ${this.costs.time(this.job, lane) === null ? jobs[this.job].name : other} may not run there`;
    return `${move}: ${this.costs.changeText(change)}${clashes ? ", with a clash" : ""}`;
  }

  /** @param {Option | null} option */
  aim(option) {
    if (option === this.aimed) return;
    const { chart, marker, tip } = this;
    this.aimed = option;
    marker.hidden = tip.hidden = !option;
    if (!option) return;
    const span = option.swaps
      ? chart.spans[this.lanes[option.lane][option.place]]
      : { left: option.x - 2, width: 4 };
    marker.style.width = `${span.width}px`;
    moveTo(marker, span.left, chart.barTop(option.lane));
    this.announcer.textContent = tip.textContent = this.describe(option);
    const room = chart.margin + chart.scale * chart.horizon - widthOf(tip.textContent) - 20;
    moveTo(tip, Math.max(0, Math.min(option.x - 40, room)), option.lane * chart.pitch - 27);
  }
}
