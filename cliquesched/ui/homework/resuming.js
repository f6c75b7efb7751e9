// This script tells a new session which assignment the teacher was working on. keeping.py is the
// other side.

import { Outbox } from "../browser/outbox.js";
import { planToResume, setTabPlan } from "./kept_assignments.js";

/** @type {WeakMap<HTMLElement, Outbox>} */
const outboxes = new WeakMap();

/**
 * Have the page run again whenever the connection returns. Streamlit would wait for the next
 * input, and until then the download button would belong to a session that may be gone.
 * @param {HTMLElement} element The watch ends when this has left the page.
 * @param {Outbox} outbox
 */
function rerunOnReconnection(element, outbox) {
  const app = document.querySelector("[data-testid=stApp]");
  if (!(app instanceof HTMLElement)) return;
  const observer = new MutationObserver(() => {
    if (!element.isConnected) observer.disconnect();
    else if (app.dataset.testConnectionState === "CONNECTED") outbox.send({ kind: "rerun" });
  });
  observer.observe(app, { attributeFilter: ["data-test-connection-state"] });
}

/** @param {import("../browser/outbox.js").Component<{isAsking: boolean}>} component */
export default function (component) {
  const { data, parentElement } = component;
  let outbox = outboxes.get(parentElement);
  if (!outbox) {
    outbox = new Outbox();
    outboxes.set(parentElement, outbox);
    rerunOnReconnection(parentElement, outbox);
  }
  outbox.connect(component);
  const hasAnswered = outbox.pending.some(([, , message]) => message.kind === "resume");
  if (!data.isAsking || hasAnswered) return;
  const kept = planToResume();
  setTabPlan(kept);
  outbox.send({ kind: "resume", kept });
}
