// The schedule and its moves in words.

import { shownNumber } from "../common/exact_numbers.js";

/** @import { Workbench } from "./workbench.js" */

/**
 * @param {Workbench} bench
 * @returns {import("../common/text_view.js").TextPanel[]}
 */
export function benchAsText({ costs, lanes, pins, lastMove }) {
  const { jobs, machines } = costs.instance,
    clashing = costs.clashing(lanes);
  const timeText = (/** @type {bigint} */ time) =>
    shownNumber(time * costs.timeUnit[0], costs.timeUnit[1]);
  /** @type {[string, string[]][]} */
  const rows = lanes.map((own, lane) => {
    let now = 0n;
    return [
      machines[lane]?.name ?? "not placed",
      own.map((job) => {
        const { name, cliqueName, weightText } = jobs[job],
          time = costs.time(job, lane),
          start = now;
        now += time ?? 0n;
        const span = time === null ? "may not run there" : `${timeText(start)} to ${timeText(now)}`;
        const parts = [
          cliqueName ? `${name} of clique ${cliqueName}` : name,
          machines[lane] && span,
          weightText !== "1" && `weight ${weightText}`,
        ];
        return [...parts, clashing.includes(job) && "in a clash", pins.has(job) && "pinned"]
          .filter(Boolean)
          .join(", ");
      }),
    ];
  });
  return [
    { title: "The last move", items: lastMove ? [lastMove] : [] },
    { title: "Schedule", rows: rows.filter(([, own], lane) => machines[lane] || own.length) },
  ];
}

/**
 * @param {Workbench} bench After the move.
 * @param {import("./types.js").Lanes} before
 */
export function moveInWords({ costs, lanes }, before) {
  const { jobs, machines } = costs.instance,
    [was, is] = [before, lanes].map((one) => costs.cost(one));
  const moved = lanes.flatMap((own, lane) =>
    own
      .filter((job) => !before[lane].includes(job))
      .map((job) => `${jobs[job].name} to ${machines[lane]?.name ?? "no machine"}`),
  );
  const what = moved.length
    ? `Moved ${moved.length > 4 ? `${moved.length} jobs` : moved.join(", and ")}.`
    : "Changed the order.";
  const change = was === null || is === null ? "" : `, a change of ${costs.changeText(is - was)}`;
  return `${what} ${is === null ? "There is no cost yet" : `The cost is ${costs.costText(is)}${change}`}. Jobs in a clash: ${costs.clashing(lanes).length}.`;
}
