// This module puts the workbench's schedule, its jobs and its moves into words, for tooltips,
// screen readers and "As text".

/** @import { TextPanel } from "../common/text_view.js" */
/** @import { Costs } from "./costs.js" */
/** @import { Lanes } from "./types.js" */
/** @import { Workbench } from "./workbench.js" */

// If more jobs than this change their machine, they are counted instead of named.
const MAX_NAMED_MOVED_JOBS = 4;

/**
 * Describes each job of a lane, with its start and completion times.
 * @param {Workbench} workbench
 * @param {number} lane
 * @param {Set<number>} clashingJobs
 */
function describeLaneJobs({ costs, lanes, pins }, lane, clashingJobs) {
  const descriptions = [];
  let start = 0n;
  for (const job of lanes[lane]) {
    const { name, cliqueName, weightText } = costs.instance.jobs[job];
    const parts = [cliqueName ? `${name} of clique ${cliqueName}` : name];
    const time = costs.processingTime(job, lane);
    if (time !== null) {
      parts.push(`${costs.formatTime(start)} to ${costs.formatTime(start + time)}`);
      start += time;
    } else if (lane < costs.machineCount) {
      parts.push("may not run there");
    }
    if (weightText !== "1") parts.push(`weight ${weightText}`);
    if (clashingJobs.has(job)) parts.push("in a clash");
    if (pins.has(job)) parts.push("pinned");
    descriptions.push(parts.join(", "));
  }
  return descriptions;
}

/**
 * Returns the last move and the schedule, for "As text".
 * @param {Workbench} workbench
 * @returns {TextPanel[]}
 */
export function workbenchAsText(workbench) {
  const { costs, lanes, lastMove } = workbench;
  const clashingJobs = new Set(costs.findClashingJobs(lanes));
  /** @type {[string, string[]][]} */
  const rows = [];
  for (const [lane, jobs] of lanes.entries()) {
    const machine = costs.instance.machines[lane];
    if (!machine && jobs.length === 0) continue;
    rows.push([machine?.name ?? "not placed", describeLaneJobs(workbench, lane, clashingJobs)]);
  }
  return [
    { title: "The last move", items: lastMove ? [lastMove] : [] },
    { title: "Schedule", rows },
  ];
}

/**
 * Describes a job in its lane, for the tooltip and the accessible name of its bar.
 * @param {Costs} costs
 * @param {number} job
 * @param {number} lane
 * @param {{isPinned: boolean, isAtFault: boolean}} state
 */
export function describeJobBar(costs, job, lane, { isPinned, isAtFault }) {
  const { name, cliqueName, weightText } = costs.instance.jobs[job];
  const machine = costs.instance.machines[lane];
  const parts = [name];
  if (cliqueName) parts.push(`clique ${cliqueName}`);
  if (machine) {
    const time = costs.processingTime(job, lane);
    parts.push(`on ${machine.name}`);
    parts.push(time === null ? "may not run there" : `length ${costs.formatTime(time)}`);
  } else {
    parts.push("not placed");
  }
  parts.push(`weight ${weightText}`);
  if (isPinned) parts.push("pinned");
  if (isAtFault) parts.push("at fault");
  return parts.join(", ");
}

/**
 * @param {Costs} costs
 * @param {Lanes} before
 * @param {Lanes} after
 */
function describeMovedJobs({ instance }, before, after) {
  const moves = [];
  for (const [lane, jobs] of after.entries()) {
    const destination = instance.machines[lane]?.name ?? "no machine";
    for (const job of jobs) {
      if (!before[lane].includes(job)) moves.push(`${instance.jobs[job].name} to ${destination}`);
    }
  }
  if (moves.length === 0) return "Changed the order.";
  if (moves.length > MAX_NAMED_MOVED_JOBS) return `Moved ${moves.length} jobs.`;
  return `Moved ${moves.join(", and ")}.`;
}

/**
 * @param {Costs} costs
 * @param {Lanes} before
 * @param {Lanes} after
 */
function describeNewCost(costs, before, after) {
  const oldCost = costs.computeCost(before);
  const newCost = costs.computeCost(after);
  if (newCost === null) return "There is no cost yet.";
  const change = oldCost === null ? "" : `, a change of ${costs.formatChange(newCost - oldCost)}`;
  return `The cost is ${costs.formatCost(newCost)}${change}.`;
}

/**
 * Says which jobs have changed their machine, what the schedule costs, and how many jobs clash.
 * @param {Costs} costs
 * @param {Lanes} before
 * @param {Lanes} after
 */
export function describeScheduleChange(costs, before, after) {
  return [
    describeMovedJobs(costs, before, after),
    describeNewCost(costs, before, after),
    `Jobs in a clash: ${costs.findClashingJobs(after).length}.`,
  ].join(" ");
}

/**
 * Says why the instance has no schedule, or why this schedule has no cost. If neither is the case,
 * the result is empty.
 * @param {Costs} costs
 * @param {Lanes} lanes
 */
export function explainMissingCost(costs, lanes) {
  const { hallSet, jobs } = costs.instance;
  if (hallSet) return `No schedule exists. ${hallSet.text}`;
  const misplaced = costs.findMisplacedJobs(lanes);
  if (misplaced.length === 0) return "";
  const { name } = jobs[misplaced[0]];
  const others = misplaced.length > 1 ? `, nor are ${misplaced.length - 1} more` : "";
  return `${name} is not on a machine that it may use${others}, so there is no cost yet.`;
}
