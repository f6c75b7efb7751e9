// Mouse, pen and finger on the chart: drag a job, pull its edge, or click to select.

import { htmlElement, pointIn } from "../common/elements.js";
import { moveTo } from "./chart.js";
import { exactText, shownNumber } from "../common/exact_numbers.js";

/** @import { Workbench } from "./workbench.js" */
/** @typedef {{move: (point: {x: number, y: number}) => void, end: (isDropped: boolean) => void}} Gesture */

const DRAG_FROM = 5;
const SCROLLING_EDGE = 40;

/**
 * @param {Workbench} bench
 * @param {number} job
 * @param {{x: number, y: number}} start
 * @returns {Gesture | null}
 */
function carrying(bench, job, start) {
  const holding = bench.hold(job),
    { left, lane } = bench.chart.spans[job];
  if (!holding) return null;
  const copy = /** @type {HTMLElement} */ (bench.chart.bars[job].cloneNode(true));
  Object.assign(copy, { className: "bar carried", inert: true }).removeAttribute("data-key");
  holding.layer.prepend(copy);
  return {
    move: (point) => {
      moveTo(copy, left + point.x - start.x, bench.chart.barTop(lane) + point.y - start.y);
      holding.aimAt(point);
    },
    end: (isDropped) => bench.letGo(isDropped),
  };
}

/**
 * The length snaps to a power of ten that is at least three pixels wide, and to whole numbers where all times are.
 * @param {Workbench} bench
 * @param {number} job
 * @param {{x: number, y: number}} start
 * @returns {Gesture | null}
 */
function stretching(bench, job, start) {
  const { chart, costs } = bench,
    { left, lane } = chart.spans[job],
    time = costs.time(job, lane),
    [top, bottom] = costs.timeUnit;
  if (time === null) return null;
  const power = Math.max(bottom === 1n ? 0 : -30, Math.ceil(Math.log10(3 / chart.scale)));
  const [stepTop, stepBottom] = [
    10n ** BigInt(Math.max(0, power)),
    10n ** BigInt(Math.max(0, -power)),
  ];
  const jobs = bench.lanes[lane],
    waiting = jobs.slice(jobs.indexOf(job)).reduce((sum, one) => sum + costs.weights[one], 0n);
  const tip = htmlElement("div", chart.root, { className: "aim" }),
    before = Number(time * top) / Number(bottom);
  let steps = 0n;
  return {
    move: ({ x }) => {
      steps = BigInt(Math.max(0, Math.round((before + (x - start.x) / chart.scale) / 10 ** power)));
      Object.assign(chart.bars[job].style, {
        width: `${Math.max(4, Number(steps) * 10 ** power * chart.scale)}px`,
        transition: "none",
        zIndex: "2",
      });
      // In whole units, the job grows by growth / (stepBottom · top), and all that waits for it pays that.
      const growth = steps * stepTop * bottom - time * top * stepBottom,
        size = growth < 0n ? -growth : growth;
      const change = shownNumber(
        size * waiting * costs.costUnit[0],
        stepBottom * top * costs.costUnit[1],
      );
      tip.textContent = `Length ${shownNumber(steps * stepTop, stepBottom)}: cost ${growth < 0n ? "−" : "+"}${change}`;
      moveTo(tip, Math.min(left, chart.root.clientWidth - 200), lane * chart.pitch - 12);
    },
    end: (isDropped) => {
      tip.remove();
      Object.assign(chart.bars[job].style, { transition: "", zIndex: "" });
      const { jobs: named, machines } = costs.instance;
      if (isDropped)
        bench.edit({
          change: "length",
          job: named[job].name,
          machine: machines[lane].name,
          value: exactText(steps * stepTop, stepBottom),
        });
      else bench.draw();
    },
  };
}

/** @param {Workbench} bench */
export function listenToPointers(bench) {
  const { root } = bench.chart;
  const pointOf = (/** @type {MouseEvent} */ event) => pointIn(root, event);
  let wasDragged = false;
  root.addEventListener("pointerdown", (down) => {
    const pressed = /** @type {HTMLElement} */ (down.target),
      job = Number(pressed.closest(".bar")?.getAttribute("data-job") ?? -1);
    wasDragged = false;
    if (job < 0 || down.button !== 0 || !down.isPrimary || bench.holding || bench.isWaiting) return;
    const start = pointOf(down),
      held = new AbortController(),
      { signal } = held;
    /** @type {Gesture | null} */
    let gesture = null;
    /** @param {boolean} isDropped */
    const end = (isDropped) => {
      held.abort();
      gesture?.end(isDropped);
      bench.setGesturing(false);
    };
    bench.setGesturing(true);
    document.addEventListener(
      "pointermove",
      (event) => {
        if (!event.isPrimary) return;
        const point = pointOf(event);
        if (!wasDragged && Math.hypot(point.x - start.x, point.y - start.y) < DRAG_FROM) return;
        if (!wasDragged)
          gesture = (pressed.matches(".edge") ? stretching : carrying)(bench, job, start);
        wasDragged = true;
        gesture?.move(point);
        if (event.clientY < SCROLLING_EDGE || event.clientY > innerHeight - SCROLLING_EDGE)
          bench.holding?.marker.scrollIntoView({ block: "nearest" });
      },
      { signal },
    );
    document.addEventListener("pointerup", (event) => event.isPrimary && end(true), { signal });
    document.addEventListener("pointercancel", () => end(false), { signal });
    document.addEventListener("keydown", (event) => event.key === "Escape" && end(false), {
      signal,
      capture: true,
    });
  });
  // Otherwise a quick drag counts as a fling, and the browser swallows the next tap.
  root.addEventListener("touchmove", (event) => bench.isGesturing && event.preventDefault(), {
    passive: false,
  });
  root.addEventListener(
    "pointermove",
    (event) => event.buttons === 0 && bench.holding?.aimAt(pointOf(event)),
  );
  root.addEventListener("click", (event) => {
    const clicked = /** @type {HTMLElement} */ (event.target).closest("button");
    if (event.detail && wasDragged) return;
    if (bench.holding) {
      bench.holding.aimAt(pointOf(event));
      bench.letGo(true);
    } else if (clicked?.dataset.job) bench.select({ job: Number(clicked.dataset.job) });
    else if (clicked?.dataset.machine) bench.select({ machine: Number(clicked.dataset.machine) });
    else if (!clicked) bench.select({});
    // By keyboard, the way to the field would lead over a job, and select that.
    if (clicked?.dataset.machine && !event.detail) bench.inspector.fields.speed.select();
  });
}
