// What a schedule and a move cost, in exact whole units.

import { shownNumber } from "../common/exact_numbers.js";

/** @import { InstanceData, Lanes, Target } from "./types.js" */
/** @typedef {{lanes: Lanes, change: bigint, clashes: boolean, forbidden: boolean}} Outcome */

export class Costs {
  /**
   * @param {InstanceData} instance
   * @param {boolean} sortsItself
   */
  constructor(instance, sortsItself) {
    this.instance = instance;
    this.sortsItself = sortsItself;
    this.machineCount = instance.machines.length;
    this.times = instance.jobs.map((job) =>
      job.times.map((time) => (time === null ? null : BigInt(time))),
    );
    this.weights = instance.jobs.map((job) => BigInt(job.weight));
    this.timeUnit = instance.timeUnit.map(BigInt);
    this.costUnit = instance.costUnit.map(BigInt);
  }

  /** @type {(job: number, lane: number) => bigint | null} Null where the job may not run. */
  time = (job, lane) => this.times[job][lane] ?? null;

  /** @param {bigint} cost */
  costText(cost) {
    return shownNumber(cost * this.costUnit[0], this.costUnit[1]);
  }

  /** @param {bigint} change */
  changeText(change) {
    if (change === 0n) return "0";
    return change < 0n ? `−${this.costText(-change)}` : `+${this.costText(change)}`;
  }

  /** @type {(jobs: number[], lane: number) => bigint} Of the jobs that may run there. */
  laneCost = (jobs, lane) => {
    let [now, cost] = [0n, 0n];
    for (const job of jobs) {
      const time = this.time(job, lane);
      if (time === null) continue;
      now += time;
      cost += now * this.weights[job];
    }
    return cost;
  };

  /** @type {(lanes: Lanes) => number[]} The jobs that are not on a machine they may use. */
  misplaced = (lanes) =>
    lanes.flatMap((jobs, lane) => jobs.filter((job) => this.time(job, lane) === null));

  /** @type {(lanes: Lanes) => bigint | null} */
  cost = (lanes) =>
    this.misplaced(lanes).length
      ? null
      : lanes.reduce((sum, jobs, lane) => sum + this.laneCost(jobs, lane), 0n);

  /** @type {(job: number, jobs: number[]) => boolean} */
  hasMate = (job, jobs) =>
    jobs.some(
      (other) =>
        other !== job && this.instance.jobs[other].clique === this.instance.jobs[job].clique,
    );

  /** @type {(lanes: Lanes) => number[]} */
  clashing = (lanes) =>
    lanes
      .slice(0, this.machineCount)
      .flatMap((jobs) => jobs.filter((job) => this.hasMate(job, jobs)));

  /** @type {(first: number, second: number, lane: number) => bigint} What swapping these neighbours saves. */
  saving = (first, second, lane) => {
    const [one, other] = [this.time(first, lane), this.time(second, lane)];
    return one === null || other === null
      ? 0n
      : one * this.weights[second] - other * this.weights[first];
  };

  /** @type {(jobs: number[], lane: number) => number[]} By Smith's rule; jobs without a length go first. */
  sorted = (jobs, lane) => [
    ...jobs.filter((job) => !this.time(job, lane)),
    ...jobs
      .filter((job) => this.time(job, lane))
      .sort((one, other) => Math.sign(Number(this.saving(one, other, lane)))),
  ];

  /**
   * @param {Lanes} before
   * @param {number} job
   * @param {Target} target
   * @returns {Outcome}
   */
  outcome(before, job, { lane, place, swaps }) {
    const from = before.findIndex((jobs) => jobs.includes(job)),
      other = before[lane][place];
    const lanes = [...before],
      touched = [...new Set([from, lane])],
      arrivals = [[job, lane]];
    if (swaps) {
      const partner = new Map([
        [job, other],
        [other, job],
      ]);
      for (const one of touched)
        lanes[one] = before[one].map((there) => partner.get(there) ?? there);
      if (from < this.machineCount) arrivals.push([other, from]);
    } else {
      const staying = (/** @type {number[]} */ jobs) => jobs.filter((one) => one !== job);
      lanes[from] = staying(before[from]);
      lanes[lane] = [
        ...staying(before[lane].slice(0, place)),
        job,
        ...staying(before[lane].slice(place)),
      ];
    }
    let change = 0n;
    for (const one of touched) {
      if (this.sortsItself) lanes[one] = this.sorted(lanes[one], one);
      change += this.laneCost(lanes[one], one) - this.laneCost(before[one], one);
    }
    const forbidden = arrivals.some(([one, where]) => this.time(one, where) === null);
    return {
      lanes,
      change,
      forbidden,
      clashes: arrivals.some(([one, where]) => this.hasMate(one, lanes[where])),
    };
  }
}
