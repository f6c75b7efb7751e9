// Makes buttons of the shapes that can be picked or answer a question. All others are left to As text.

import { nameWithLabel } from "../common/elements.js";
import { MARK_WORDS, wordsOf } from "./as_text.js";

/** @import { Canvas, Drawn } from "./canvas.js" */
/** @import { Board } from "./types.js" */

/**
 * One shape stands for each pick, and they come from the top left.
 * @param {Canvas} canvas
 * @param {Board} board
 */
function pickable(canvas, board) {
  const shown = [...canvas.drawn.values()].filter(
    ({ shape }) => shape.pick && shape.kind === "box" && canvas.isOn(shape),
  );
  /** @type {Map<string, Drawn>} */
  const first = new Map();
  for (const drawn of shown)
    if (!first.has(drawn.shape.pick ?? "")) first.set(drawn.shape.pick ?? "", drawn);
  const inOrder = [...first].sort(
    ([, { shape: one }], [, { shape: other }]) => one.y - other.y || one.x - other.x,
  );
  return inOrder.map(([pick, drawn]) => {
    const { shape } = drawn,
      highlights = shape.tags?.includes(pick);
    const name = highlights
      ? `Highlight ${board.picks[pick] ?? wordsOf(shape, board)}`
      : wordsOf(shape, board);
    const isPressed = highlights ? canvas.picked === pick : shape.isSet;
    // The list under "Highlight" is the shorter way to its picks.
    return { drawn, name, isPressed, takesTab: !(pick in board.picks) };
  });
}

/** @param {Canvas} canvas They come in the question's order. */
function answering({ targets, drawn, chosen }) {
  return [...targets].flatMap(([key, name]) => {
    const own = drawn.get(key);
    return own && name ? [{ drawn: own, name, isPressed: chosen.has(key), takesTab: true }] : [];
  });
}

/**
 * @param {Canvas} canvas
 * @param {Board} board
 */
export function updateButtons(canvas, board) {
  const buttons = canvas.targets.size ? answering(canvas) : pickable(canvas, board),
    current = new Set(buttons.map(({ drawn }) => drawn.group));
  for (const group of canvas.svg.querySelectorAll("g[role=button]")) {
    if (current.has(/** @type {SVGGElement} */ (group))) continue;
    for (const name of ["role", "tabindex", "aria-label", "aria-pressed", "aria-description"])
      group.removeAttribute(name);
    group.ariaHidden = "true";
  }
  /** @type {Map<Node | null, SVGGElement>} */
  const lastInLayer = new Map();
  for (const {
    drawn: { group, shape },
    name,
    isPressed,
    takesTab,
  } of buttons) {
    const mark = canvas.marks.get(group.dataset.key ?? "") ?? "chosen";
    const ariaLabel = nameWithLabel(name, shape.text ?? "");
    Object.assign(group, {
      role: "button",
      ariaHidden: null,
      ariaLabel,
      ariaPressed: isPressed === undefined ? null : String(isPressed),
    });
    group.ariaDescription = mark === "chosen" ? null : MARK_WORDS[mark];
    if (!takesTab) continue;
    group.tabIndex = 0;
    // Tab follows the document. Moving a shape takes the focus from it, so that one stays.
    const before = lastInLayer.get(group.parentNode);
    if (
      before &&
      before.compareDocumentPosition(group) & Node.DOCUMENT_POSITION_PRECEDING &&
      !group.matches(":focus")
    )
      before.after(group);
    lastInLayer.set(group.parentNode, group);
  }
}
