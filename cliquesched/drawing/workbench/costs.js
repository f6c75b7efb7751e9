// This module computes what a schedule and a move cost. The cost is the total weighted completion
// time. All arithmetic is exact, on big integers that count the instance's time and cost units.
//
// A machine's index is also that of its lane. No job may run in the lane of the unplaced jobs.

import { formatExactly, formatForDisplay } from "../common/exact_numbers.js";

/** @import { InstanceData, Lanes, Target } from "./types.js" */
/**
 * @typedef {object} MoveResult
 * @property {Lanes} lanes The lanes after the move.
 * @property {bigint} costChange
 * @property {boolean} hasClash Whether a moved job shares its new lane with one of its clique.
 * @property {boolean} isForbidden Whether a moved job may not run on its new machine.
 */

export class Costs {
  /**
   * @param {InstanceData} instance
   * @param {boolean} sortsLanes Whether the lanes that a move changes are put in their best order.
   */
  constructor(instance, sortsLanes) {
    this.instance = instance;
    this.sortsLanes = sortsLanes;
    this.machineCount = instance.machines.length;
    this.times = instance.jobs.map((job) =>
      job.times.map((time) => (time === null ? null : BigInt(time))),
    );
    this.weights = instance.jobs.map((job) => BigInt(job.weight));
    this.timeUnit = instance.timeUnit.map(BigInt);
    this.costUnit = instance.costUnit.map(BigInt);
  }

  /**
   * Returns the job's processing time in this lane, or null if it may not run there.
   * @param {number} job
   * @param {number} lane
   * @returns {bigint | null}
   */
  processingTime(job, lane) {
    return this.times[job][lane] ?? null;
  }

  /** @param {bigint} time */
  formatTime(time) {
    const [numerator, denominator] = this.timeUnit;
    return formatForDisplay(time * numerator, denominator);
  }

  /** @param {bigint} time */
  formatTimeExactly(time) {
    const [numerator, denominator] = this.timeUnit;
    return formatExactly(time * numerator, denominator);
  }

  /** @param {bigint} cost It must not be negative. */
  formatCost(cost) {
    const [numerator, denominator] = this.costUnit;
    return formatForDisplay(cost * numerator, denominator);
  }

  /**
   * Writes a change of the cost with its sign.
   * @param {bigint} change
   */
  formatChange(change) {
    if (change === 0n) return "0";
    return change < 0n ? `−${this.formatCost(-change)}` : `+${this.formatCost(change)}`;
  }

  /**
   * Returns the cost of running the jobs in this order. Those that may not run there are skipped.
   * @param {number[]} jobs
   * @param {number} lane
   */
  computeLaneCost(jobs, lane) {
    let completionTime = 0n;
    let cost = 0n;
    for (const job of jobs) {
      const time = this.processingTime(job, lane);
      if (time === null) continue;
      completionTime += time;
      cost += completionTime * this.weights[job];
    }
    return cost;
  }

  /**
   * Returns the cost of the schedule, or null if a job is misplaced. Clashes do not affect it.
   * @param {Lanes} lanes
   */
  computeCost(lanes) {
    if (this.findMisplacedJobs(lanes).length) return null;
    return lanes.reduce((sum, jobs, lane) => sum + this.computeLaneCost(jobs, lane), 0n);
  }

  /**
   * Returns the jobs that are not on a machine that they may use.
   * @param {Lanes} lanes
   */
  findMisplacedJobs(lanes) {
    return lanes.flatMap((jobs, lane) =>
      jobs.filter((job) => this.processingTime(job, lane) === null),
    );
  }

  /**
   * Returns whether another job of this job's clique is among the given ones.
   * @param {number} job
   * @param {number[]} jobs
   */
  clashesWith(job, jobs) {
    const { clique } = this.instance.jobs[job];
    return jobs.some((other) => other !== job && this.instance.jobs[other].clique === clique);
  }

  /**
   * Returns the jobs that share a machine with another job of their clique.
   * @param {Lanes} lanes
   */
  findClashingJobs(lanes) {
    const machineLanes = lanes.slice(0, this.machineCount);
    return machineLanes.flatMap((jobs) => jobs.filter((job) => this.clashesWith(job, jobs)));
  }

  /**
   * Returns how much it saves to swap two adjacent jobs, or 0 if one of them may not run there.
   * @param {number} first
   * @param {number} second
   * @param {number} lane
   */
  computeSwapSaving(first, second, lane) {
    const firstTime = this.processingTime(first, lane);
    const secondTime = this.processingTime(second, lane);
    if (firstTime === null || secondTime === null) return 0n;
    return firstTime * this.weights[second] - secondTime * this.weights[first];
  }

  /**
   * Returns the jobs in their best order, which is by increasing ratio of processing time to
   * weight. Jobs that take no time, or may not run there, come first.
   * @param {number[]} jobs
   * @param {number} lane
   */
  sortBySmithsRule(jobs, lane) {
    const withoutTime = jobs.filter((job) => !this.processingTime(job, lane));
    const withTime = jobs.filter((job) => this.processingTime(job, lane));
    withTime.sort((first, second) =>
      Math.sign(Number(this.computeSwapSaving(first, second, lane))),
    );
    return [...withoutTime, ...withTime];
  }

  /**
   * Works out what moving the job to the target would do. The given lanes are not changed.
   * @param {Lanes} lanes
   * @param {number} job
   * @param {Target} target
   * @returns {MoveResult}
   */
  evaluateMove(lanes, job, { lane: toLane, position, isSwap }) {
    const fromLane = lanes.findIndex((jobs) => jobs.includes(job));
    const changedLanes = new Set([fromLane, toLane]);
    const newLanes = [...lanes];
    const arrivals = [{ job, lane: toLane }];
    if (isSwap) {
      const partner = lanes[toLane][position];
      for (const lane of changedLanes) {
        newLanes[lane] = exchangeJobs(lanes[lane], job, partner);
      }
      // A partner that becomes unplaced neither clashes nor forbids the move.
      if (fromLane < this.machineCount) arrivals.push({ job: partner, lane: fromLane });
    } else {
      newLanes[fromLane] = withoutJob(lanes[fromLane], job);
      const earlier = withoutJob(lanes[toLane].slice(0, position), job);
      const later = withoutJob(lanes[toLane].slice(position), job);
      newLanes[toLane] = [...earlier, job, ...later];
    }

    let costChange = 0n;
    for (const lane of changedLanes) {
      if (this.sortsLanes) newLanes[lane] = this.sortBySmithsRule(newLanes[lane], lane);
      costChange += this.computeLaneCost(newLanes[lane], lane);
      costChange -= this.computeLaneCost(lanes[lane], lane);
    }
    return {
      lanes: newLanes,
      costChange,
      hasClash: arrivals.some(({ job, lane }) => this.clashesWith(job, newLanes[lane])),
      isForbidden: arrivals.some(({ job, lane }) => this.processingTime(job, lane) === null),
    };
  }
}

/**
 * @param {number[]} jobs
 * @param {number} removed
 */
function withoutJob(jobs, removed) {
  return jobs.filter((job) => job !== removed);
}

/**
 * Returns the list with each of the two jobs replaced by the other.
 * @param {number[]} jobs
 * @param {number} first
 * @param {number} second
 */
function exchangeJobs(jobs, first, second) {
  return jobs.map((job) => {
    if (job === first) return second;
    return job === second ? first : job;
  });
}
