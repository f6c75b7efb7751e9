// Shows all slides at a glance, each as it looks when it opens.

import { htmlElement } from "../../drawing/common/elements.js";
import { momentsOf } from "./slide_view.js";

/**
 * Moves the focus through the grid of slides if the key is an arrow.
 * @param {KeyboardEvent} event
 * @param {HTMLElement[]} buttons
 */
function moveFocusInOverview(event, buttons) {
  const columns = buttons.filter(({ offsetTop }) => offsetTop === buttons[0].offsetTop).length;
  const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
  if (!move) return;
  event.preventDefault();
  const focused = buttons.findIndex((button) => button.matches(":focus"));
  buttons[focused + move]?.focus();
}

/** @param {import("./deck.js").Deck} deck */
export async function showOverview(deck) {
  const { slides } = deck.lecture;
  const grid = deck.openDialog("Overview");
  const dialog = /** @type {HTMLDialogElement} */ (grid.parentElement);
  dialog.className = "overview";
  const buttons = slides.map(({ number, title }, index) => {
    const ariaCurrent = String(index === deck.index);
    const button = htmlElement("button", grid, { type: "button", ariaCurrent });
    button.onclick = () => {
      dialog.close();
      deck.show(index);
    };
    htmlElement("span", button, { className: "copy" });
    button.append(number ? `${number}. ${title}` : title);
    return button;
  });
  buttons[deck.index].focus();
  dialog.onkeydown = (event) => moveFocusInOverview(event, buttons);

  // The slides are drawn one at a time, so that the dialog answers in the meantime.
  for (const [index, button] of buttons.entries()) {
    if (!dialog.open) return;
    const place = /** @type {HTMLElement} */ (button.firstElementChild);
    await deck.preview(index, momentsOf(slides[index])[0], place);
  }
}
