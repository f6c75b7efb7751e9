// The exercise of finding an optimum, on a workbench.

import { Costs } from "../workbench/costs.js";
import { Workbench } from "../workbench/workbench.js";

/** @import { Lanes } from "../workbench/types.js" */
/** @import { Answer, Outcome, Painting, Rules, ScheduleTask } from "./types.js" */

const digitOf = (/** @type {number} */ lane) => (lane + 1).toString(36);

export class BenchTask {
  /**
   * @param {HTMLElement} parent
   * @param {ScheduleTask} data
   * @param {(answer: Answer) => void} onMove
   */
  constructor(parent, data, onMove, fills = false) {
    this.data = data;
    this.prompt = "Move the jobs.";
    this.hint = data.hint;
    this.solution = data.solution;
    this.costs = new Costs(data.instance, true);
    this.bench = new Workbench(
      parent,
      {
        instance: data.instance,
        lanes: this.lanes(data.start.machines),
        pins: [],
        isExercise: true,
        fills,
      },
      () => {
        onMove({ machines: this.bench.chart.spans.map(({ lane }) => digitOf(lane)).join("") });
      },
    );
    /** @type {Rules} Marks are jobs, each with its machine if it has one in a solution. */
    this.rules = {
      targets: new Map(),
      click: (answer) => ({ answer }),
      marks: (answer) => ({
        keys: [...this.digits(answer)].map((digit, job) => `${job}:${parseInt(digit, 36)}`),
      }),
      check: (answer) => this.check(answer),
    };
  }

  /** @param {Answer} answer */
  digits({ machines = "" }) {
    const start = this.data.start.machines,
      usable = this.data.instance.machines.map((_, lane) => digitOf(lane));
    return machines.length === start.length &&
      [...machines].every((digit) => usable.includes(digit))
      ? machines
      : start;
  }

  /** @param {string} digits */
  lanes(digits) {
    const { costs } = this,
      jobs = [...costs.instance.jobs.keys()];
    return costs.instance.machines.map((_, lane) =>
      costs.sorted(
        jobs.filter((job) => digits[job] === digitOf(lane)),
        lane,
      ),
    );
  }

  /** @param {Lanes} lanes Returns the jobs of a move or swap that saves something, if there is one. */
  improvable(lanes) {
    const { costs } = this;
    for (const job of costs.instance.jobs.keys()) {
      for (const [lane, jobs] of lanes.entries()) {
        for (let place = 0; place <= jobs.length; place++) {
          const swaps = place < jobs.length,
            { change, clashes } = costs.outcome(lanes, job, { lane, place, swaps });
          if (change < 0n && !clashes) return swaps ? [job, jobs[place]] : [job];
        }
      }
    }
    return [];
  }

  /** @type {(answer: Answer) => Outcome} */
  check(answer) {
    const { costs } = this,
      digits = this.digits(answer),
      lanes = this.lanes(digits);
    const wrong = { correct: false, is_whole: true, keys: costs.clashing(lanes).map(String) },
      cost = costs.cost(lanes) ?? 0n;
    if (digits === this.data.start.machines)
      return {
        ...wrong,
        is_whole: false,
        reason: "Move a job first: the schedule that you start from is not optimal.",
      };
    if (wrong.keys.length)
      return {
        ...wrong,
        reason: "The jobs with a dashed outline share a machine with their own clique.",
      };
    if (this.data.optimum && cost === BigInt(this.data.optimum))
      return {
        ...wrong,
        correct: true,
        reason: `${costs.costText(cost)} is the optimum. No schedule without a clash is cheaper.`,
      };
    const keys = this.improvable(lanes).map(String),
      where = keys.length ? "Look at the marked jobs." : "No single move or swap leads there.";
    return {
      ...wrong,
      keys,
      reason: `This is valid and costs ${costs.costText(cost)}, but a cheaper schedule exists. ${where}`,
    };
  }

  /** @type {(painting: Painting, answer: Answer) => void} */
  paint({ hinted, wrong, right }, answer) {
    const { bench } = this,
      lanes = this.lanes(this.digits(answer));
    if (JSON.stringify(lanes) !== JSON.stringify(bench.lanes.slice(0, -1)))
      bench.update({ instance: this.data.instance, lanes, pins: [] });
    const elsewhere = new Map(
      (right?.keys ?? [])
        .map((key) => key.split(":").map(Number))
        .map(([job, machine]) => [job, machine - 1]),
    );
    for (const job of hinted?.keys ?? []) elsewhere.set(Number(job), 0);
    bench.chart.bars.forEach((bar, job) => {
      const lane = elsewhere.get(job),
        belongs = lane === undefined || lanes[lane].includes(job);
      bar.dataset.goesTo = belongs ? "" : `→ ${this.data.instance.machines[lane].name}`;
    });
    bench.tell({ text: "", jobs: [...(hinted?.keys ?? []), ...(wrong?.keys ?? [])].map(Number) });
  }
}
