// Starts the player in a saved HTML file, or in a notebook's frame.

import { htmlElement } from "./common/elements.js";
import { Player } from "./player/player.js";

/** @type {import("./player/types.js").Board} */
const savedBoard = JSON.parse(document.getElementById("board")?.textContent ?? "");
document.title = savedBoard.title;
new Player(htmlElement("div", document.body), savedBoard).show(Number(document.body.dataset.first));

// A notebook's frame takes its height from ours, where the notebook allows that.
const ownFrame = window.frameElement;
if (ownFrame) {
  new ResizeObserver(() => ownFrame.setAttribute("height", String(document.documentElement.offsetHeight + 2))).observe(document.body);
}
