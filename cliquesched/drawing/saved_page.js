// Starts the player in a saved HTML file: alone, in a notebook's frame, or in a frame on somebody's slide.

import { htmlElement } from "./common/elements.js";
import { claimKey, isForTheControl } from "./common/key_focus.js";
import { AskingPlayer } from "./quiz/asking_player.js";

const FORWARD = ["ArrowRight", "PageDown", " "];
const BACKWARD = ["ArrowLeft", "PageUp"];

/** @type {{board: import("./player/types.js").Board, state: import("./player/types.js").PlayerState, isBare: boolean}} */
const saved = JSON.parse(document.getElementById("saved")?.textContent ?? "");
document.body.classList.toggle("bare", saved.isBare);
const savedPlayer = new AskingPlayer(
  htmlElement("div", htmlElement("main", document.body)),
  saved.board,
  saved.isBare ? { fills: true } : {},
);
// A host may unload the frame between visits. The frame's name outlives that, so going back finds the last step.
const leftAt = /^cliquesched-step-(\d+)$/.exec(window.name);
savedPlayer.restore(leftAt ? { ...saved.state, step: Number(leftAt[1]) } : saved.state);

/** @type {(method: string, ...args: unknown[]) => void} In the words of reveal.js. Other hosts can listen for the same. */
const tellHost = (method, ...args) => parent.postMessage(JSON.stringify({ method, args }), "*");
let isOnSlide = false;

/** @param {KeyboardEvent} event The clicker runs through the steps, and at either end goes on to the host's slides. */
function takeClicker(event) {
  const direction = Number(FORWARD.includes(event.key)) - Number(BACKWARD.includes(event.key)),
    next = savedPlayer.index + direction;
  if (!direction || isForTheControl(event) || !(isOnSlide || saved.isBare)) return;
  claimKey(event);
  if (savedPlayer.hasSteps && next >= 0 && next <= savedPlayer.last)
    savedPlayer.controls.jump(next);
  else if (parent !== window) tellHost(direction > 0 ? "next" : "prev");
}

addEventListener("keydown", takeClicker, { capture: true });
addEventListener(
  "keydown",
  (event) =>
    isOnSlide &&
    !isForTheControl(event) &&
    event.key !== "Tab" &&
    tellHost("triggerKey", event.keyCode),
);
addEventListener("message", ({ source, data }) => {
  if (source !== parent || !["slide:start", "slide:stop"].includes(data)) return;
  isOnSlide = data === "slide:start";
  if (isOnSlide && savedPlayer.hasSteps) focus();
  else if (document.hasFocus()) parent.focus();
});
addEventListener("pagehide", () => {
  if (parent !== window && (leftAt || !window.name))
    window.name = `cliquesched-step-${savedPlayer.index + 1}`;
  if (isOnSlide) parent.focus();
});

// A notebook's frame takes its height from ours, where the notebook allows that.
const ownFrame = window.frameElement;
if (ownFrame?.hasAttribute("srcdoc") && !saved.isBare) {
  new ResizeObserver(() =>
    ownFrame.setAttribute("height", String(document.documentElement.offsetHeight + 2)),
  ).observe(document.body);
}
