// Joins the workbench to a Streamlit page.

import { Outbox } from "../browser/outbox.js";
import { Workbench } from "../../drawing/workbench/workbench.js";

/** @type {WeakMap<HTMLElement, {bench: Workbench, outbox: Outbox}>} */
const benches = new WeakMap();

/** @param {import("../browser/outbox.js").Component<import("../../drawing/workbench/types.js").WorkbenchData>} component */
export default function (component) {
  const { data, parentElement } = component,
    earlier = benches.get(parentElement);
  const outbox = earlier?.outbox ?? new Outbox();
  outbox.connect(component);
  if (!earlier)
    benches.set(parentElement, {
      outbox,
      bench: new Workbench(parentElement, data, (message) => outbox.send(message)),
    });
  // Data from before our latest message would take the picture back in time.
  else if (!outbox.waiting.length) earlier.bench.update(data);
}
