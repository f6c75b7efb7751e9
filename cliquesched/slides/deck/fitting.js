// Makes wide formulas smaller until all of each is in view. Chromium cannot break a line.

// Glyphs and borders are rounded to pixels, so a formula's width is only roughly proportional to
// its font size. Each pass therefore aims a little lower, and a second pass is seldom needed.
const FITTING_MARGIN = 0.99;
const MAX_FITTING_PASSES = 6;

/**
 * Returns the left and right edges on the screen of the room that an element has.
 * @param {Element} element
 */
function roomAround(element) {
  let block = /** @type {HTMLElement} */ (element.parentElement);
  while (block.parentElement && /^(inline|contents)/.test(styleOf(block).display)) {
    block = block.parentElement;
  }
  const { left, width } = block.getBoundingClientRect();
  const { paddingLeft, paddingRight } = styleOf(block);
  // A slide is scaled as a whole, so its own pixels differ from those of the screen.
  const scale = width / block.offsetWidth;
  const innerLeft = left + scale * block.clientLeft;
  return {
    left: innerLeft + scale * parseFloat(paddingLeft),
    right: innerLeft + scale * (block.clientWidth - parseFloat(paddingRight)),
  };
}

/**
 * Returns an element's computed style, also if it is in the speaker's window.
 * @param {Element} element
 */
function styleOf(element) {
  return (element.ownerDocument.defaultView ?? window).getComputedStyle(element);
}

/**
 * Returns the left and right edges on the screen of all that is inside an element.
 * The box of a formula does not tell them, since its parts may stick out on both sides.
 * @param {Element} element
 */
function extentOfContent(element) {
  let left = Infinity;
  let right = -Infinity;
  for (const part of element.querySelectorAll("*")) {
    const box = part.getBoundingClientRect();
    if (box.width > 0) {
      left = Math.min(left, box.left);
      right = Math.max(right, box.right);
    }
  }
  return { left, right };
}

/** @param {HTMLElement | MathMLElement} element */
function shrinkToFit(element) {
  for (let pass = 0; pass < MAX_FITTING_PASSES; pass++) {
    const room = roomAround(element);
    const content = extentOfContent(element);
    const available = room.right - room.left;
    const needed = Math.max(content.right, room.right) - Math.min(content.left, room.left);
    // One pixel is allowed for rounding. An element that is not laid out has no room at all.
    if (!(available > 0) || needed <= available + 1) return;
    // Chromium's smallest font size does not apply to a size that is given in pixels.
    const size = parseFloat(styleOf(element).fontSize);
    element.style.fontSize = `${(size * FITTING_MARGIN * available) / needed}px`;
  }
}

/**
 * Gives each formula inside an element the largest size, up to its own, at which it fits.
 * A table grows with its cells, so one that holds formulas is made smaller as a whole.
 * @param {Element} parent It must be laid out, though it need not be visible.
 */
export function fitFormulas(parent) {
  const formulas = [...parent.querySelectorAll("math")];
  const units = new Set(formulas.map((formula) => formula.closest("table") ?? formula));
  for (const unit of units) unit.style.removeProperty("font-size");
  for (const unit of units) shrinkToFit(unit);
}
