// Starts the player in a saved HTML file, or in a notebook's frame.

import { htmlElement } from "./common/elements.js";
import { AskingPlayer } from "./quiz/asking_player.js";

/** @type {{board: import("./player/types.js").Board, state: import("./player/types.js").PlayerState, isBare: boolean}} */
const saved = JSON.parse(document.getElementById("saved")?.textContent ?? "");
new AskingPlayer(htmlElement("div", document.body), saved.board).restore(saved.state);

// A notebook's frame takes its height from ours, where the notebook allows that.
const ownFrame = window.frameElement;
if (ownFrame) {
  new ResizeObserver(() => ownFrame.setAttribute("height", String(document.documentElement.offsetHeight + 2))).observe(document.body);
}
