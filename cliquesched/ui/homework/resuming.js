// This script tells a new session which assignment the teacher was working on. keeping.py is the
// other side.

import { Outbox } from "../browser/outbox.js";
import { planToResume, setTabPlan } from "./kept_assignments.js";

/** @type {WeakMap<HTMLElement, Outbox>} */
const outboxes = new WeakMap();

/** @param {import("../browser/outbox.js").Component<{isAsking: boolean}>} component */
export default function (component) {
  const { data, parentElement } = component;
  const outbox = outboxes.get(parentElement) ?? new Outbox();
  outboxes.set(parentElement, outbox);
  outbox.connect(component);
  const hasAnswered = outbox.pending.some(([, , message]) => message.kind === "resume");
  if (!data.isAsking || hasAnswered) return;
  const kept = planToResume();
  setTabPlan(kept);
  outbox.send({ kind: "resume", kept });
}
