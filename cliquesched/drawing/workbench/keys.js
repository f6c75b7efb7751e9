// The keyboard on the chart.

/** @import { Workbench } from "./workbench.js" */

/** @type {Record<string, [number, number]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * The next job along the lane, or the nearest in the next lane that has any.
 * @param {Workbench} bench
 * @param {number} job
 * @param {[number, number]} direction
 */
function neighbour({ lanes, chart }, job, [across, down]) {
  const { lane, left } = chart.spans[job];
  if (across) return lanes[lane][lanes[lane].indexOf(job) + across] ?? job;
  const jobs = (down > 0 ? lanes.slice(lane + 1) : lanes.slice(0, lane).reverse()).find(
    (own) => own.length,
  ) ?? [job];
  return jobs.findLast((other) => chart.spans[other].left <= left + 1) ?? jobs[0];
}

/**
 * @param {Workbench} bench
 * @param {number} job The one with the focus.
 * @param {string} key
 * @returns {boolean} Whether the key was one of ours.
 */
function takeBenchKey(bench, job, key) {
  const direction = DIRECTIONS[key],
    confirms = key === " " || key === "Enter",
    { holding } = bench;
  if (holding && direction) holding.step(...direction);
  else if (holding && (confirms || key === "Escape")) bench.letGo(confirms);
  else if (holding) return false;
  else if (direction) bench.chart.bars[neighbour(bench, job, direction)].focus();
  else if (confirms) bench.hold(job)?.step(0, 0);
  else if (!bench.hasSolver) return false;
  else if (key.toLowerCase() === "p") bench.togglePin(job);
  else if (key === "Delete")
    bench.edit({ change: "delete job", job: bench.costs.instance.jobs[job].name });
  else return false;
  return true;
}

/** @param {Workbench} bench */
export function listenToKeys(bench) {
  const { front } = bench.chart;
  const jobOf = (/** @type {Event} */ event) =>
    Number(/** @type {HTMLElement} */ (event.target).dataset.job);
  front.addEventListener("keydown", (event) => {
    if (
      !event.ctrlKey &&
      !event.metaKey &&
      !event.altKey &&
      takeBenchKey(bench, jobOf(event), event.key)
    )
      event.preventDefault();
    if (event.key === "Tab") bench.letGo(false);
  });
  front.addEventListener("keyup", (event) => event.key === " " && event.preventDefault());
  front.addEventListener("focusin", (event) => {
    if (!bench.holding && !bench.isGesturing) bench.select({ job: jobOf(event) });
  });
}
