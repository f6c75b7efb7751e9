// Starts a lecture in a static site, and prepares its handout for printing.
// The address ends in the slide, its step and the number of its pauses: #3, #3.5 or #3.5.1.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { unpackedText } from "../../drawing/common/packed_text.js";
import { drawCharts, loadPlotly } from "./charts.js";
import { Deck } from "./deck.js";
import { fitFormulas } from "./fitting.js";

/** @import { LectureData, PictureData } from "./types.js" */

const CHART_SCRIPT = "plotly.min.js";
// The width is that of the handout in site.css.
const PRINTED_CHART_ROOM = { width: 700, height: 330, ink: "#262a33" };
// Printing cannot wait for the chart library, so it is loaded soon after the first slide.
const CHART_LOADING_DELAY_MILLISECONDS = 1500;
// Browsers limit how often the address may change.
const ADDRESS_DELAY_MILLISECONDS = 150;

/** @param {string} id */
function siteElement(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

const pictureTexts = (await unpackedText(siteElement("pictures").textContent)).split("\n");
/** @type {LectureData} */
const siteLecture = JSON.parse(siteElement("lecture").textContent);
let addressTimer = 0;

const siteDeck = new Deck(siteElement("deck"), siteLecture, {
  picture: pictureAt,
  chartScript: CHART_SCRIPT,
  onPlace({ slide, step, fragments }) {
    const place = [slide ?? siteLecture.slides[0].number, step, fragments].join(".");
    writeAddressSoon(`#${place.replace(/\.+$/, "")}`);
  },
});

/**
 * @param {number | null} index
 * @returns {PictureData}
 */
function pictureAt(index) {
  return index === null ? {} : JSON.parse(pictureTexts[index]);
}

/**
 * Says whether a slide has charts, without the cost of parsing its picture.
 * @param {LectureData["slides"][number]} slide
 */
function slideHasCharts({ picture }) {
  return picture !== null && pictureTexts[picture].startsWith('{"charts"');
}

/** @param {string} hash */
function writeAddressSoon(hash) {
  const before = location.hash;
  clearTimeout(addressTimer);
  if (hash === before) return;
  addressTimer = window.setTimeout(() => {
    // The Back button or a link may have changed the address, with "hashchange" still to come.
    if (location.hash === before) history.replaceState(null, "", hash);
  }, ADDRESS_DELAY_MILLISECONDS);
}

function followAddress() {
  const parts = location.hash.slice(1).split(".");
  const numbers = parts.map((part) => (part ? Number(part) : null));
  const [slide = null, step = null, fragments = null] = numbers;
  siteDeck.open({ slide, step, fragments });
}

async function loadChartLibrary() {
  if (!siteLecture.slides.some(slideHasCharts)) return;
  // Without the library the handout lacks its charts, and their slides say which file is missing.
  await loadPlotly(CHART_SCRIPT).catch(() => {});
}

/** Draws the handout's charts, and fits its formulas to the width of the page. */
function prepareHandout() {
  const handout = siteElement("handout");
  // Text can be measured only where it is laid out.
  handout.classList.add("measured");
  const chartPlaces = handout.querySelectorAll(":scope > section > .charts");
  for (const [index, slide] of siteLecture.slides.entries()) {
    const place = /** @type {HTMLElement} */ (chartPlaces[index]);
    if (slideHasCharts(slide) && !place.childElementCount) {
      drawCharts(place, pictureAt(slide.picture).charts ?? [], PRINTED_CHART_ROOM);
    }
  }
  fitFormulas(handout);
}

/** @param {boolean} withNotes */
async function printHandout(withNotes) {
  await loadChartLibrary();
  document.body.classList.toggle("with-notes", withNotes);
  prepareHandout();
  requestAnimationFrame(() => print());
}

function extendSiteMenu() {
  const { menu } = siteDeck;
  addButton(menu, "Print", () => printHandout(false), "The whole lecture as a handout");
  const printWithNotes = addButton(menu, "Print with notes", () => printHandout(true));
  printWithNotes.hidden = !siteLecture.slides.some(({ notes }) => notes);
  htmlElement("a", menu, { textContent: "Lectures", href: "index.html" });
}

extendSiteMenu();
addEventListener("beforeprint", prepareHandout);
// Some ways of printing switch to the print style without sending "beforeprint".
matchMedia("print").addEventListener("change", ({ matches }) => {
  if (matches) prepareHandout();
});
addEventListener("afterprint", () => document.body.classList.remove("with-notes"));
addEventListener("hashchange", followAddress);
followAddress();
setTimeout(loadChartLibrary, CHART_LOADING_DELAY_MILLISECONDS);
