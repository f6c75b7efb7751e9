// "As text" under a chart of the app.

import { htmlElement } from "../../drawing/common/elements.js";
import { TextView } from "../../drawing/common/text_view.js";

/** @type {WeakMap<ParentNode, TextView>} */
const chartTexts = new WeakMap();

/** @param {{data: import("../../drawing/common/text_view.js").TextPanel[], parentElement: ParentNode}} component */
export default function ({ data, parentElement }) {
  const root = chartTexts.has(parentElement)
    ? null
    : htmlElement("div", parentElement, { className: "own-controls chart-text" });
  const view = root ? new TextView(root, root, () => data) : chartTexts.get(parentElement);
  if (!view) return;
  chartTexts.set(parentElement, view);
  view.read = () => data;
  view.refresh();
}
