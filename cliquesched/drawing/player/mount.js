// Joins the player to a Streamlit page. PAGE, the standalone file without its storyboard, is defined above.

function writeStepToAddress(player) {
  const address = new URL(location.href);
  const step = player.index > 0 ? String(player.index + 1) : null;
  if (address.searchParams.get("step") === step || address.pathname !== player.path) return;
  if (step) address.searchParams.set("step", step);
  else address.searchParams.delete("step");
  history.replaceState(history.state, "", address);
}

export default function ({ data, parentElement, setTriggerValue }) {
  let player = parentElement.player;
  if (player?.source !== data.board) {
    const picked = player?.canvas.picked;
    const board = JSON.parse(data.board);
    const sameStill = player?.last === 0 && board.frames.length === 1 && ["title", "width", "height"].every((part) => player.board[part] === board[part]);
    const canvas = sameStill ? player.canvas : null;
    player?.destroy();
    player = parentElement.player = new Player(parentElement, board, {
      page: () => PAGE.join(data.board),
      onPick: (tag) => data.reportsPicks && setTriggerValue("picked", tag),
    }, canvas);
    Object.assign(player, { source: data.board, path: location.pathname });
    player.show(data.step);
    player.highlight(picked in board.picks ? picked : null);
    // Streamlit rewrites the address on its own, and browsers limit how often we may: so we poll.
    const watch = setInterval(() => {
      if (!player.root.isConnected) {
        clearInterval(watch);
        player.destroy();
      } else if (player.last > 0) writeStepToAddress(player);
    }, 250);
  }
}
