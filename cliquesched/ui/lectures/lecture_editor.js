// Writing one's own lectures. The browser keeps them and tells the page what they are; the page reads them.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { addBackupButtons, pointToOtherAddress } from "../browser/backup.js";
import { Deleted } from "../browser/deleted.js";
import { Outbox } from "../browser/outbox.js";
import {
  NEW_LECTURE,
  addLecture,
  discardLecture,
  newLectureName,
  ownLectures,
  storeLecture,
  titleOf,
  withImages,
  withoutImages,
} from "../browser/own_lectures.js";
import { decodedText, imageAddress } from "./lecture_files.js";
import { TextPane } from "./text_pane.js";

/** @typedef {{name: string, builtIn: string | null, isWriting: boolean, mostCharacters: number}} EditorData */
/** @typedef {{name: string, markdown: string} | {name: string, place: number, slide: string}} Deletion */
/** @typedef {{markdown: string, starts: number[], warnings: [number, string][]}} Reading The page's, with each slide's first line. */

const HOW_TO_WRITE =
  "A heading with ##, or a line ---, starts a slide. The slide's first link into the app becomes its picture. " +
  "Write mathematics as $…$, and a pause as a line “. . .”. Everything after “Note:” on a slide is for the speaker alone.";
const BUILT_IN = "This lecture ships with the app. Copy it to change it.";
const PREVIEW_AFTER_MILLISECONDS = 400;

class LectureEditor {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.outbox = new Outbox();
    /** @type {Record<string, string>} Those that storage refused stay here, for as long as the page is open. */
    this.unkept = {};
    /** @type {EditorData} */
    this.data = { name: "", builtIn: null, isWriting: false, mostCharacters: 0 };
    /** @type {Reading | null} */
    this.reading = null;
    this.told = "";
    this.timer = 0;
    /** @type {Deleted<Deletion>} */
    this.deleted = new Deleted("lectures");
    this.elsewhere = htmlElement("div", parent, { className: "own-controls" });
    pointToOtherAddress(this.elsewhere);
    this.root = htmlElement("div", parent, { className: "own-controls lecture-editor" });
    const row = htmlElement("div", this.root, { className: "row" });
    addButton(row, "New lecture", () => this.create(`${NEW_LECTURE}\n## My first slide\n`));
    addButton(row, "Copy this lecture", () => this.create(this.markdown));
    this.addFileButton(row, "Upload", ".md,.markdown,.txt", ([file]) => this.upload(file));
    addButton(row, "Download", () => this.download());
    this.deleteButton = addButton(row, "Delete lecture", () => this.delete());
    this.restoreButton = addButton(row, "Restore what was deleted", () => this.restore());
    const showOutcome = (/** @type {string} */ outcome) => {
      this.notice.textContent = outcome;
      this.refresh();
    };
    addBackupButtons(row, showOutcome, this.unkept);
    this.notice = htmlElement("p", this.root, { role: "status" });
    this.help = htmlElement("p", this.root, { className: "help" });
    this.slideTools = htmlElement("div", this.root, { className: "row" });
    this.addFileButton(this.slideTools, "Add image", "image/*", (files) => this.addImages(files));
    this.slideButtons = [
      addButton(this.slideTools, "Move slide up", () => this.moveSlide(-1)),
      addButton(this.slideTools, "Move slide down", () => this.moveSlide(1)),
      addButton(this.slideTools, "Delete slide", () => this.deleteSlide()),
    ];
    this.pane = new TextPane(this.root, "The lecture's text");
    this.listen(this.pane.field);
  }

  /** @type {(row: HTMLElement, text: string, accept: string, take: (files: File[]) => void) => void} */
  addFileButton(row, text, accept, take) {
    const input = htmlElement("input", row, {
      type: "file",
      accept,
      multiple: accept.startsWith("image"),
      hidden: true,
    });
    input.onchange = () => {
      if (input.files?.length) take([...input.files]);
      input.value = "";
    };
    addButton(row, text, () => input.click());
  }

  /** @param {HTMLTextAreaElement} field */
  listen(field) {
    field.addEventListener("input", () => {
      this.keep(this.data.name, withImages(field.value, withoutImages(this.markdown).images));
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.refresh(), PREVIEW_AFTER_MILLISECONDS);
    });
    for (const kind of ["keyup", "click", "focus", "input"])
      field.addEventListener(kind, () => this.followCaret());
    field.addEventListener("paste", (event) => {
      const images = [...(event.clipboardData?.files ?? [])].filter(({ type }) =>
        type.startsWith("image/"),
      );
      if (!images.length || field.readOnly || event.clipboardData?.getData("text/plain")) return;
      event.preventDefault();
      this.addImages(images, true);
    });
    addEventListener("storage", () => this.root.isConnected && this.refresh());
    addEventListener("cliquesched:reading", (event) => {
      this.reading = /** @type {CustomEvent<Reading>} */ (event).detail;
      if (this.slides) this.pane.warn(this.reading.warnings);
      if (this.root.isConnected) this.followCaret();
    });
  }

  get lectures() {
    return { ...ownLectures(), ...this.unkept };
  }

  get markdown() {
    return this.data.builtIn ?? this.lectures[this.data.name] ?? NEW_LECTURE;
  }

  /** The text before slide 1, and then each slide's; null until the page has read the text as it is now. */
  get slides() {
    if (this.reading?.markdown !== this.markdown) return null;
    const { lines } = this.pane,
      starts = [1, ...this.reading.starts];
    return starts.map((start, at) =>
      lines.slice(start - 1, (starts[at + 1] ?? Infinity) - 1).join("\n"),
    );
  }

  /** The number of the slide that has the caret. */
  get place() {
    return this.reading?.starts.filter((start) => start <= this.pane.caretLine).length ?? 0;
  }

  followCaret() {
    const {
      slides,
      place,
      slideButtons: [up, down, remove],
    } = this;
    remove.disabled = !slides || !place;
    up.disabled = !slides || place < 2;
    down.disabled = !slides || !place || place === slides.length - 1;
    if (slides)
      dispatchEvent(new CustomEvent("cliquesched:caret", { detail: this.pane.caretLine }));
  }

  /** @param {import("../browser/outbox.js").Component<EditorData>} component */
  update(component) {
    if (this.outbox.session !== component.data.session) this.told = "";
    this.outbox.connect(component);
    this.data = component.data;
    this.root.hidden = !this.data.isWriting;
    this.refresh();
  }

  /** @param {string} [chosen] The lecture that the page is to show. */
  refresh(chosen) {
    const { lectures, data, pane } = this,
      told = JSON.stringify(lectures),
      { text } = withoutImages(this.markdown);
    if (told !== this.told || chosen) this.outbox.send({ kind: "lectures", lectures, chosen });
    this.told = told;
    this.deleteButton.disabled =
      this.slideTools.hidden =
      pane.field.readOnly =
        data.builtIn !== null;
    this.help.textContent = data.builtIn === null ? HOW_TO_WRITE : BUILT_IN;
    this.restoreButton.hidden = !this.deleted.items.length;
    this.elsewhere.hidden =
      Object.keys(lectures).length > 0 || !(data.isWriting || location.hostname === "localhost");
    if (pane.field.value !== text) {
      pane.setText(text);
      pane.warn([]);
    }
    this.followCaret();
  }

  /** @type {(name: string, markdown: string) => void} */
  keep(name, markdown) {
    const fault = storeLecture(name, markdown);
    if (fault) this.unkept[name] = markdown;
    else delete this.unkept[name];
    this.notice.textContent = fault && `${fault} Download it before you leave this page.`;
  }

  /** @param {string} markdown */
  create(markdown) {
    const name = newLectureName();
    this.keep(name, markdown);
    this.refresh(name);
  }

  /** @param {File} file */
  async upload(file) {
    const { text, isGuess } = decodedText(
      new Uint8Array(await file.slice(0, 4 * this.data.mostCharacters + 4).arrayBuffer()),
    );
    if (text.length > this.data.mostCharacters)
      this.notice.textContent = `${file.name} is too long for a lecture.`;
    else if (text.includes("\0")) this.notice.textContent = `${file.name} is not a text file.`;
    else {
      this.create(text);
      if (isGuess)
        this.notice.textContent ||= `${file.name} is not UTF-8, and was read as Windows-1252. If that looks wrong, save it as UTF-8.`;
    }
  }

  /**
   * One that the text names already is only kept; any other is also shown at the caret.
   * @param {File[]} files
   */
  async addImages(files, isPasted = false) {
    for (const file of files) {
      const address = await imageAddress(file).catch(() => ""),
        { text, images } = withoutImages(this.markdown),
        caret = this.pane.field.selectionEnd;
      let name = file.name.replace(/[[\]\\$`]/g, "-");
      while (
        images.some((line) => line.toLowerCase().startsWith(`[${name.toLowerCase()}]:`)) ||
        (isPasted && text.includes(name))
      )
        name = `new-${name}`;
      const shown =
        text.includes(name) || text.includes(encodeURI(name))
          ? ""
          : `\n\n![Describe the image][${name}]\n\n`;
      const longer = withImages(text.slice(0, caret) + shown + text.slice(caret), [
        ...images,
        `[${name}]: ${address}`,
      ]);
      if (!address.startsWith("data:image/"))
        this.notice.textContent = `${file.name} is not an image that can be read.`;
      else if (longer.length > this.data.mostCharacters)
        this.notice.textContent = `With ${file.name}, the lecture would be too large.`;
      else this.keep(this.data.name, longer);
      this.refresh();
    }
  }

  download() {
    const title = titleOf(this.markdown) ?? "",
      stem = title
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, "-")
        .replace(/^-|-$/g, "");
    download(
      new Blob([this.markdown], { type: "text/markdown" }),
      `${stem.slice(0, 60) || "lecture"}.md`,
    );
  }

  /** @type {(slides: string[], place: number) => void} The caret goes to that slide. */
  setSlides(slides, place) {
    const texts = slides.map((text) => (text.trim() ? `${text.trimEnd()}\n\n` : ""));
    this.keep(
      this.data.name,
      withImages(texts.join("").slice(0, -1), withoutImages(this.markdown).images),
    );
    this.refresh();
    this.pane.goTo(texts.slice(0, place).join("").split("\n").length);
    this.pane.field.focus({ preventScroll: true });
  }

  /** @param {number} direction */
  moveSlide(direction) {
    const { slides, place } = this;
    slides?.splice(place + direction, 0, ...slides.splice(place, 1));
    if (slides) this.setSlides(slides, place + direction);
  }

  deleteSlide() {
    const { slides, place } = this;
    if (!slides) return;
    this.deleted.add({ name: this.data.name, place, slide: slides.splice(place, 1)[0] });
    this.setSlides(slides, Math.min(place, slides.length - 1));
  }

  /** The latest deletion goes into the lectures as they are now, since any tab may have changed them. */
  restore() {
    const deletion = this.deleted.items.at(-1),
      { slides } = this;
    if (!deletion) return;
    let { name } = deletion;
    if ("markdown" in deletion) {
      ({ name } = addLecture(name, deletion.markdown));
      this.keep(name, deletion.markdown);
    } else if (slides && name === this.data.name) {
      slides.splice(deletion.place, 0, deletion.slide);
      this.setSlides(slides, deletion.place);
    } else {
      const { text, images } = withoutImages(this.lectures[name] ?? NEW_LECTURE);
      this.keep(name, withImages(`${text.trimEnd()}\n\n${deletion.slide}`, images));
    }
    this.deleted.remove(deletion);
    this.refresh(name);
  }

  delete() {
    this.deleted.add({ name: this.data.name, markdown: this.markdown });
    discardLecture(this.data.name);
    delete this.unkept[this.data.name];
    this.refresh();
  }
}

/** @type {WeakMap<HTMLElement, LectureEditor>} */
const editors = new WeakMap();

/** @param {import("../browser/outbox.js").Component<EditorData>} component */
export default function (component) {
  const editor = editors.get(component.parentElement) ?? new LectureEditor(component.parentElement);
  editors.set(component.parentElement, editor);
  editor.update(component);
}
