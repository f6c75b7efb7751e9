// Tells a new session which assignment the teacher was working on. keeping.py is the other side.

import { Outbox } from "../browser/outbox.js";
import { planToResume, setTabPlan } from "./kept_assignments.js";

/** @type {WeakMap<HTMLElement, Outbox>} */
const outboxes = new WeakMap();

/** @param {import("../browser/outbox.js").Component<{isAsking: boolean}>} component */
export default function (component) {
  const outbox = outboxes.get(component.parentElement) ?? new Outbox();
  outboxes.set(component.parentElement, outbox);
  outbox.connect(component);
  if (!component.data.isAsking || outbox.waiting.length) return;
  const kept = planToResume();
  setTabPlan(kept);
  outbox.send({ kind: "resume", kept });
}
