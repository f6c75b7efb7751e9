// This script is the editor for the user's own lectures. lecture_views.py is the other side.
//
// The browser stores the lectures, and sends them to the server whenever they change. Only the
// server can parse them. Its *reading* of a text, which says where each slide starts, comes back
// through the preview (deck_in_page.js). The buttons that act on slides wait for that reading.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { addBackupButtons, addOtherHostHint } from "../browser/backup.js";
import { DeletedItems } from "../browser/deleted.js";
import {
  appendSlide,
  findLectureTitle,
  insertImage,
  joinImages,
  splitImages,
} from "../browser/lecture_markdown.js";
import { Outbox } from "../browser/outbox.js";
import {
  EMPTY_LECTURE,
  addLecture,
  discardLecture,
  newLectureName,
  ownLectures,
  storeLecture,
} from "../browser/own_lectures.js";
import { addFileButton, lectureFileName, readImageFile, readTextFile } from "./lecture_files.js";
import { TextPane } from "./text_pane.js";

/**
 * @typedef {object} EditorData
 * @property {string} name The name of the lecture in view.
 * @property {string | null} builtIn Its Markdown if it ships with the app, and otherwise null.
 * @property {boolean} isWriting Whether the editor is visible.
 * @property {number} maxCharacters The limit on a lecture's length, including its images.
 */
/**
 * @typedef {object} Reading
 * @property {string} markdown The text that the server has read.
 * @property {number[]} starts The number of each slide's first line.
 * @property {[number, string][]} warnings The line number and the text of each warning.
 */
/** @typedef {{name: string, markdown: string}} DeletedLecture */
/** @typedef {{name: string, place: number, slide: string}} DeletedSlide `place` is its number. */

const WRITING_HELP =
  "A heading with ##, or a line ---, starts a slide. " +
  "The slide's first link into the app becomes its picture. " +
  "Write mathematics as $…$, and a pause as a line “. . .”. " +
  "Everything after “Note:” on a slide is for the speaker alone.";
const BUILT_IN_HELP = "This lecture ships with the app. Copy it to change it.";
// The preview is updated when typing has paused for this long.
const TYPING_PAUSE_MILLISECONDS = 400;

/** The text of the lecture in view, with buttons for whole lectures and for single slides. */
class LectureEditor {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.outbox = new Outbox();
    /** @type {EditorData} */
    this.data = { name: "", builtIn: null, isWriting: false, maxCharacters: 0 };
    /** @type {Reading | null} */
    this.reading = null;
    /** @type {Record<string, string>} Lectures that storage has refused are kept here, by name. */
    this.unsaved = {};
    /** @type {DeletedItems<DeletedLecture | DeletedSlide>} */
    this.deleted = new DeletedItems("lectures");
    // This is the JSON of the lectures that the server's session was last sent.
    this.sentLectures = "";
    this.typingTimer = 0;

    this.otherHostHint = htmlElement("div", parent, { className: "own-controls" });
    addOtherHostHint(this.otherHostHint);
    this.root = htmlElement("div", parent, { className: "own-controls lecture-editor" });
    this.lectureButtons = this.addLectureButtons();
    this.notice = htmlElement("p", this.root, { role: "status" });
    this.help = htmlElement("p", this.root, { className: "help" });
    this.slideTools = htmlElement("div", this.root, { className: "row" });
    this.slideButtons = this.addSlideButtons(this.slideTools);
    this.pane = new TextPane(this.root, "The lecture's text");
    this.listenToField(this.pane.field);
    this.listenToWindow();
  }

  /** Add the buttons that act on whole lectures, and return those whose state changes. */
  addLectureButtons() {
    const row = htmlElement("div", this.root, { className: "row" });
    addButton(row, "New lecture", () => this.create(`${EMPTY_LECTURE}\n## My first slide\n`));
    addButton(row, "Copy this lecture", () => this.create(this.markdown));
    addFileButton(row, "Upload", { accept: ".md,.markdown,.txt" }, ([file]) => this.upload(file));
    addButton(row, "Download", () => this.download());
    const remove = addButton(row, "Delete lecture", () => this.deleteLecture());
    const restore = addButton(row, "Restore what was deleted", () => this.restoreLastDeletion());
    const showOutcome = (/** @type {string} */ outcome) => {
      this.notice.textContent = outcome;
      this.refresh();
    };
    addBackupButtons(row, showOutcome, this.unsaved);
    return { remove, restore };
  }

  /**
   * Add the buttons that act at the caret, and return those whose state changes.
   * @param {HTMLElement} row
   */
  addSlideButtons(row) {
    const imageFiles = { accept: "image/*", multiple: true };
    addFileButton(row, "Add image", imageFiles, (files) => this.addImages(files));
    return {
      moveUp: addButton(row, "Move slide up", () => this.moveSlide(-1)),
      moveDown: addButton(row, "Move slide down", () => this.moveSlide(1)),
      remove: addButton(row, "Delete slide", () => this.deleteSlide()),
    };
  }

  /** @param {HTMLTextAreaElement} field */
  listenToField(field) {
    field.addEventListener("input", () => {
      this.saveText(field.value);
      clearTimeout(this.typingTimer);
      this.typingTimer = window.setTimeout(() => this.refresh(), TYPING_PAUSE_MILLISECONDS);
    });
    for (const type of ["keyup", "click", "focus", "input"]) {
      field.addEventListener(type, () => this.followCaret());
    }
    field.addEventListener("paste", (event) => this.handlePaste(event));
  }

  listenToWindow() {
    addEventListener("storage", () => {
      if (this.root.isConnected) this.refresh();
    });
    addEventListener("cliquesched:reading", (event) => {
      this.reading = /** @type {CustomEvent<Reading>} */ (event).detail;
      if (this.slides) this.pane.setWarnings(this.reading.warnings);
      if (this.root.isConnected) this.followCaret();
    });
  }

  /**
   * Add the pasted images. If the clipboard also has text, let the browser paste that instead.
   * @param {ClipboardEvent} event
   */
  handlePaste(event) {
    const files = [...(event.clipboardData?.files ?? [])];
    const images = files.filter((file) => file.type.startsWith("image/"));
    const hasText = Boolean(event.clipboardData?.getData("text/plain"));
    if (!images.length || hasText || this.pane.field.readOnly) return;
    event.preventDefault();
    this.addImages(images, true);
  }

  /** The Markdown of all own lectures by name, whether storage has taken them or not. */
  get lectures() {
    return { ...ownLectures(), ...this.unsaved };
  }

  /** The lecture in view, including its images. */
  get markdown() {
    return this.data.builtIn ?? this.lectures[this.data.name] ?? EMPTY_LECTURE;
  }

  /**
   * A new array with the text of each slide at its number, and the text before slide 1 at index 0.
   * It is null until the server has read the current text.
   */
  get slides() {
    if (this.reading?.markdown !== this.markdown) return null;
    const { lines } = this.pane;
    const startIndices = [0, ...this.reading.starts.map((lineNumber) => lineNumber - 1)];
    return startIndices.map((start, index) => {
      const end = startIndices[index + 1] ?? lines.length;
      return lines.slice(start, end).join("\n");
    });
  }

  /** The number of the slide that holds the caret, or 0 if the caret is before slide 1. */
  get caretSlide() {
    const { caretLine } = this.pane;
    return this.reading?.starts.filter((start) => start <= caretLine).length ?? 0;
  }

  /** Enable the buttons that suit the slide at the caret, and have the preview show that slide. */
  followCaret() {
    const { slides, caretSlide, slideButtons } = this;
    const isOnSlide = slides !== null && caretSlide > 0;
    slideButtons.remove.disabled = !isOnSlide;
    slideButtons.moveUp.disabled = !isOnSlide || caretSlide === 1;
    slideButtons.moveDown.disabled = !isOnSlide || caretSlide === slides.length - 1;
    if (slides) {
      dispatchEvent(new CustomEvent("cliquesched:caret", { detail: this.pane.caretLine }));
    }
  }

  /** @param {import("../browser/outbox.js").Component<EditorData>} component */
  update(component) {
    const isNewSession = this.outbox.session !== component.data.session;
    if (isNewSession) this.sentLectures = "";
    this.outbox.connect(component);
    this.data = component.data;
    this.root.hidden = !this.data.isWriting;
    this.refresh();
  }

  /**
   * Send the lectures to the server if they have changed, and bring the controls up to date.
   * @param {string} [chosen] The name of a lecture to which the page should switch.
   */
  refresh(chosen) {
    const { lectures } = this;
    const lecturesJson = JSON.stringify(lectures);
    if (chosen || lecturesJson !== this.sentLectures) {
      this.outbox.send({ kind: "lectures", lectures, chosen });
    }
    this.sentLectures = lecturesJson;

    this.updateControls(Object.keys(lectures).length > 0);
    const { text } = splitImages(this.markdown);
    if (this.pane.field.value !== text) {
      this.pane.setText(text);
      this.pane.setWarnings([]);
    }
    this.followCaret();
  }

  /** @param {boolean} hasOwnLectures */
  updateControls(hasOwnLectures) {
    const isBuiltIn = this.data.builtIn !== null;
    this.pane.field.readOnly = isBuiltIn;
    this.slideTools.hidden = isBuiltIn;
    this.lectureButtons.remove.disabled = isBuiltIn;
    this.lectureButtons.restore.hidden = this.deleted.items.length === 0;
    this.help.textContent = isBuiltIn ? BUILT_IN_HELP : WRITING_HELP;
    // The app opens itself at 127.0.0.1, so on localhost even a presenter may miss their lectures.
    const mayMissLectures = this.data.isWriting || location.hostname === "localhost";
    this.otherHostHint.hidden = hasOwnLectures || !mayMissLectures;
  }

  /**
   * Store a lecture. If storage refuses it, keep it in memory and warn the user.
   * @param {string} name
   * @param {string} markdown
   */
  save(name, markdown) {
    const error = storeLecture(name, markdown);
    if (error) {
      this.unsaved[name] = markdown;
      this.notice.textContent = `${error} Download it before you leave this page.`;
    } else {
      delete this.unsaved[name];
      this.notice.textContent = "";
    }
  }

  /**
   * Store a new text for the lecture in view, and keep its images.
   * @param {string} text
   */
  saveText(text) {
    const { images } = splitImages(this.markdown);
    this.save(this.data.name, joinImages(text, images));
  }

  /**
   * Add a lecture, and switch to it.
   * @param {string} markdown
   */
  create(markdown) {
    const name = newLectureName();
    this.save(name, markdown);
    this.refresh(name);
  }

  /** @param {File} file */
  async upload(file) {
    const { text, isGuess } = await readTextFile(file, this.data.maxCharacters);
    if (text.length > this.data.maxCharacters) {
      this.notice.textContent = `${file.name} is too long for a lecture.`;
      return;
    }
    if (text.includes("\0")) {
      this.notice.textContent = `${file.name} is not a text file.`;
      return;
    }
    this.create(text);
    // A warning that the lecture could not be stored matters more.
    if (isGuess && !this.notice.textContent) {
      this.notice.textContent =
        `${file.name} is not UTF-8, and was read as Windows-1252. ` +
        "If that looks wrong, save it as UTF-8.";
    }
  }

  /**
   * @param {File} file
   * @param {boolean} isPasted
   */
  async addImage(file, isPasted) {
    const url = await readImageFile(file);
    if (!url) {
      this.notice.textContent = `${file.name} is not an image that can be read.`;
      return;
    }
    const image = { fileName: file.name, url, isPasted };
    const markdown = insertImage(this.markdown, image, this.pane.field.selectionEnd);
    if (markdown.length > this.data.maxCharacters) {
      this.notice.textContent = `With ${file.name}, the lecture would be too large.`;
      return;
    }
    this.save(this.data.name, markdown);
  }

  /** @param {File[]} files */
  async addImages(files, isPasted = false) {
    for (const file of files) {
      await this.addImage(file, isPasted);
      this.refresh();
    }
  }

  download() {
    const fileName = lectureFileName(findLectureTitle(this.markdown) ?? "");
    download(new Blob([this.markdown], { type: "text/markdown" }), fileName);
  }

  /**
   * Replace the lecture's text, with one empty line between slides.
   * @param {string[]} slides They are arranged as in the property `slides`.
   * @param {number} caretSlide The number of the slide to which the caret moves.
   */
  setSlides(slides, caretSlide) {
    const texts = slides.map((text) => (text.trim() ? `${text.trimEnd()}\n\n` : ""));
    // The last slide is followed by a single line break.
    this.saveText(texts.join("").slice(0, -1));
    this.refresh();
    const textBeforeCaret = texts.slice(0, caretSlide).join("");
    this.pane.goToLine(textBeforeCaret.split("\n").length);
    this.pane.field.focus({ preventScroll: true });
  }

  /** @param {-1 | 1} direction */
  moveSlide(direction) {
    const { slides, caretSlide } = this;
    if (!slides) return;
    const [slide] = slides.splice(caretSlide, 1);
    slides.splice(caretSlide + direction, 0, slide);
    this.setSlides(slides, caretSlide + direction);
  }

  deleteSlide() {
    const { slides, caretSlide } = this;
    if (!slides) return;
    const [slide] = slides.splice(caretSlide, 1);
    this.deleted.add({ name: this.data.name, place: caretSlide, slide });
    this.setSlides(slides, Math.min(caretSlide, slides.length - 1));
  }

  deleteLecture() {
    const { name } = this.data;
    this.deleted.add({ name, markdown: this.markdown });
    discardLecture(name);
    delete this.unsaved[name];
    this.refresh();
  }

  /**
   * Put a slide back in its place. If we have no reading of its lecture, append it instead.
   * @param {DeletedSlide} deletion
   */
  restoreSlide({ name, place, slide }) {
    const { slides } = this;
    if (slides && name === this.data.name) {
      slides.splice(place, 0, slide);
      this.setSlides(slides, place);
    } else {
      this.save(name, appendSlide(this.lectures[name] ?? EMPTY_LECTURE, slide));
    }
  }

  /** Add the last deletion back to the lectures, which any tab may have changed since. */
  restoreLastDeletion() {
    const deletion = this.deleted.items.at(-1);
    if (!deletion) return;
    let { name } = deletion;
    if ("markdown" in deletion) {
      name = addLecture(name, deletion.markdown).name;
      this.save(name, deletion.markdown);
    } else {
      this.restoreSlide(deletion);
    }
    this.deleted.remove(deletion);
    this.refresh(name);
  }
}

/** @type {WeakMap<HTMLElement, LectureEditor>} */
const lectureEditors = new WeakMap();

/** @param {import("../browser/outbox.js").Component<EditorData>} component */
export default function (component) {
  const { parentElement } = component;
  const editor = lectureEditors.get(parentElement) ?? new LectureEditor(parentElement);
  lectureEditors.set(parentElement, editor);
  editor.update(component);
}
