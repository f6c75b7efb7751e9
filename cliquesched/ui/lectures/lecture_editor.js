// Writing one's own lectures. The browser keeps them, and tells the page what they are.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { addBackupButtons, pointToOtherAddress } from "../browser/backup.js";
import { Deleted } from "../browser/deleted.js";
import { Outbox } from "../browser/outbox.js";
import { NEW_LECTURE, addLecture, discardLecture, joinLecture, newLectureName, ownLectures, splitLecture, storeLecture, titleOf } from "../browser/own_lectures.js";

/** @typedef {{name: string, builtIn: string | null, isWriting: boolean, mostCharacters: number}} EditorData */
/** @typedef {{name: string, markdown: string} | {name: string, place: number, slide: {title: string, body: string}}} Deletion */

const HOW_TO_WRITE = "A slide's first link into the app is its picture: press Add to lecture on any page, or paste an address. The rest is Markdown, with $…$ for mathematics.";
const BUILT_IN = "This lecture ships with the app. Copy it to change it.";

class LectureEditor {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.outbox = new Outbox();
    /** @type {Record<string, string>} Those that storage refused stay here, for as long as the page is open. */
    this.unkept = {};
    /** @type {EditorData} */
    this.data = { name: "", builtIn: null, isWriting: false, mostCharacters: 0 };
    this.told = "";
    this.drawn = "";
    /** @type {Deleted<Deletion>} */
    this.deleted = new Deleted("lectures");
    this.elsewhere = htmlElement("div", parent, { className: "own-controls" });
    pointToOtherAddress(this.elsewhere);
    this.root = htmlElement("div", parent, { className: "own-controls lecture-editor" });
    const row = htmlElement("div", this.root, { className: "row" });
    addButton(row, "New lecture", () => this.create(NEW_LECTURE));
    addButton(row, "Copy this lecture", () => this.create(this.markdown));
    const file = htmlElement("input", row, { type: "file", accept: ".md,.markdown,.txt", hidden: true, onchange: () => this.upload(file) });
    addButton(row, "Upload", () => file.click());
    addButton(row, "Download", () => this.download());
    this.deleteButton = addButton(row, "Delete lecture", () => this.delete());
    this.restoreButton = addButton(row, "Restore what was deleted", () => this.restore());
    const showOutcome = (/** @type {string} */ outcome) => {
      this.notice.textContent = outcome;
      this.refresh();
    };
    addBackupButtons(row, showOutcome, this.unkept);
    this.notice = htmlElement("p", this.root, { role: "status" });
    this.list = htmlElement("div", this.root);
    addEventListener("storage", () => this.root.isConnected && this.refresh());
  }

  get lectures() {
    return { ...ownLectures(), ...this.unkept };
  }

  get markdown() {
    return this.data.builtIn ?? this.lectures[this.data.name] ?? NEW_LECTURE;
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
    const { lectures, data, markdown } = this, text = JSON.stringify(lectures);
    if (text !== this.told || chosen) this.outbox.send({ kind: "lectures", lectures, chosen });
    this.told = text;
    this.deleteButton.disabled = data.builtIn !== null;
    this.restoreButton.hidden = !this.deleted.items.length;
    this.elsewhere.hidden = Object.keys(lectures).length > 0 || !(data.isWriting || location.hostname === "localhost");
    if (this.drawn !== data.name + markdown) this.draw();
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

  /** @param {HTMLInputElement} input */
  async upload(input) {
    const [file] = input.files ?? [];
    if (!file) return;
    const bytes = new Uint8Array(await file.slice(0, 4 * this.data.mostCharacters + 4).arrayBuffer()), markdown = decodedText(bytes);
    input.value = "";
    if (markdown.length > this.data.mostCharacters) this.notice.textContent = `${file.name} is too long for a lecture.`;
    else if (markdown.includes("\0")) this.notice.textContent = `${file.name} is not a text file.`;
    else this.create(markdown);
  }

  download() {
    const title = titleOf(this.markdown) ?? "", stem = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
    download(new Blob([this.markdown], { type: "text/markdown" }), `${stem.slice(0, 60) || "lecture"}.md`);
  }

  /** The latest deletion goes into the lectures as they are now, since any tab may have changed them. */
  restore() {
    const deletion = this.deleted.items.at(-1);
    if (!deletion) return;
    let { name } = deletion;
    if ("slide" in deletion) {
      const lecture = splitLecture(this.lectures[name] ?? NEW_LECTURE);
      lecture.slides.splice(deletion.place, 0, deletion.slide);
      this.keep(name, joinLecture(lecture));
    } else {
      ({ name } = addLecture(name, deletion.markdown));
      this.keep(name, deletion.markdown);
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

  draw() {
    const { list, data: { name, builtIn } } = this, lecture = splitLecture(this.markdown);
    this.drawn = name + this.markdown;
    list.replaceChildren();
    htmlElement("p", list, { className: "help", textContent: builtIn === null ? HOW_TO_WRITE : BUILT_IN });
    const fields = htmlElement("fieldset", list, { disabled: builtIn !== null });
    const save = () => {
      this.keep(name, joinLecture(lecture));
      this.drawn = name + this.markdown;
    };
    /** @type {(tag: "input" | "textarea", parent: HTMLElement, ariaLabel: string, value: string, take: (text: string) => void) => void} */
    const addField = (tag, parent, ariaLabel, value, take) => {
      const field = htmlElement(tag, parent, { value, ariaLabel, placeholder: ariaLabel, onchange: () => this.refresh() });
      field.oninput = () => {
        take(field.value);
        save();
      };
    };
    /** @type {(change: () => unknown, focusOn?: string) => () => void} */
    const rearranging = (change, focusOn) => () => {
      change();
      save();
      this.draw();
      this.refresh();
      /** @type {HTMLElement | null} */ (list.querySelector(`[aria-label="${focusOn}"]`))?.focus();
    };
    addField("textarea", fields, "Title and opening words", lecture.opening, (text) => (lecture.opening = text));
    lecture.slides.forEach((slide, index, slides) => {
      const part = htmlElement("div", fields, { className: "slide" }), row = htmlElement("div", part, { className: "row" });
      htmlElement("strong", row, { textContent: String(index + 1) });
      addField("input", row, `Title of slide ${index + 1}`, slide.title, (text) => (slide.title = text));
      for (const [word, place] of /** @type {const} */ ([["up", index - 1], ["down", index + 1]])) {
        const move = rearranging(() => slides.splice(place, 0, ...slides.splice(index, 1)), `Move slide ${place + 1} ${word}`);
        Object.assign(addButton(row, word === "up" ? "↑" : "↓", move), { ariaLabel: `Move slide ${index + 1} ${word}`, disabled: !slides[place] });
      }
      const remove = rearranging(() => {
        this.deleted.add({ name, place: index, slide });
        slides.splice(index, 1);
      });
      addButton(row, "Delete", remove).ariaLabel = `Delete slide ${index + 1}`;
      addField("textarea", part, `Link and text of slide ${index + 1}`, slide.body, (text) => (slide.body = text));
    });
    addButton(fields, "Add slide", rearranging(() => lecture.slides.push({ title: "New slide", body: "" }), `Title of slide ${lecture.slides.length + 1}`));
  }
}

/** @param {Uint8Array} bytes As editors on Windows write them too. */
function decodedText(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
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
