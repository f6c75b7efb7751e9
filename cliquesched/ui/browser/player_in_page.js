// Joins the player to a Streamlit page.

import { htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { AskingPlayer } from "../../drawing/quiz/asking_player.js";
import { writeToAddress } from "./page_address.js";

/** @import { Board, PlayerState } from "../../drawing/player/types.js" */
/** @typedef {{board: string, state: PlayerState, reportsPicks: boolean, notice: string, file: {name: string, base64: string} | {fault: string} | null}} PageData */

/** @type {WeakMap<ParentNode, {player: AskingPlayer, source: string}>} */
const mounted = new WeakMap();

/** @param {AskingPlayer} player The address says what it shows, as `player_state` in views/link.py reads it. */
function keepAddressCurrent(player) {
  const path = location.pathname;
  const write = () => {
    const { step, highlight, switches } = player.root.isConnected
      ? player.state
      : { step: 1, highlight: null, switches: {} };
    const names = (/** @type {boolean} */ isOn) =>
      Object.entries(switches)
        .flatMap(([name, on]) => (on === isOn ? name : []))
        .join(" ");
    if (location.pathname === path)
      writeToAddress({
        step: step === 1 ? null : step,
        highlight,
        show: names(true),
        hide: names(false),
      });
    if (!player.root.isConnected) player.destroy();
  };
  const timer = setInterval(write, 250);
  addEventListener("cliquesched:write-step", write, { signal: player.life.signal });
  player.life.signal.addEventListener("abort", () => clearInterval(timer));
}

/** @type {(one: Board, other: Board) => boolean} */
function areSameStill(one, other) {
  const isStill = one.frames.length === 1 && other.frames.length === 1;
  return (
    isStill && one.title === other.title && one.width === other.width && one.height === other.height
  );
}

/** @param {{data: PageData, parentElement: ParentNode, setTriggerValue: (name: string, value: unknown) => void}} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const source = data.notice + data.board,
    earlier = mounted.get(parentElement),
    { file } = data;
  if (file && "fault" in file) earlier?.player.saveMenu.advice.replaceChildren(file.fault);
  else if (file)
    download(
      new Blob([Uint8Array.from(atob(file.base64), (char) => char.charCodeAt(0))]),
      file.name,
    );
  if (earlier?.source === source) return;
  /** @type {Board} */
  const board = JSON.parse(data.board),
    before = earlier?.player;
  before?.destroy();
  const player = new AskingPlayer(
    before?.root ?? htmlElement("div", parentElement),
    board,
    {
      onSave: (wish) => setTriggerValue("save", wish),
      onPick: (pick) => data.reportsPicks && setTriggerValue("picked", pick),
      notice: data.notice,
    },
    before && areSameStill(before.board, board) ? before.canvas : null,
  );
  mounted.set(parentElement, { player, source });
  player.restore({
    ...data.state,
    highlight: data.state.highlight ?? before?.canvas.picked ?? null,
  });
  keepAddressCurrent(player);
}
