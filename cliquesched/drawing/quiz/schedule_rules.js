// These are the rules of the exercise that asks for an optimal schedule.
//
// An answer's field "machines" has one digit for each job, which is the number of its machine,
// counted from 1 and written in base 36. Every machine runs its jobs in their best order. The
// answer is changed by moving jobs on a workbench, so there are no targets to click.

import { Costs } from "../workbench/costs.js";

/** @import { Lanes } from "../workbench/types.js" */
/** @import { Answer, Outcome, Rules, ScheduleTask } from "./types.js" */

const MACHINE_DIGIT_BASE = 36;

/** @param {number} machine Its index, from 0. */
export function encodeMachine(machine) {
  return (machine + 1).toString(MACHINE_DIGIT_BASE);
}

/** @implements {Rules} */
export class ScheduleRules {
  /** @param {ScheduleTask} task */
  constructor(task) {
    this.task = task;
    this.costs = new Costs(task.instance, true);
    this.machineDigits = task.instance.machines.map((_, machine) => encodeMachine(machine));
    /** @type {Map<string, string>} */
    this.targets = new Map();
  }

  /** @param {Answer} answer */
  click(answer) {
    return { answer };
  }

  /**
   * Returns the answer's digits, or those of the starting schedule if they are missing or invalid.
   * @param {Answer} answer
   */
  readDigits({ machines: digits = "" }) {
    const startDigits = this.task.start.machines;
    const areMachines = [...digits].every((digit) => this.machineDigits.includes(digit));
    return areMachines && digits.length === startDigits.length ? digits : startDigits;
  }

  /**
   * Returns the jobs of each machine, in their best order.
   * @param {Answer} answer
   */
  readLanes(answer) {
    const digits = this.readDigits(answer);
    const allJobs = [...this.task.instance.jobs.keys()];
    return this.machineDigits.map((digit, machine) => {
      const jobs = allJobs.filter((job) => digits[job] === digit);
      return this.costs.sortBySmithsRule(jobs, machine);
    });
  }

  /**
   * Returns a key "job:machine" with both indices for every job. In the keys of a hint and of an
   * outcome, by contrast, a job's index stands alone.
   * @param {Answer} answer
   */
  findMarks(answer) {
    const digits = [...this.readDigits(answer)];
    return { keys: digits.map((digit, job) => `${job}:${this.machineDigits.indexOf(digit)}`) };
  }

  /**
   * Returns the jobs of a move or swap that lowers the cost without a clash, or else no jobs.
   * @param {Lanes} lanes
   */
  findImprovingJobs(lanes) {
    for (const job of this.task.instance.jobs.keys()) {
      for (const [lane, jobs] of lanes.entries()) {
        // The machines sort their jobs, so a move to the end stands for a move to any gap.
        for (let position = 0; position <= jobs.length; position++) {
          const isSwap = position < jobs.length;
          const move = this.costs.evaluateMove(lanes, job, { lane, position, isSwap });
          if (move.costChange < 0n && !move.hasClash) return isSwap ? [job, jobs[position]] : [job];
        }
      }
    }
    return [];
  }

  /**
   * @param {Answer} answer
   * @returns {Outcome}
   */
  check(answer) {
    const { costs, task } = this;
    const lanes = this.readLanes(answer);
    const clashingKeys = costs.findClashingJobs(lanes).map(String);
    if (this.readDigits(answer) === task.start.machines) {
      const reason = "Move a job first: the schedule that you start from is not optimal.";
      return { correct: false, is_whole: false, keys: clashingKeys, reason };
    }
    if (clashingKeys.length) {
      const reason = "The jobs with a dashed outline share a machine with their own clique.";
      return { correct: false, is_whole: true, keys: clashingKeys, reason };
    }
    const cost = costs.computeCost(lanes) ?? 0n;
    const costText = costs.formatCost(cost);
    if (task.optimum && cost === BigInt(task.optimum)) {
      const reason = `${costText} is the optimum. No schedule without a clash is cheaper.`;
      return { correct: true, is_whole: true, keys: [], reason };
    }
    const keys = this.findImprovingJobs(lanes).map(String);
    const advice = keys.length ? "Look at the marked jobs." : "No single move or swap leads there.";
    const reason = `This is valid and costs ${costText}, but a cheaper schedule exists. ${advice}`;
    return { correct: false, is_whole: true, keys, reason };
  }
}
