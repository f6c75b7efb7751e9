// The player's Save menu. The view is saved in the browser; files for other people's slides come from the server.

import { addButton, htmlElement } from "../common/elements.js";
import { download, downloadPng, svgBlob } from "./saving.js";

/** @import { Player } from "./player.js" */

/** @type {[string, string, (file: string, isBare: boolean) => string][]} Each with the line that takes it in. */
const SLIDE_FORMATS = [
  [
    "Beamer",
    ".tex",
    (file, isBare) =>
      isBare ? `\\begin{frame}\\centering\\input{${file}}\\end{frame}` : `pdflatex ${file}`,
  ],
  [
    "HTML",
    ".html",
    (file) => `<section><iframe class="r-stretch" data-src="${file}"></iframe></section>`,
  ],
  ["PowerPoint, Keynote", ".zip", () => ""],
];

export class SaveMenu {
  /**
   * @param {HTMLElement} row
   * @param {Player} player
   */
  constructor(row, player) {
    this.player = player;
    this.name = player.board.title.toLowerCase().replace(/[^a-z0-9]+/g, "-");
    const menu = htmlElement("details", row, { className: "save" }),
      summary = htmlElement("summary", menu, { textContent: "Save" });
    const panel = htmlElement("div", menu),
      view = htmlElement("p", panel, { textContent: "This view:" });
    const picture = () => svgBlob(player.canvas, getComputedStyle(player.root).backgroundColor);
    addButton(view, "SVG", () => download(picture(), `${this.name}.svg`));
    addButton(view, "PNG", () => downloadPng(picture(), `${this.name}.png`));
    if (player.hooks.onSave) this.addSlideFormats(panel);
    this.advice = htmlElement("p", panel, { role: "status" });
    menu.onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      menu.open = false;
      summary.focus();
    };
    document.addEventListener(
      "pointerdown",
      (event) => (menu.open &&= event.composedPath().includes(menu)),
      { signal: player.life.signal },
    );
  }

  /** @param {HTMLElement} panel */
  addSlideFormats(panel) {
    const { player } = this,
      count = player.hasSteps ? player.last + 1 : 1;
    htmlElement("strong", panel, { textContent: "For your own slides" });
    const range = htmlElement("p", panel, { hidden: count === 1 }),
      ends = [
        ["From step", 1],
        ["to step", count],
      ].map(([textContent, value]) =>
        htmlElement("input", htmlElement("label", range, { textContent }), {
          type: "number",
          min: 1,
          max: count,
          value,
        }),
      );
    const options = htmlElement("p", panel),
      part = htmlElement("select", options, {
        ariaLabel: "Part",
        hidden: player.board.parts.length < 2,
      });
    for (const name of ["", ...player.board.parts])
      part.add(new Option(name ? `Only the ${name}` : "All parts", name));
    const label = htmlElement("label", options),
      bare = htmlElement("input", label, { type: "checkbox" });
    label.append("No caption or legend");
    const formats = htmlElement("p", panel);
    for (const [title, suffix, lineFor] of SLIDE_FORMATS) {
      addButton(formats, title, () => {
        const steps = ends.map((end) => Number(end.value)),
          name =
            [this.name, part.value, count > 1 && steps.join("-")].filter(Boolean).join("-") +
            suffix;
        player.hooks.onSave?.({
          name,
          suffix,
          steps,
          part: part.value || null,
          bare: bare.checked,
          state: player.state,
        });
        this.advise(lineFor(name, bare.checked));
      });
    }
  }

  /** @param {string} line */
  advise(line) {
    this.advice.textContent = line
      ? "To paste:"
      : "Unpack it, and put one picture on each slide. All have the same frame.";
    if (line)
      htmlElement("input", this.advice, {
        value: line,
        readOnly: true,
        ariaLabel: "Line to paste",
        onfocus: (/** @type {Event} */ event) =>
          /** @type {HTMLInputElement} */ (event.target).select(),
      });
  }
}
