// "As text" in a saved file of charts.

import { htmlElement } from "./common/elements.js";
import { TextView } from "./common/text_view.js";

const textPlace = htmlElement("aside", document.body, { className: "own-controls chart-text" });
new TextView(textPlace, textPlace, () =>
  JSON.parse(document.getElementById("chart-text")?.textContent ?? ""),
);
