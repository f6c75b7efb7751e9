// This module asks the student a question in a modal dialog.

import { addButton, htmlElement } from "../../drawing/common/elements.js";

/**
 * @typedef {object} DialogChoice
 * @property {string} label
 * @property {() => unknown} action It runs after the dialog has closed.
 */

/**
 * Show a dialog with one button for each choice, and a button that cancels, as Escape does.
 * @param {HTMLElement} parent
 * @param {string} title
 * @param {(string | HTMLElement)[]} paragraphs
 * @param {DialogChoice[]} choices The first one is highlighted.
 * @param {() => void} [onCancel]
 */
export function showChoiceDialog(parent, title, paragraphs, choices, onCancel) {
  // A question is prepared asynchronously, so a double click can ask for it twice.
  parent.querySelector("dialog")?.remove();
  const dialog = htmlElement("dialog", parent, { className: "own-controls", ariaLabel: title });
  const heading = htmlElement("h2", dialog, { textContent: title, tabIndex: -1 });
  const text = htmlElement("div", dialog, { id: "dialog-text" });
  dialog.setAttribute("aria-describedby", text.id);
  for (const paragraph of paragraphs) htmlElement("p", text).append(paragraph);

  /** @param {(() => unknown) | undefined} action */
  function closeAndRun(action) {
    dialog.close();
    dialog.remove();
    action?.();
  }

  const buttons = htmlElement("div", dialog, { className: "buttons-row" });
  for (const { label, action } of choices) addButton(buttons, label, () => closeAndRun(action));
  buttons.firstElementChild?.classList.add("primary");
  addButton(buttons, "Cancel", () => closeAndRun(onCancel));
  dialog.oncancel = () => closeAndRun(onCancel);
  dialog.showModal();
  // With the focus on a button, a second press of Enter would choose before the student has read.
  heading.focus();
}
