// The figures over the chart. Whatever is not known for the instance as it now stands shows as "…".

import { htmlElement } from "../common/elements.js";

/** @import { Workbench } from "./workbench.js" */

const UNKNOWN = "…";

/**
 * @param {Workbench} bench
 * @param {bigint | null} cost Null unless the schedule is valid.
 */
function optimumFigures({ costs, optimum }, cost) {
  if (costs.instance.hallSet) return ["infeasible", "–"];
  if (!optimum) return [UNKNOWN, cost === null ? "–" : UNKNOWN];
  const bound = BigInt(optimum.bound),
    found = BigInt(optimum.cost),
    best = cost !== null && cost < found ? cost : found;
  const above = cost === null ? "–" : costs.costText(cost - bound);
  if (best === bound) return [costs.costText(best), above];
  return [
    `${costs.costText(bound)} to ${costs.costText(best)}`,
    cost === null ? above : `at most ${above}`,
  ];
}

/** @param {Workbench} bench */
function figuresOf(bench) {
  const { costs, lanes } = bench,
    cost = costs.cost(lanes),
    clashes = costs.clashing(lanes).length;
  const own = {
    Cost: cost === null ? "–" : costs.costText(cost),
    "Jobs in a clash": String(clashes),
  };
  if (bench.isExercise) return own;
  const [optimum, above] = optimumFigures(bench, clashes ? null : cost);
  return { ...own, Optimum: optimum, "Above the optimum": above, Class: costs.instance.problem };
}

/**
 * @param {HTMLElement} list
 * @param {Workbench} bench
 */
export function drawFigures(list, bench) {
  list.replaceChildren();
  for (const [name, value] of Object.entries(figuresOf(bench))) {
    const figure = htmlElement("div", list),
      text = bench.isWaiting ? UNKNOWN : value;
    htmlElement("dt", figure, { textContent: name });
    const { classList } = htmlElement("dd", figure, { textContent: text });
    classList.toggle(
      "bad",
      text === "infeasible" || (name === "Jobs in a clash" && /^[1-9]/.test(text)),
    );
    classList.toggle("good", name === "Above the optimum" && text === "0");
  }
}
