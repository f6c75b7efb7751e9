// This script mounts the workbench in its Streamlit page. workbench_actions.py is the other side.

import { Workbench } from "../../drawing/workbench/workbench.js";
import { Outbox } from "../browser/outbox.js";

/** @import { WorkbenchData } from "../../drawing/workbench/types.js" */

/** @type {WeakMap<HTMLElement, {workbench: Workbench, outbox: Outbox}>} */
const mountedWorkbenches = new WeakMap();

/** @param {import("../browser/outbox.js").Component<WorkbenchData>} component */
export default function (component) {
  const { data, parentElement } = component;
  const mounted = mountedWorkbenches.get(parentElement);
  if (mounted) {
    mounted.outbox.connect(component);
    // Data from before our latest message would undo what the user has just done.
    if (!mounted.outbox.hasPendingMessages) mounted.workbench.update(data);
    return;
  }
  const outbox = new Outbox();
  outbox.connect(component);
  const workbench = new Workbench(parentElement, data, (message) => outbox.send(message));
  mountedWorkbenches.set(parentElement, { workbench, outbox });
}
