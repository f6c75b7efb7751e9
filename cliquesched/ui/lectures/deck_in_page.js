// Joins the deck to a Streamlit page. Its pictures may come in two parts, the first slide's first.

import { htmlElement } from "../../drawing/common/elements.js";
import { writeToAddress } from "../browser/page_address.js";
import { Deck } from "../../slides/deck/deck.js";

/** @import { LectureData } from "../../slides/deck/types.js" */
/** @typedef {{name: string, lecture: LectureData, pictures: (string | null)[], slide: number, step: number | null}} DeckPage */

const ADDRESS_MILLISECONDS = 250;

/** @type {WeakMap<HTMLElement, {deck: Deck, data: DeckPage}>} */
const decks = new WeakMap();

/** @param {import("../browser/outbox.js").Component<DeckPage>} component */
export default function ({ data, parentElement }) {
  const earlier = decks.get(parentElement), titlesOf = (/** @type {DeckPage} */ one) => JSON.stringify([one.name, one.lecture.slides.map(({ title }) => title)]);
  if (earlier && titlesOf(earlier.data) === titlesOf(data)) {
    const { deck } = earlier, { index } = deck, viewOf = (/** @type {DeckPage} */ one) => JSON.stringify([one.lecture.slides[index], one.pictures[one.lecture.slides[index].picture ?? -1]]);
    const hasChanged = viewOf(earlier.data) !== viewOf(data);
    earlier.data = data;
    deck.lecture = data.lecture;
    if (hasChanged) deck.show(index);
    return;
  }
  earlier?.deck.destroy();
  const path = location.pathname;
  /** @type {Record<string, number | null>} */
  let place = {};
  const deck = new Deck(earlier?.deck.root ?? htmlElement("div", parentElement), data.lecture, {
    picture: (index) => JSON.parse(decks.get(parentElement)?.data.pictures[index] ?? "null"),
    chartScript: "./cliquesched-plotly.js",
    onPlace: (slide, step) => (place = { slide: slide > 1 ? slide : null, step }),
    linksIntoApp: true,
  });
  decks.set(parentElement, { deck, data });
  deck.show(data.slide - 1, data.step);
  const timer = setInterval(() => {
    if (!deck.root.isConnected) deck.destroy();
    else if (location.pathname === path) writeToAddress(place);
  }, ADDRESS_MILLISECONDS);
  deck.life.signal.addEventListener("abort", () => clearInterval(timer));
}
