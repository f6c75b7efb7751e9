// This module lets the keyboard and screen readers use the shapes that can be clicked, by giving
// them the role of a button. All other shapes are hidden from a screen reader, which gets them
// through "As text".

import { nameWithLabel } from "../common/elements.js";
import { compareReadingOrder } from "../common/geometry.js";
import { MARK_DESCRIPTIONS, describeShape } from "./shape_text.js";

/** @import { Canvas, Drawn } from "./canvas.js" */
/** @import { Board } from "./types.js" */
/**
 * @typedef {object} ShapeButton
 * @property {Drawn} drawn
 * @property {string} name
 * @property {boolean | undefined} isPressed It is undefined if the button toggles nothing.
 * @property {boolean} isTabStop
 */

const BUTTON_ATTRIBUTES = ["role", "tabindex", "aria-label", "aria-pressed", "aria-description"];

/**
 * Returns one button for each pick that a visible box offers, in reading order.
 * @param {Canvas} canvas
 * @param {Board} board
 * @returns {ShapeButton[]}
 */
function listPickButtons(canvas, board) {
  /** @type {Map<string, Drawn>} */
  const boxOfPick = new Map();
  for (const drawn of canvas.drawn.values()) {
    const { pick, kind } = drawn.shape;
    if (pick && kind === "box" && !boxOfPick.has(pick) && canvas.isSwitchedOn(drawn.shape)) {
      boxOfPick.set(pick, drawn);
    }
  }
  const sorted = [...boxOfPick].sort(([, first], [, second]) =>
    compareReadingOrder(first.shape, second.shape),
  );
  return sorted.map(([pick, drawn]) => {
    const { shape } = drawn;
    // The "Highlight" list is a shorter way to its picks than tabbing through the shapes.
    const isTabStop = !(pick in board.picks);
    if (shape.tags?.includes(pick)) {
      const name = `Highlight ${board.picks[pick] ?? describeShape(shape, board)}`;
      return { drawn, name, isPressed: canvas.picked === pick, isTabStop };
    }
    return { drawn, name: describeShape(shape, board), isPressed: shape.isSet, isTabStop };
  });
}

/**
 * Returns a button for each target of the question that has a name, in the question's order.
 * @param {Canvas} canvas
 * @returns {ShapeButton[]}
 */
function listAnswerButtons(canvas) {
  const buttons = [];
  for (const [key, name] of canvas.targets) {
    const drawn = canvas.drawn.get(key);
    if (drawn && name) {
      buttons.push({ drawn, name, isPressed: canvas.pressed.has(key), isTabStop: true });
    }
  }
  return buttons;
}

/**
 * @param {ShapeButton} button
 * @param {string | undefined} mark
 */
function addButtonRole({ drawn: { group, shape }, name, isPressed, isTabStop }, mark) {
  group.role = "button";
  group.ariaHidden = null;
  group.ariaLabel = nameWithLabel(name, shape.text ?? "");
  group.ariaPressed = isPressed === undefined ? null : String(isPressed);
  // That a shape is chosen is said by its being pressed.
  group.ariaDescription = mark && mark !== "chosen" ? MARK_DESCRIPTIONS[mark] : null;
  if (isTabStop) group.tabIndex = 0;
}

/** @param {Element} group */
function removeButtonRole(group) {
  for (const name of BUTTON_ATTRIBUTES) {
    group.removeAttribute(name);
  }
  group.ariaHidden = "true";
}

/**
 * Puts the groups of each layer into the given order, since Tab follows the document's order.
 * The focused group is not moved, because it would lose the focus.
 * @param {SVGGElement[]} groups
 */
function arrangeTabOrder(groups) {
  /** @type {Map<Node | null, SVGGElement>} */
  const lastInLayer = new Map();
  for (const group of groups) {
    const previous = lastInLayer.get(group.parentNode);
    const comesTooEarly =
      previous && previous.compareDocumentPosition(group) & Node.DOCUMENT_POSITION_PRECEDING;
    if (comesTooEarly && !group.matches(":focus")) previous.after(group);
    lastInLayer.set(group.parentNode, group);
  }
}

/**
 * Makes buttons of the question's targets, or of the shapes with picks if nothing is asked.
 * @param {Canvas} canvas
 * @param {Board} board
 */
export function updateShapeButtons(canvas, board) {
  const buttons = canvas.targets.size ? listAnswerButtons(canvas) : listPickButtons(canvas, board);
  /** @type {Set<Element>} */
  const groups = new Set(buttons.map(({ drawn }) => drawn.group));
  for (const group of canvas.svg.querySelectorAll("g[role=button]")) {
    if (!groups.has(group)) removeButtonRole(group);
  }
  for (const button of buttons) {
    addButtonRole(button, canvas.marks.get(button.drawn.key));
  }
  const tabStops = buttons.filter((button) => button.isTabStop);
  arrangeTabOrder(tabStops.map(({ drawn }) => drawn.group));
}
