// This module lets the keyboard work the chart.
//
// The arrow keys move the focus between jobs, and Space or Enter picks the focused job up. While a
// job is held, the arrows choose its target, Space or Enter drops it, and Escape or Tab cancels.

import { ARROW_KEY_VECTORS } from "../common/geometry.js";

/** @import { Point } from "../common/geometry.js" */
/** @import { Workbench } from "./workbench.js" */

/**
 * Returns the job that an arrow key leads to, which is the same job at the edge of the chart.
 * Upwards or downwards, it is the one at this job's start in the next lane that has any jobs.
 * @param {Workbench} workbench
 * @param {number} job
 * @param {Point} direction
 */
function findNeighbouringJob({ lanes, chart }, job, direction) {
  const { lane, left } = chart.spans[job];
  if (direction.x !== 0) {
    const position = lanes[lane].indexOf(job);
    return lanes[lane][position + direction.x] ?? job;
  }
  const lanesAhead = direction.y > 0 ? lanes.slice(lane + 1) : lanes.slice(0, lane).reverse();
  const nextJobs = lanesAhead.find((jobs) => jobs.length > 0);
  if (!nextJobs) return job;
  return nextJobs.findLast((other) => chart.spans[other].left <= left + 1) ?? nextJobs[0];
}

/**
 * Acts on a key, and returns whether it did.
 * @param {Workbench} workbench
 * @param {number} job The job that has the focus.
 * @param {string} key
 */
function handleWorkbenchKey(workbench, job, key) {
  const { heldJob, hasSolver } = workbench;
  const direction = ARROW_KEY_VECTORS[key];
  const confirms = key === " " || key === "Enter";
  if (heldJob) {
    if (direction) {
      heldJob.moveAim(direction);
    } else if (confirms || key === "Escape") {
      workbench.release(confirms);
    } else {
      return false;
    }
  } else if (direction) {
    const neighbour = findNeighbouringJob(workbench, job, direction);
    workbench.chart.bars[neighbour].focus();
  } else if (confirms) {
    workbench.pickUp(job)?.startAiming();
  } else if (hasSolver && key.toLowerCase() === "p") {
    workbench.togglePin(job);
  } else if (hasSolver && key === "Delete") {
    workbench.requestEdit({ change: "delete job", job: workbench.costs.instance.jobs[job].name });
  } else {
    return false;
  }
  return true;
}

/** @param {Workbench} workbench */
export function addWorkbenchKeyListeners(workbench) {
  const { barLayer } = workbench.chart;
  /** @param {Event} event */
  const readJob = (event) => Number(/** @type {HTMLElement} */ (event.target).dataset.job);

  barLayer.addEventListener("keydown", (event) => {
    const isShortcut = event.ctrlKey || event.metaKey || event.altKey;
    if (!isShortcut && handleWorkbenchKey(workbench, readJob(event), event.key)) {
      event.preventDefault();
    }
    if (event.key === "Tab") workbench.release(false);
  });
  // A bar is a button, which releasing the space bar would click.
  barLayer.addEventListener("keyup", (event) => {
    if (event.key === " ") event.preventDefault();
  });
  barLayer.addEventListener("focusin", (event) => {
    if (!workbench.heldJob && !workbench.isPointerDown) workbench.select({ job: readJob(event) });
  });
}
