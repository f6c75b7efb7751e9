// This module flags adjacent jobs that are in the wrong order. A flag is a button over the point
// where the two bars meet, which says what swapping them saves, and swaps them.

import { addButton } from "../common/elements.js";
import { chooseFittingLabel, measureChartText, placeOnChart } from "./chart_elements.js";

/** @import { Chart } from "./chart.js" */
/** @import { Costs } from "./costs.js" */
/** @import { Lanes } from "./types.js" */

const SWAP_SYMBOL = "⇄";
const SWAP_FLAG_PADDING = 5;

/**
 * Replaces the chart's flags. Where they are crowded, a flag shows only its symbol or is left out,
 * but the first of each lane is always drawn.
 * @param {Chart} chart
 * @param {Costs} costs
 * @param {Lanes} lanes
 * @param {(lanes: Lanes) => void} onSwap It gets the lanes after the swap.
 */
export function drawSwapFlags(chart, costs, lanes, onSwap) {
  chart.flagLayer.replaceChildren();
  for (const [lane, jobs] of lanes.entries()) {
    let previousFlagEnd = 0;
    for (let position = 0; position + 1 < jobs.length; position++) {
      const first = jobs[position];
      const second = jobs[position + 1];
      const saving = costs.computeSwapSaving(first, second, lane);
      if (saving <= 0n) continue;

      const centre = chart.spans[second].left;
      const maxWidth = 2 * (centre - previousFlagEnd - SWAP_FLAG_PADDING);
      const labels = [`${SWAP_SYMBOL} ${costs.formatChange(-saving)}`, SWAP_SYMBOL];
      const fittingLabel = chooseFittingLabel(labels, maxWidth);
      if (!fittingLabel && previousFlagEnd > 0) continue;

      const label = fittingLabel || SWAP_SYMBOL;
      const names = `${costs.instance.jobs[first].name} and ${costs.instance.jobs[second].name}`;
      const title = `Swapping ${names} saves ${costs.formatCost(saving)}`;
      const target = { lane, position, isSwap: true };
      const swap = () => onSwap(costs.evaluateMove(lanes, second, target).lanes);
      const flag = addButton(chart.flagLayer, label, swap, title);
      flag.className = "flag";
      flag.ariaLabel = `${label}: ${title}`;
      flag.tabIndex = -1;
      placeOnChart(flag, centre, chart.laneTop(lane) + 1);
      previousFlagEnd = centre + measureChartText(label) / 2 + SWAP_FLAG_PADDING;
    }
  }
}
