// This script adds the button "As text" under a Plotly chart. ui/widgets.py mounts it.

import { htmlElement } from "../../drawing/common/elements.js";
import { TextView } from "../../drawing/common/text_view.js";

/** @import { TextPanel } from "../../drawing/common/text_view.js" */

/** @type {WeakMap<ParentNode, TextView>} */
const chartTextViews = new WeakMap();

/** @param {{data: TextPanel[], parentElement: ParentNode}} component */
export default function ({ data, parentElement }) {
  let view = chartTextViews.get(parentElement);
  if (!view) {
    const root = htmlElement("div", parentElement, { className: "own-controls chart-text" });
    view = new TextView(root, root, () => data);
    chartTextViews.set(parentElement, view);
  }
  view.read = () => data;
  view.refresh();
}
