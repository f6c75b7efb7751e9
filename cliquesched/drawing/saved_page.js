// This script starts the player in a file that `standalone_html` in html_writer.py has written.
//
// The file may be opened alone, in a notebook's frame, or in a frame on somebody's slide. In the
// last case it exchanges the messages of reveal.js with the page around it, which is called the
// host. Other slide programs can send and listen for the same messages.

import { htmlElement } from "./common/elements.js";
import { claimKey, isForTheControl } from "./common/key_focus.js";
import { AskingPlayer } from "./quiz/asking_player.js";

/** @import { Board, PlayerState } from "./player/types.js" */

/** @type {Record<string, number>} These are the keys that a presenter's remote control sends. */
const REMOTE_DIRECTIONS = { ArrowRight: 1, PageDown: 1, " ": 1, ArrowLeft: -1, PageUp: -1 };

/** @type {{board: Board, state: PlayerState, isBare: boolean}} */
const saved = JSON.parse(document.getElementById("saved")?.textContent ?? "");
const hasHost = parent !== window;
// A host may unload the frame between visits. The frame's name outlives that, so it holds the step.
const stepInFrameName = /^cliquesched-step-(\d+)$/.exec(window.name)?.[1];
// This is true while the host says that it is showing our slide.
let isOnSlide = false;

function startSavedPlayer() {
  document.body.classList.toggle("bare", saved.isBare);
  const root = htmlElement("div", htmlElement("main", document.body));
  const player = new AskingPlayer(root, saved.board, saved.isBare ? { fills: true } : {});
  const step = stepInFrameName ? Number(stepInFrameName) : saved.state.step;
  player.restore({ ...saved.state, step });
  return player;
}

const savedPlayer = startSavedPlayer();

/**
 * Calls a method of reveal.js in the host.
 * @param {string} method
 * @param {unknown[]} args
 */
function tellHost(method, ...args) {
  parent.postMessage(JSON.stringify({ method, args }), "*");
}

/**
 * Lets the remote control run through the steps, and at either end go on to the host's slides.
 * @param {KeyboardEvent} event
 */
function handleRemoteKey(event) {
  const direction = REMOTE_DIRECTIONS[event.key];
  const isPresenting = isOnSlide || saved.isBare;
  if (!direction || !isPresenting || isForTheControl(event)) return;
  claimKey(event);
  const index = savedPlayer.index + direction;
  if (savedPlayer.hasSteps && index >= 0 && index <= savedPlayer.lastIndex) {
    savedPlayer.controls.jump(index);
  } else if (hasHost) {
    tellHost(direction > 0 ? "next" : "prev");
  }
}

/**
 * Passes on a key that nothing here has claimed, since the host cannot hear keys in our frame.
 * @param {KeyboardEvent} event
 */
function forwardKeyToHost(event) {
  if (isOnSlide && !isForTheControl(event) && event.key !== "Tab") {
    tellHost("triggerKey", event.keyCode);
  }
}

/**
 * Takes the focus when our slide appears, if there are steps, and otherwise gives it back.
 * @param {MessageEvent} event
 */
function handleHostMessage({ source, data }) {
  if (source !== parent || !["slide:start", "slide:stop"].includes(data)) return;
  isOnSlide = data === "slide:start";
  if (isOnSlide && savedPlayer.hasSteps) {
    window.focus();
  } else if (document.hasFocus()) {
    parent.focus();
  }
}

/** Stores the step in the frame's name, unless the host has given the frame a name of its own. */
function handlePageHide() {
  if (hasHost && (stepInFrameName || !window.name)) {
    window.name = `cliquesched-step-${savedPlayer.index + 1}`;
  }
  if (isOnSlide) parent.focus();
}

/** Keeps a notebook's frame as tall as this page, where the notebook lets us reach the frame. */
function fitNotebookFrame() {
  const frame = window.frameElement;
  if (!frame?.hasAttribute("srcdoc") || saved.isBare) return;
  const observer = new ResizeObserver(() => {
    frame.setAttribute("height", String(document.documentElement.offsetHeight + 2));
  });
  observer.observe(document.body);
}

addEventListener("keydown", handleRemoteKey, { capture: true });
addEventListener("keydown", forwardKeyToHost);
addEventListener("message", handleHostMessage);
addEventListener("pagehide", handlePageHide);
fitNotebookFrame();
