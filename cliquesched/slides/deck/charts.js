// Draws Plotly charts on a slide. The library is large, so it is loaded only when it is needed.

import { htmlElement } from "../../drawing/common/elements.js";

/** @import { ChartData } from "./types.js" */
/**
 * @typedef {object} PlotlyLibrary
 * @property {(...settings: unknown[]) => Promise<unknown>} newPlot
 * @property {(chart: Element) => void} purge
 */

// In less room than this, a chart's axes and legend leave too little for its data.
const MIN_CHART_WIDTH = 350;
const MIN_CHART_HEIGHT = 220;
// These leave room for the gap and the caption that slide.css gives a chart.
const CHART_GAP_ACROSS = 12;
const CHART_GAP_DOWN = 4;
const CHART_CAPTION_HEIGHT = 30;
// These colours suit both the light and the dark theme.
const CHART_GRID_COLOUR = "rgba(128,128,128,0.3)";
const CHART_BACKGROUND = "rgba(0,0,0,0)";

/** @type {Promise<unknown> | null} */
let plotlyLoading = null;

function loadedPlotly() {
  return /** @type {Window & {Plotly?: PlotlyLibrary}} */ (window).Plotly;
}

/**
 * Loads the library once. After a failure, the next call tries again.
 * @param {string} src
 */
export function loadPlotly(src) {
  plotlyLoading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      plotlyLoading = null;
      reject(new Error(`${src} could not be loaded.`));
    };
    htmlElement("script", document.head, { src, onload: resolve, onerror });
  });
  return plotlyLoading;
}

/**
 * Changes a chart's layout so that it takes the colours and the font of the page.
 * @param {ChartData[1]["layout"]} layout
 * @param {{color: string, family: string}} font
 */
function applyChartTheme(layout, font) {
  const namedAxes = Object.keys(layout).filter((key) => /^[xy]axis/.test(key));
  for (const axis of ["xaxis", "yaxis", ...namedAxes]) {
    layout[axis] = { gridcolor: CHART_GRID_COLOUR, zeroline: false, ...layout[axis] };
  }
  layout.paper_bgcolor = CHART_BACKGROUND;
  layout.plot_bgcolor = CHART_BACKGROUND;
  layout.font = { ...layout.font, ...font };
}

/**
 * Replaces the parent's content with the charts. It does nothing until the library is loaded.
 * @param {HTMLElement} parent
 * @param {ChartData[]} charts
 * @param {{width: number, height: number, ink: string}} room The size is that of all together.
 */
export function drawCharts(parent, charts, { width, height, ink }) {
  const plotly = loadedPlotly();
  if (!plotly) return;
  const columns = charts.length > 1 && width > 2 * MIN_CHART_WIDTH ? 2 : 1;
  const rows = Math.ceil(charts.length / columns);
  removeCharts(parent);
  for (const [heading, { data, layout }] of structuredClone(charts)) {
    const figure = htmlElement("figure", parent, { className: "slide-chart" });
    htmlElement("figcaption", figure, { textContent: heading, hidden: !heading });
    applyChartTheme(layout, { color: ink, family: getComputedStyle(parent).fontFamily });
    const reservedHeight = heading ? CHART_CAPTION_HEIGHT : CHART_GAP_DOWN;
    layout.width = Math.floor(width / columns) - CHART_GAP_ACROSS;
    layout.height = Math.max(MIN_CHART_HEIGHT, height / rows - reservedHeight);
    plotly.newPlot(htmlElement("div", figure), data, layout, { displayModeBar: false });
  }
}

/** @param {HTMLElement} parent */
export function removeCharts(parent) {
  for (const chart of parent.querySelectorAll(".js-plotly-plot")) loadedPlotly()?.purge(chart);
  parent.replaceChildren();
}
