// This module decides whether a key belongs to the control that has the focus, or is free for the
// player or the slides to use.
//
// Somebody who reached a button by Tab expects Space to press it. Somebody who merely clicked it
// expects Space and the arrows to go on stepping. So we track how the focus got where it is.

// These selectors match the controls that use all keys, all keys but Page Up and Page Down, the
// arrow keys, and the space bar.
const USES_ALL_KEYS =
  "textarea, canvas, [role=combobox][aria-expanded=true], [role=option], [role=menuitem]";
const USES_ALL_BUT_PAGE_KEYS =
  "input:not([type=checkbox], [type=radio], [type=range], [role=combobox]), .workbench .bar";
const USES_ARROW_KEYS =
  "select, input:not([type=checkbox]), [role=tab], [role=radio], [role=slider]";
const USES_SPACE_BAR = "button, a, summary, select, input, [role=button]";

let focusCameByKeyboard =
  document.activeElement?.matches(":focus-visible:not([role=combobox])") ?? false;

function noticePointerFocus() {
  focusCameByKeyboard = false;
}

/** @param {KeyboardEvent} event */
function noticeKeyboardFocus(event) {
  if (event.key === "Tab") focusCameByKeyboard = true;
}

document.addEventListener("pointerdown", noticePointerFocus, { capture: true });
document.addEventListener("keydown", noticeKeyboardFocus, { capture: true });

/**
 * Returns whether the key must be left to the focused control, or to the browser as a shortcut.
 * @param {KeyboardEvent} event
 */
export function isForTheControl(event) {
  // Inside a shadow root, `event.target` would be the host element.
  const [target] = event.composedPath();
  if (!(target instanceof Element)) return true;
  if (event.altKey || event.ctrlKey || event.metaKey) return true;
  if (target.closest(USES_ALL_KEYS)) return true;
  if (event.key.startsWith("Page")) return false;
  if (target.closest(USES_ALL_BUT_PAGE_KEYS)) return true;

  const isSpace = event.key === " ";
  const isCharacter = event.key.length === 1 && !isSpace;
  if (isCharacter && target.closest("[role=combobox]")) return true;
  if (!focusCameByKeyboard) return false;
  return target.closest(isSpace ? USES_SPACE_BAR : USES_ARROW_KEYS) !== null;
}

/**
 * Keeps the browser and all other listeners from acting on the key. A control that was merely
 * clicked also loses the focus.
 * @param {KeyboardEvent} event
 */
export function claimKey(event) {
  const [target] = event.composedPath();
  event.preventDefault();
  event.stopImmediatePropagation();
  if (!focusCameByKeyboard && target instanceof HTMLElement) target.blur();
}
