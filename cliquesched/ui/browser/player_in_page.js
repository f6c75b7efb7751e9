// This script mounts the player in a Streamlit page. ui/player_component.py is the other side.

import { htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { AskingPlayer } from "../../drawing/quiz/asking_player.js";
import { ADDRESS_INTERVAL_MILLISECONDS, writeToAddress } from "./page_address.js";

/** @import { Board, PlayerState } from "../../drawing/player/types.js" */
/** @typedef {{name: string, base64: string} | {error: string}} ExportedFile */
/**
 * @typedef {object} PlayerPageData
 * @property {string} board The storyboard as JSON.
 * @property {PlayerState} state The state in which a new storyboard opens.
 * @property {boolean} reportsPicks Whether the server wants to hear what the user picks.
 * @property {string} notice A warning to show above the picture, or the empty string.
 * @property {ExportedFile | null} file The server's answer to the Save menu. It is sent only once.
 */
/**
 * @typedef {object} PlayerComponent
 * @property {PlayerPageData} data
 * @property {ParentNode} parentElement
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

/**
 * Each player is kept with the text of its notice and storyboard, which tells when to replace it.
 * @type {WeakMap<ParentNode, {player: AskingPlayer, content: string}>}
 */
const mountedPlayers = new WeakMap();

/**
 * Return the parameters for a player's state, as `read_player_state` in views/link.py reads them.
 * @param {Pick<PlayerState, "step" | "highlight" | "switches">} state
 */
function playerParameters({ step, highlight, switches }) {
  const names = Object.keys(switches);
  return {
    step: step === 1 ? null : step,
    highlight,
    show: names.filter((name) => switches[name]).join(" "),
    hide: names.filter((name) => !switches[name]).join(" "),
  };
}

/**
 * Keep the player's state in the address. Once the player has left the page, remove its parameters
 * and destroy it.
 * @param {AskingPlayer} player
 */
function keepPlayerInAddress(player) {
  const path = location.pathname;
  const update = () => {
    const isOnPage = player.root.isConnected;
    const state = isOnPage ? player.state : { step: 1, highlight: null, switches: {} };
    if (location.pathname === path) writeToAddress(playerParameters(state));
    if (!isOnPage) player.destroy();
  };
  const timer = setInterval(update, ADDRESS_INTERVAL_MILLISECONDS);
  // frame.js sends this event when it needs the address at once.
  addEventListener("cliquesched:write-step", update, { signal: player.life.signal });
  player.life.signal.addEventListener("abort", () => clearInterval(timer));
}

/**
 * Return whether two storyboards are versions of the same still picture.
 * @param {Board} first
 * @param {Board} second
 */
function areSameStillPicture(first, second) {
  const areStill = first.frames.length === 1 && second.frames.length === 1;
  const haveSameSize = first.width === second.width && first.height === second.height;
  return areStill && haveSameSize && first.title === second.title;
}

/**
 * Download the file that the server has made, or show in the Save menu why there is none.
 * @param {ExportedFile} file
 * @param {AskingPlayer | undefined} player
 */
function deliverExportedFile(file, player) {
  if ("error" in file) {
    player?.saveMenu.advice.replaceChildren(file.error);
    return;
  }
  const bytes = Uint8Array.from(atob(file.base64), (character) => character.charCodeAt(0));
  download(new Blob([bytes]), file.name);
}

/**
 * Make a player for the component's storyboard, in the place of the previous player.
 * @param {PlayerComponent} component
 * @param {AskingPlayer | undefined} previous
 */
function replacePlayer({ data, parentElement, setTriggerValue }, previous) {
  /** @type {Board} */
  const board = JSON.parse(data.board);
  previous?.destroy();
  const root = previous?.root ?? htmlElement("div", parentElement);
  // On the same canvas, the shapes glide from the previous version to the new one.
  const canvas = previous && areSameStillPicture(previous.board, board) ? previous.canvas : null;
  return new AskingPlayer(
    root,
    board,
    {
      onSave: (request) => setTriggerValue("save", request),
      onPick: (pick) => {
        if (data.reportsPicks) setTriggerValue("picked", pick);
      },
      notice: data.notice,
    },
    canvas,
  );
}

/** @param {PlayerComponent} component */
export default function (component) {
  const { data, parentElement } = component;
  const previous = mountedPlayers.get(parentElement);
  if (data.file) deliverExportedFile(data.file, previous?.player);

  const content = data.notice + data.board;
  if (previous?.content === content) return;
  const player = replacePlayer(component, previous?.player);
  mountedPlayers.set(parentElement, { player, content });
  const highlight = data.state.highlight ?? previous?.player.canvas.picked ?? null;
  player.restore({ ...data.state, highlight });
  keepPlayerInAddress(player);
}
