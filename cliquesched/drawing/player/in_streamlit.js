// Joins the player to a Streamlit page.

import { htmlElement } from "./elements.js";
import { Player } from "./player.js";

/** @import { Board } from "./types.js" */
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
function writeStepToAddress(player) {
  const address = new URL(location.href), step = player.index > 0 ? String(player.index + 1) : null;
  if (address.searchParams.get("step") === step) return;
  if (step) address.searchParams.set("step", step);
  else address.searchParams.delete("step");
  history.replaceState(history.state, "", address);
}

/**
 * Streamlit rewrites the address on its own, and browsers limit how often we may: so we poll.
 * @param {Player} player
 */
function keepAddressCurrent(player) {
  const path = location.pathname;
  const timer = setInterval(() => {
    if (!player.root.isConnected) player.destroy();
    else if (player.last > 0 && location.pathname === path) writeStepToAddress(player);
  }, 250);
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
