// Plotly charts on a slide. The library is large, so it is loaded only when one is needed.

import { htmlElement } from "../../drawing/common/elements.js";

/** @import { ChartData } from "./types.js" */
/** @typedef {{newPlot: (...settings: unknown[]) => Promise<unknown>, purge: (chart: Element) => void}} PlotlyLibrary */

/** @type {Promise<PlotlyLibrary> | null} */
let plotlyLoading = null;
const loadedPlotly = () => /** @type {Window & {Plotly?: PlotlyLibrary}} */ (window).Plotly;

/** @param {string} src */
export function loadPlotly(src) {
  plotlyLoading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      plotlyLoading = null;
      reject(new Error(src));
    };
    htmlElement("script", document.head, { src, onload: () => resolve(/** @type {PlotlyLibrary} */ (loadedPlotly())), onerror });
  });
  return plotlyLoading;
}

/**
 * Does nothing until the library is loaded.
 * @param {HTMLElement} parent
 * @param {ChartData[]} charts
 * @param {{width: number, height: number, ink: string}} room For all of them.
 */
export function drawCharts(parent, charts, { width, height, ink }) {
  const plotly = loadedPlotly(), columns = charts.length > 1 && width > 700 ? 2 : 1, rows = Math.ceil(charts.length / columns);
  if (!plotly) return;
  removeCharts(parent);
  for (const [heading, { data, layout }] of structuredClone(charts)) {
    const figure = htmlElement("figure", parent, { className: "slide-chart" });
    htmlElement("figcaption", figure, { textContent: heading, hidden: !heading });
    for (const name of ["xaxis", "yaxis", ...Object.keys(layout).filter((key) => /^[xy]axis/.test(key))]) {
      layout[name] = { gridcolor: "rgba(128,128,128,0.3)", zeroline: false, ...layout[name] };
    }
    const size = { width: Math.floor(width / columns) - 12, height: Math.max(220, height / rows - (heading ? 30 : 4)) };
    const look = { paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)", font: { ...layout.font, color: ink, family: getComputedStyle(parent).fontFamily } };
    plotly.newPlot(htmlElement("div", figure), data, { ...layout, ...size, ...look }, { displayModeBar: false });
  }
}

/** @param {HTMLElement} parent */
export function removeCharts(parent) {
  for (const chart of parent.querySelectorAll(".js-plotly-plot")) loadedPlotly()?.purge(chart);
  parent.replaceChildren();
}
