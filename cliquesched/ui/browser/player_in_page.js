// Joins the player to a Streamlit page.

import { htmlElement } from "../../drawing/common/elements.js";
import { writeToAddress } from "./page_address.js";
import { Player } from "../../drawing/player/player.js";

/** @import { Board } from "../../drawing/player/types.js" */
/**
 * @typedef {object} PageData
 * @property {string} board As JSON.
 * @property {number} step
 * @property {boolean} reportsPicks
 * @property {string} notice
 */

// ui/player_component.py puts the two halves of a saved page here.
const PAGE_HALVES = ["", ""];

/** @type {WeakMap<ParentNode, {player: Player, source: string}>} */
const mounted = new WeakMap();

/** @param {Player} player */
function keepAddressCurrent(player) {
  const path = location.pathname;
  const write = () => {
    if (!player.root.isConnected) player.destroy();
    else if (player.hasSteps && location.pathname === path) writeToAddress({ step: player.index > 0 ? player.index + 1 : null });
  };
  const timer = setInterval(write, 250);
  addEventListener("cliquesched:write-step", write, { signal: player.life.signal });
  player.life.signal.addEventListener("abort", () => clearInterval(timer));
}

/**
 * @param {Board} one
 * @param {Board} other
 */
function areSameStill(one, other) {
  const isStill = one.frames.length === 1 && other.frames.length === 1;
  return isStill && one.title === other.title && one.width === other.width && one.height === other.height;
}

/** @param {{data: PageData, parentElement: ParentNode, setTriggerValue: (name: string, value: unknown) => void}} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const source = data.notice + data.board, earlier = mounted.get(parentElement);
  if (earlier?.source === source) return;
  /** @type {Board} */
  const board = JSON.parse(data.board);
  const before = earlier?.player, picked = before?.canvas.picked ?? null;
  before?.destroy();
  const player = new Player(before?.root ?? htmlElement("div", parentElement), board, {
    page: () => PAGE_HALVES.join(data.board),
    onPick: (pick) => data.reportsPicks && setTriggerValue("picked", pick),
    notice: data.notice,
  }, before && areSameStill(before.board, board) ? before.canvas : null);
  mounted.set(parentElement, { player, source });
  player.show(data.step);
  player.highlight(picked && picked in board.picks ? picked : null);
  keepAddressCurrent(player);
}
