// All slides at a glance, each as it opens.

import { htmlElement } from "../../drawing/common/elements.js";
import { momentsOf } from "./slide_view.js";

/** @param {import("./deck.js").Deck} deck */
export async function showOverview(deck) {
  const grid = deck.openDialog("Overview"), dialog = /** @type {HTMLDialogElement} */ (grid.parentElement), { slides } = deck.lecture;
  dialog.className = "overview";
  const buttons = slides.map(({ number, title }, index) => {
    const button = htmlElement("button", grid, { type: "button", ariaCurrent: String(index === deck.index) });
    button.onclick = () => {
      dialog.close();
      deck.show(index);
    };
    htmlElement("span", button, { className: "copy" });
    button.append(number ? `${number}. ${title}` : title);
    return button;
  });
  buttons[deck.index].focus();
  dialog.onkeydown = (event) => {
    const columns = buttons.filter(({ offsetTop }) => offsetTop === buttons[0].offsetTop).length;
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
    if (!move) return;
    event.preventDefault();
    buttons[buttons.findIndex((button) => button.matches(":focus")) + move]?.focus();
  };
  for (const [index, button] of buttons.entries()) {
    if (!dialog.open) return;
    await deck.preview(index, momentsOf(slides[index])[0], /** @type {HTMLElement} */ (button.firstElementChild));
  }
}
