// This script adds the "As text" button to a saved file of charts. views/player.py writes that
// file, with the charts' text as JSON in the element "chart-text".

import { htmlElement } from "./common/elements.js";
import { TextView } from "./common/text_view.js";

function readSavedChartText() {
  return JSON.parse(document.getElementById("chart-text")?.textContent ?? "");
}

const chartTextArea = htmlElement("aside", document.body, { className: "own-controls chart-text" });
new TextView(chartTextArea, chartTextArea, readSavedChartText);
