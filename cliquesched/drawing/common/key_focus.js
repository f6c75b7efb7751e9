// Whether a key belongs to the control that has the focus. One that was merely clicked does not keep the step keys.

const TYPED_IN =
  "textarea, canvas, input:not([type=checkbox], [type=radio], [type=range], [role=combobox])";
const OPEN_LIST = "[role=combobox][aria-expanded=true], [role=option], [role=menuitem]";
const HAS_ARROWS =
  "select, input:not([type=checkbox]), [role=tab], [role=radio], [role=slider], .workbench .bar";
const HAS_SPACE = "button, a, summary, select, input, [role=button]";

let focusCameByKeyboard =
  document.activeElement?.matches(":focus-visible:not([role=combobox])") ?? false;
document.addEventListener("pointerdown", () => (focusCameByKeyboard = false), { capture: true });
document.addEventListener("keydown", (event) => (focusCameByKeyboard ||= event.key === "Tab"), {
  capture: true,
});

/** @param {KeyboardEvent} event */
export function isForTheControl(event) {
  const [target] = event.composedPath(),
    isPaging = event.key.startsWith("Page");
  if (!(target instanceof Element) || event.altKey || event.ctrlKey || event.metaKey) return true;
  if (target.closest(`textarea, canvas, ${OPEN_LIST}`)) return true;
  if (isPaging) return false;
  if (
    target.closest(`${TYPED_IN}, .workbench .bar`) ||
    (event.key.length === 1 && event.key !== " " && target.closest("[role=combobox]"))
  )
    return true;
  return focusCameByKeyboard && Boolean(target.closest(event.key === " " ? HAS_SPACE : HAS_ARROWS));
}

/** @param {KeyboardEvent} event Nobody else is to act on it. */
export function claimKey(event) {
  const [target] = event.composedPath();
  event.preventDefault();
  event.stopImmediatePropagation();
  if (!focusCameByKeyboard && target instanceof HTMLElement) target.blur();
}
