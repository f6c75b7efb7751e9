// Joins the deck to a Streamlit page, to present or as the editor's preview. The first slide's picture may come first.

import { htmlElement } from "../../drawing/common/elements.js";
import { writeToAddress } from "../browser/page_address.js";
import { Deck } from "../../slides/deck/deck.js";

/** @import { Place } from "../../slides/deck/deck.js" */
/** @import { LectureData } from "../../slides/deck/types.js" */
/** @typedef {{name: string, lecture: LectureData, pictures: (string | null)[], place: Place, reading: object | null}} DeckPage */

const ADDRESS_MILLISECONDS = 250;

/** @type {WeakMap<HTMLElement, {deck: Deck, data: DeckPage}>} */
const decks = new WeakMap();

/** @type {(deck: Deck, line: number) => void} With all its points. */
function showSlideAt(deck, line) {
  const index = Math.max(0, deck.lecture.slides.filter((slide) => slide.line <= line).length - 1);
  if (index !== deck.index || !deck.view) deck.show(index, { fragments: Infinity });
}

/** @type {(parent: HTMLElement, root: HTMLElement, data: DeckPage) => Deck} */
function newDeck(parent, root, data) {
  const path = location.pathname,
    isPreview = data.reading !== null;
  let { place } = data;
  const deck = new Deck(root, data.lecture, {
    picture: (index) => JSON.parse(decks.get(parent)?.data.pictures[index] ?? "null"),
    chartScript: "./cliquesched-plotly.js",
    onPlace: (now) => (place = now),
    linksIntoApp: true,
    isPreview,
  });
  decks.set(parent, { deck, data });
  if (isPreview)
    addEventListener(
      "cliquesched:caret",
      (event) => showSlideAt(deck, /** @type {CustomEvent} */ (event).detail),
      { signal: deck.life.signal },
    );
  else deck.open(place);
  const timer = setInterval(() => {
    if (!deck.root.isConnected) deck.destroy();
    else if (location.pathname === path && !isPreview) writeToAddress(place);
  }, ADDRESS_MILLISECONDS);
  deck.life.signal.addEventListener("abort", () => clearInterval(timer));
  return deck;
}

/** @param {import("../browser/outbox.js").Component<DeckPage>} component */
export default function ({ data, parentElement }) {
  const earlier = decks.get(parentElement);
  const outlineOf = (/** @type {DeckPage} */ one) =>
    JSON.stringify([one.name, !one.reading, one.lecture.slides.map(({ title }) => title)]);
  let deck = earlier?.deck;
  if (deck && earlier && outlineOf(earlier.data) === outlineOf(data)) {
    const { index } = deck,
      viewOf = (/** @type {DeckPage} */ one) =>
        JSON.stringify([
          one.lecture.slides[index],
          one.pictures[one.lecture.slides[index].picture ?? -1],
        ]);
    const hasChanged = viewOf(earlier.data) !== viewOf(data);
    earlier.data = data;
    deck.lecture = data.lecture;
    if (hasChanged) deck.show(index, data.reading ? { fragments: Infinity } : {});
  } else {
    deck?.destroy();
    deck = newDeck(parentElement, deck?.root ?? htmlElement("div", parentElement), data);
  }
  // The editor answers with the line that its caret is on.
  if (data.reading) dispatchEvent(new CustomEvent("cliquesched:reading", { detail: data.reading }));
  if (!deck.view) showSlideAt(deck, 1);
}
