// This module shows the exercise of finding an optimal schedule on a workbench. schedule_rules.js
// explains its answers and marks.

import { Workbench } from "../workbench/workbench.js";
import { ScheduleRules, encodeMachine } from "./schedule_rules.js";

/** @import { Lanes } from "../workbench/types.js" */
/** @import { Task } from "./quiz.js" */
/** @import { Answer, MarksByClass, ScheduleTask } from "./types.js" */

/** @implements {Task} */
export class WorkbenchTask {
  /**
   * @param {HTMLElement} parent
   * @param {ScheduleTask} task
   * @param {(answer: Answer) => void} onMove
   * @param {boolean} fills Whether the parent's height is given.
   */
  constructor(parent, task, onMove, fills = false) {
    const { instance } = task;
    this.instance = instance;
    this.prompt = "Move the jobs.";
    this.hint = task.hint;
    this.solution = task.solution;
    this.rules = new ScheduleRules(task);
    const lanes = this.rules.readLanes(task.start);
    const data = { instance, lanes, pins: [], isExercise: true, fills };
    this.workbench = new Workbench(parent, data, () => onMove(this.readAnswer()));
  }

  /** @returns {Answer} */
  readAnswer() {
    const digits = this.workbench.chart.spans.map(({ lane }) => encodeMachine(lane));
    return { machines: digits.join("") };
  }

  /**
   * Shows the answer's schedule, marks the jobs of a hint or a mistake, and says where jobs belong.
   * @param {MarksByClass} marks
   * @param {Answer} answer
   */
  showMarks({ hinted, wrong, right }, answer) {
    const { workbench, instance } = this;
    const lanes = this.rules.readLanes(answer);
    if (!workbench.hasLanes(lanes)) workbench.update({ instance, lanes, pins: [] });
    const hintedJobs = (hinted?.keys ?? []).map(Number);
    const wrongJobs = (wrong?.keys ?? []).map(Number);

    /** @type {Map<number, number>} */
    const destinations = new Map();
    for (const key of right?.keys ?? []) {
      const [job, machine] = key.split(":").map(Number);
      destinations.set(job, machine);
    }
    // A hint names the jobs of the first machine.
    for (const job of hintedJobs) {
      destinations.set(job, 0);
    }
    this.labelDestinations(destinations, lanes);
    workbench.showNote({ text: "", jobs: [...hintedJobs, ...wrongJobs] });
  }

  /**
   * Labels each bar with the machine where its job belongs, unless the job is there already.
   * @param {Map<number, number>} destinations
   * @param {Lanes} lanes
   */
  labelDestinations(destinations, lanes) {
    for (const [job, bar] of this.workbench.chart.bars.entries()) {
      const machine = destinations.get(job);
      const mustMove = machine !== undefined && !lanes[machine].includes(job);
      bar.dataset.goesTo = mustMove ? `→ ${this.instance.machines[machine].name}` : "";
    }
  }
}
