// This module shows the values over the workbench's chart, such as the cost and the optimum.

import { htmlElement } from "../common/elements.js";

/** @import { Workbench } from "./workbench.js" */

// The first stands for a value that is still being computed, and the second where there is none.
const PENDING_FACT = "…";
const MISSING_FACT = "–";
const INFEASIBLE_FACT = "infeasible";
const CLASHES_FACT_NAME = "Jobs in a clash";
const GAP_FACT_NAME = "Above the optimum";

/**
 * Describes the optimum, and the gap between it and the schedule's cost. While the optimum is not
 * proved, they are given as a range and as an upper bound.
 * @param {Workbench} workbench
 * @param {bigint | null} cost It is null unless the schedule is valid.
 */
function describeOptimum({ costs, optimum }, cost) {
  if (costs.instance.hallSet) return { optimum: INFEASIBLE_FACT, gap: MISSING_FACT };
  if (!optimum) return { optimum: PENDING_FACT, gap: cost === null ? MISSING_FACT : PENDING_FACT };
  const lowerBound = BigInt(optimum.bound);
  const solverCost = BigInt(optimum.cost);
  // The user's schedule may be better than the solver's.
  const upperBound = cost !== null && cost < solverCost ? cost : solverCost;
  const gap = cost === null ? MISSING_FACT : costs.formatCost(cost - lowerBound);
  if (upperBound === lowerBound) return { optimum: costs.formatCost(upperBound), gap };
  return {
    optimum: `${costs.formatCost(lowerBound)} to ${costs.formatCost(upperBound)}`,
    gap: cost === null ? gap : `at most ${gap}`,
  };
}

/**
 * @param {Workbench} workbench
 * @returns {Record<string, string>}
 */
function listWorkbenchFacts(workbench) {
  const { costs, lanes } = workbench;
  const cost = costs.computeCost(lanes);
  const clashCount = costs.findClashingJobs(lanes).length;
  const facts = {
    Cost: cost === null ? MISSING_FACT : costs.formatCost(cost),
    [CLASHES_FACT_NAME]: String(clashCount),
  };
  if (workbench.isExercise) return facts;
  const { optimum, gap } = describeOptimum(workbench, clashCount ? null : cost);
  return { ...facts, Optimum: optimum, [GAP_FACT_NAME]: gap, Class: costs.instance.problem };
}

/**
 * Fills the description list. While an edit of the instance is under way, no value is known.
 * @param {HTMLElement} list
 * @param {Workbench} workbench
 */
export function drawWorkbenchFacts(list, workbench) {
  list.replaceChildren();
  for (const [name, value] of Object.entries(listWorkbenchFacts(workbench))) {
    const text = workbench.isAwaitingEdit ? PENDING_FACT : value;
    const fact = htmlElement("div", list);
    htmlElement("dt", fact, { textContent: name });
    const { classList } = htmlElement("dd", fact, { textContent: text });
    const reportsClashes = name === CLASHES_FACT_NAME && Number(text) > 0;
    classList.toggle("bad", reportsClashes || text === INFEASIBLE_FACT);
    classList.toggle("good", name === GAP_FACT_NAME && text === "0");
  }
}
