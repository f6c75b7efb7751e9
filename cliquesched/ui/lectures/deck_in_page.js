// This script mounts a deck of slides in the Lectures page, to present it or as the editor's
// preview. lecture_views.py is the other side.
//
// The server may send the deck before all its pictures are drawn, and then send it again. The
// preview and the editor are separate components, so they talk through events on the window: the
// preview sends "cliquesched:reading", and the editor answers with "cliquesched:caret".

import { htmlElement } from "../../drawing/common/elements.js";
import { Deck } from "../../slides/deck/deck.js";
import { ADDRESS_INTERVAL_MILLISECONDS, writeToAddress } from "../browser/page_address.js";

/** @import { Place } from "../../slides/deck/deck.js" */
/** @import { LectureData } from "../../slides/deck/types.js" */
/**
 * @typedef {object} DeckPageData
 * @property {string} name
 * @property {LectureData} lecture
 * @property {(string | null)[]} pictures Each is JSON, or null if it is not drawn yet.
 * @property {Place} place Where the deck opens.
 * @property {object | null} reading What the editor needs to know, if this deck is its preview.
 */
/** @typedef {{deck: Deck, data: DeckPageData}} MountedDeck */

/** @type {WeakMap<HTMLElement, MountedDeck>} */
const mountedDecks = new WeakMap();

/**
 * Show the slide that contains this line of the lecture's text, with all its fragments.
 * @param {Deck} deck
 * @param {number} line It is counted from 1.
 */
function showSlideAtLine(deck, line) {
  const startedSlides = deck.lecture.slides.filter((slide) => slide.line <= line);
  const index = Math.max(0, startedSlides.length - 1);
  if (index !== deck.index || !deck.view) deck.show(index, { fragments: Infinity });
}

/** @param {Deck} deck */
function followEditorCaret(deck) {
  const showSlide = (/** @type {Event} */ event) => {
    showSlideAtLine(deck, /** @type {CustomEvent<number>} */ (event).detail);
  };
  addEventListener("cliquesched:caret", showSlide, { signal: deck.life.signal });
}

/**
 * Make a new deck in `root`. Unless it is a preview, it keeps its position in the address. It is
 * destroyed once it has left the page.
 * @param {HTMLElement} parent The component's element.
 * @param {HTMLElement} root
 * @param {DeckPageData} data
 */
function mountDeck(parent, root, data) {
  const path = location.pathname;
  const isPreview = data.reading !== null;
  let { place } = data;
  const deck = new Deck(root, data.lecture, {
    // Pictures may arrive later, so they are looked up in the latest data.
    picture: (index) => JSON.parse(mountedDecks.get(parent)?.data.pictures[index] ?? "null"),
    chartScript: "./cliquesched-plotly.js",
    onPlace: (newPlace) => {
      place = newPlace;
    },
    linksIntoApp: true,
    isPreview,
  });
  mountedDecks.set(parent, { deck, data });
  if (isPreview) followEditorCaret(deck);
  else deck.open(place);

  const timer = setInterval(() => {
    if (!deck.root.isConnected) deck.destroy();
    else if (location.pathname === path && !isPreview) writeToAddress(place);
  }, ADDRESS_INTERVAL_MILLISECONDS);
  deck.life.signal.addEventListener("abort", () => clearInterval(timer));
  return deck;
}

/**
 * Return a text that stays the same for as long as a deck can be updated rather than replaced.
 * @param {DeckPageData} data
 */
function deckSignature(data) {
  const titles = data.lecture.slides.map((slide) => slide.title);
  return JSON.stringify([data.name, !data.reading, titles]);
}

/**
 * Return a text that changes whenever this slide or its picture does.
 * @param {DeckPageData} data
 * @param {number} index
 */
function slideSignature(data, index) {
  const slide = data.lecture.slides[index];
  const picture = data.pictures[slide.picture ?? -1];
  return JSON.stringify([slide, picture]);
}

/**
 * Give a deck new data with the same slide titles, and redraw the slide in view if it has changed.
 * @param {MountedDeck} mounted
 * @param {DeckPageData} data
 */
function updateDeck(mounted, data) {
  const { deck } = mounted;
  const hasChanged = slideSignature(mounted.data, deck.index) !== slideSignature(data, deck.index);
  mounted.data = data;
  deck.lecture = data.lecture;
  if (hasChanged) deck.show(deck.index, data.reading ? { fragments: Infinity } : {});
}

/** @param {import("../browser/outbox.js").Component<DeckPageData>} component */
export default function ({ data, parentElement }) {
  const mounted = mountedDecks.get(parentElement);
  let deck;
  if (mounted && deckSignature(mounted.data) === deckSignature(data)) {
    updateDeck(mounted, data);
    deck = mounted.deck;
  } else {
    mounted?.deck.destroy();
    const root = mounted?.deck.root ?? htmlElement("div", parentElement);
    deck = mountDeck(parentElement, root, data);
  }
  if (data.reading) {
    dispatchEvent(new CustomEvent("cliquesched:reading", { detail: data.reading }));
  }
  // A new preview shows nothing unless the editor has answered with the line of its caret.
  if (!deck.view) showSlideAtLine(deck, 1);
}
