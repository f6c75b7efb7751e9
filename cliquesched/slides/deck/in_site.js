// Starts a lecture of a static site. The address ends in the slide, its step and its pauses: #3, #3.5 or #3.5.1.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { unpackedText } from "../../drawing/common/packed_text.js";
import { drawCharts, loadPlotly } from "./charts.js";
import { Deck } from "./deck.js";

/** @import { LectureData, PictureData } from "./types.js" */

const CHART_SCRIPT = "plotly.min.js";
const PRINTED = { width: 700, height: 330, ink: "#262a33" };
// After the first picture, so that printing finds the library there.
const CHARTS_AFTER_MILLISECONDS = 1500;
// Browsers limit how often the address may change.
const ADDRESS_AFTER_MILLISECONDS = 150;

const textOf = (/** @type {string} */ id) => document.getElementById(id)?.textContent ?? "";
const pictureTexts = (await unpackedText(textOf("pictures"))).split("\n");
/** @type {(index: number | null) => PictureData} */
const pictureAt = (index) => JSON.parse(pictureTexts[index ?? -1] ?? "{}");
/** @type {LectureData} */
const siteLecture = JSON.parse(textOf("lecture"));
let addressTimer = 0;

const siteDeck = new Deck(/** @type {HTMLElement} */ (document.getElementById("deck")), siteLecture, {
  picture: pictureAt,
  chartScript: CHART_SCRIPT,
  onPlace({ slide, step, fragments }) {
    const place = [slide ?? siteLecture.slides[0].number, step, fragments].join(".").replace(/\.+$/, "");
    writeAddressSoon(`#${place}`);
  },
});

/** @param {string} hash */
function writeAddressSoon(hash) {
  const before = location.hash;
  clearTimeout(addressTimer);
  if (hash === before) return;
  addressTimer = window.setTimeout(() => {
    // Back or a link may have changed it since, and "hashchange" may be still to come.
    if (location.hash === before) history.replaceState(null, "", hash);
  }, ADDRESS_AFTER_MILLISECONDS);
}

function followAddress() {
  const [slide = null, step = null, fragments = null] = location.hash.slice(1).split(".").map((part) => (part ? Number(part) : null));
  siteDeck.open({ slide, step, fragments });
}

const slidesWithCharts = siteLecture.slides.flatMap(({ picture }, index) => (pictureTexts[picture ?? -1]?.startsWith('{"charts"') ? [index] : []));
const prepareCharts = () => (slidesWithCharts.length ? loadPlotly(CHART_SCRIPT).catch(() => {}) : Promise.resolve());

function drawPrintedCharts() {
  const handout = /** @type {HTMLElement} */ (document.getElementById("handout")), sections = handout.querySelectorAll("section");
  handout.classList.add("measured"); // Text can be measured only where it is laid out.
  for (const index of slidesWithCharts) {
    const place = /** @type {HTMLElement} */ (sections[index].querySelector(".charts"));
    if (!place.childElementCount) drawCharts(place, pictureAt(siteLecture.slides[index].picture).charts ?? [], PRINTED);
  }
}

/** @param {boolean} withNotes */
async function printHandout(withNotes) {
  await prepareCharts();
  drawPrintedCharts();
  document.body.classList.toggle("with-notes", withNotes);
  requestAnimationFrame(() => print());
}

addButton(siteDeck.menu, "Print", () => printHandout(false), "The whole lecture as a handout");
addButton(siteDeck.menu, "Print with notes", () => printHandout(true)).hidden = !siteLecture.slides.some(({ notes }) => notes);
htmlElement("a", siteDeck.menu, { textContent: "Lectures", href: "index.html" });
addEventListener("afterprint", () => document.body.classList.remove("with-notes"));
addEventListener("beforeprint", drawPrintedCharts);
addEventListener("hashchange", followAddress);
followAddress();
setTimeout(prepareCharts, CHARTS_AFTER_MILLISECONDS);
