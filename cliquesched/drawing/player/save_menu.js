// This module has the player's Save menu. The browser saves the picture in view by itself. Files
// for the user's own slides come from the server, so they are offered only in the app.

import { addButton, htmlElement } from "../common/elements.js";
import { download, downloadPng, exportSvg } from "./saving.js";

/** @import { Player } from "./player.js" */
/**
 * @typedef {object} SlideFormat
 * @property {string} title
 * @property {string} suffix
 * @property {(file: string, isBare: boolean) => string} [lineToPaste] It shows how to use the file.
 */

/** @type {SlideFormat[]} */
const SLIDE_FORMATS = [
  {
    title: "Beamer",
    suffix: ".tex",
    lineToPaste: (file, isBare) =>
      isBare ? `\\begin{frame}\\centering\\input{${file}}\\end{frame}` : `pdflatex ${file}`,
  },
  {
    title: "HTML",
    suffix: ".html",
    lineToPaste: (file) =>
      `<section><iframe class="r-stretch" data-src="${file}"></iframe></section>`,
  },
  { title: "PowerPoint, Keynote", suffix: ".zip" },
];
const ZIP_ADVICE = "Unpack it, and put one picture on each slide. All have the same frame.";

/** These controls choose the steps and the part that go into a file for slides. */
class SlideExportFields {
  /**
   * @param {HTMLElement} panel
   * @param {Player} player
   */
  constructor(panel, { board, hasSteps }) {
    const stepCount = hasSteps ? board.frames.length : 1;
    const rangeRow = htmlElement("p", panel, { hidden: !hasSteps });
    /** @type {(text: string, value: number) => HTMLInputElement} */
    const addStepField = (text, value) => {
      const label = htmlElement("label", rangeRow, { textContent: text });
      return htmlElement("input", label, { type: "number", min: 1, max: stepCount, value });
    };
    this.firstStep = addStepField("From step", 1);
    this.lastStep = addStepField("to step", stepCount);

    const optionsRow = htmlElement("p", panel);
    const hasParts = board.parts.length > 1;
    this.part = htmlElement("select", optionsRow, { ariaLabel: "Part", hidden: !hasParts });
    this.part.add(new Option("All parts", ""));
    for (const name of board.parts) {
      this.part.add(new Option(`Only the ${name}`, name));
    }
    const bareLabel = htmlElement("label", optionsRow);
    this.bare = htmlElement("input", bareLabel, { type: "checkbox" });
    bareLabel.append("No caption or legend");
  }

  /** Returns the choices. The steps are the first and the last, counted from 1. */
  read() {
    return {
      steps: [Number(this.firstStep.value), Number(this.lastStep.value)],
      part: this.part.value || null,
      bare: this.bare.checked,
    };
  }
}

export class SaveMenu {
  /**
   * @param {HTMLElement} parent
   * @param {Player} player
   */
  constructor(parent, player) {
    this.player = player;
    this.fileStem = player.board.title.toLowerCase().replace(/[^a-z0-9]+/g, "-");
    const menu = htmlElement("details", parent, { className: "save" });
    const summary = htmlElement("summary", menu, { textContent: "Save" });
    const panel = htmlElement("div", menu);
    this.addViewFormats(panel);
    if (player.options.onSave) this.addSlideFormats(panel);
    /** This says how to use the saved file. The page also shows errors of the server here. */
    this.advice = htmlElement("p", panel, { role: "status" });

    menu.onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      menu.open = false;
      summary.focus();
    };
    /** @param {PointerEvent} event */
    const closeIfOutside = (event) => {
      if (!event.composedPath().includes(menu)) menu.open = false;
    };
    document.addEventListener("pointerdown", closeIfOutside, { signal: player.life.signal });
  }

  /** @param {HTMLElement} panel */
  addViewFormats(panel) {
    const { canvas, root } = this.player;
    const exportView = () => exportSvg(canvas, getComputedStyle(root).backgroundColor);
    const row = htmlElement("p", panel, { textContent: "This view:" });
    addButton(row, "SVG", () => download(exportView(), `${this.fileStem}.svg`));
    addButton(row, "PNG", () => downloadPng(exportView(), `${this.fileStem}.png`));
  }

  /** @param {HTMLElement} panel */
  addSlideFormats(panel) {
    htmlElement("strong", panel, { textContent: "For your own slides" });
    const fields = new SlideExportFields(panel, this.player);
    const row = htmlElement("p", panel);
    for (const format of SLIDE_FORMATS) {
      addButton(row, format.title, () => this.requestFile(format, fields));
    }
  }

  /**
   * Asks the server for a file, and says how to use it.
   * @param {SlideFormat} format
   * @param {SlideExportFields} fields
   */
  requestFile({ suffix, lineToPaste }, fields) {
    const { player } = this;
    const { steps, part, bare } = fields.read();
    const stepRange = player.hasSteps ? steps.join("-") : "";
    const name = [this.fileStem, part, stepRange].filter(Boolean).join("-") + suffix;
    player.options.onSave?.({ name, suffix, steps, part, bare, state: player.state });
    if (lineToPaste) {
      this.showLineToPaste(lineToPaste(name, bare));
    } else {
      this.advice.textContent = ZIP_ADVICE;
    }
  }

  /** @param {string} line */
  showLineToPaste(line) {
    this.advice.textContent = "To paste:";
    const field = htmlElement("input", this.advice, {
      value: line,
      readOnly: true,
      ariaLabel: "Line to paste",
    });
    field.onfocus = () => field.select();
  }
}
