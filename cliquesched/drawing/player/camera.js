// Decides which part of the canvas is in view: the step's subject, unless the user has moved away.
// On a touch screen, a picture that asks a question opens large enough for its shapes to be tapped.

import { MIN_TARGET_SIZE, needsLargeTargets } from "../common/touch.js";

/** @import { Board, Subject } from "./types.js" */
/** @import { Canvas } from "./canvas.js" */
/** @typedef {{x: number, y: number, scale: number}} Shot The view's top left corner, and its pixels to a unit. */

const EDGE = 2; // Room for the outlines of shapes at the canvas's edge.
const TALLEST_WHOLE = 600;
const WINDOW_HEIGHT = 470;
const SUBJECT_MARGIN = 16;
const MAX_ENLARGED = 2.2;
// A small picture is not blown up to the width of a page.
const SMALL_PICTURE = 500;
const SMALL_ENLARGED = 1.3;
const MAX_ZOOMED = 8;
// On a narrow screen a picture opens whole, unless it is wider than this many of its windows. Zooming makes its frame taller.
const NARROW_BELOW = 0.7;
const MAX_WINDOWS = 3;
const TALLEST_SHARE = 0.7;
const MOVE_MILLISECONDS = 450;

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * Where a view of this length starts, kept on the canvas, or centred on a shorter one.
 * @type {(start: number, length: number, total: number) => number}
 */
const onCanvas = (start, length, total) =>
  length >= total + 2 * EDGE ? (total - length) / 2 : clamp(start, -EDGE, total + EDGE - length);

export class Camera {
  /**
   * @param {Canvas} canvas
   * @param {Board} board
   * @param {HTMLElement} frame The element whose size the picture fills.
   * @param {() => void} onChange
   */
  constructor(canvas, board, frame, onChange) {
    this.canvas = canvas;
    this.board = board;
    this.frame = frame;
    this.onChange = onChange;
    const isWindowed = board.frames.length > 1 && board.height > TALLEST_WHOLE;
    this.natural = {
      width: board.windowWidth + 2 * EDGE,
      height: (isWindowed ? WINDOW_HEIGHT : board.height) + 2 * EDGE,
    };
    this.size = { ...this.natural };
    this.usualScale = 1;
    /** The shortest side of a shape that must be tapped, in the picture's units. */
    this.smallestTarget = Infinity;
    /** @type {number | null} Null where the frame's height is given. */
    this.usualHeight = null;
    /** @type {Subject | null} */
    this.subject = null;
    /** @type {Shot | null} */
    this.usersShot = null;
    /** @type {Shot} */
    this.shot = { x: 0, y: 0, scale: 1 };
    this.animation = 0;
  }

  /** @param {boolean} fillsScreen Then the frame's height is given; otherwise it follows from the width. */
  resize(fillsScreen) {
    const { board, frame, natural } = this,
      width = frame.clientWidth;
    if (!width) return;
    this.usualScale = Math.min(
      natural.width < SMALL_PICTURE ? SMALL_ENLARGED : MAX_ENLARGED,
      width / natural.width,
    );
    if (fillsScreen) {
      frame.style.height = "";
      this.usualHeight = null;
      this.usualScale = Math.min(width / natural.width, frame.clientHeight / natural.height);
    } else {
      const isNarrow =
        this.usualScale < NARROW_BELOW && board.width <= MAX_WINDOWS * board.windowWidth;
      if (isNarrow) this.usualScale = width / (board.width + 2 * EDGE);
      this.usualHeight = Math.ceil(
        this.usualScale * (isNarrow ? board.height + 2 * EDGE : natural.height),
      );
      frame.style.height = `${this.usualHeight}px`;
    }
    if (this.tappingScale > this.usualScale) this.enlargeForTapping();
    this.size = { width, height: frame.clientHeight };
    this.usersShot = null;
    this.moveTo(this.stepsShot(), false);
  }

  /** The least scale at which a finger can hit every target, or 0 if any scale will do. */
  get tappingScale() {
    return needsLargeTargets() ? MIN_TARGET_SIZE / this.smallestTarget : 0;
  }

  /** Whether the size of the targets keeps the picture from opening whole. */
  get isEnlargedForTapping() {
    return this.tappingScale > this.wholeScale * 1.01;
  }

  /**
   * The frame takes the picture's full height, so that a vertical swipe still scrolls the page.
   * A very tall picture is panned vertically too, and its frame leaves room to scroll the page by.
   */
  enlargeForTapping() {
    this.usualScale = this.tappingScale;
    if (this.usualHeight === null) return;
    const fullHeight = this.usualScale * (this.board.height + 2 * EDGE);
    const isWindowed = this.natural.height < this.board.height;
    const maxHeight = isWindowed ? TALLEST_SHARE * innerHeight : Infinity;
    this.usualHeight = Math.ceil(Math.min(fullHeight, maxHeight));
    this.frame.style.height = `${this.usualHeight}px`;
  }

  get wholeScale() {
    const { size, board } = this;
    return Math.min(size.width / (board.width + 2 * EDGE), size.height / (board.height + 2 * EDGE));
  }

  get showsWhole() {
    return this.shot.scale <= this.wholeScale * 1.01;
  }

  /** @param {Shot} shot */
  kept({ x, y, scale }) {
    const { size, board } = this;
    return {
      x: onCanvas(x, size.width / scale, board.width),
      y: onCanvas(y, size.height / scale, board.height),
      scale,
    };
  }

  stepsShot() {
    const { subject, size, usualScale } = this;
    if (!subject) return this.kept({ x: -EDGE, y: -EDGE, scale: usualScale });
    const [width, height] = [
      subject.width + 2 * SUBJECT_MARGIN,
      subject.height + 2 * SUBJECT_MARGIN,
    ];
    if (subject.enlarge) {
      const fitting = Math.min(size.width / width, size.height / height);
      const minScale = Math.max(this.tappingScale, Math.min(usualScale, this.wholeScale));
      const scale = clamp(fitting, minScale, MAX_ENLARGED * usualScale);
      const centre = { x: subject.x + subject.width / 2, y: subject.y + subject.height / 2 };
      return { x: centre.x - size.width / scale / 2, y: centre.y - size.height / scale / 2, scale };
    }
    // Move just far enough; of a subject too large for the view, show the start.
    const [left, top] = [subject.x - SUBJECT_MARGIN, subject.y - SUBJECT_MARGIN];
    const x = Math.min(left, left + width - size.width / usualScale);
    const y = Math.min(top - this.board.headerHeight, top + height - size.height / usualScale);
    return this.kept({ x, y, scale: usualScale });
  }

  /**
   * The user's own view stays for as long as the steps are about the same part, or do not move.
   * @param {Subject | null} subject
   * @param {boolean} glide
   */
  follow(subject, glide) {
    const before = JSON.stringify(this.stepsShot());
    this.subject = subject;
    if (JSON.stringify(this.stepsShot()) === before) return;
    if (this.usersShot && !this.showsWhole) this.usersShot = null;
    this.moveTo(this.usersShot ?? this.stepsShot(), glide);
  }

  /**
   * @param {number} factor
   * @param {{x: number, y: number}} [around] In pixels from the frame's corner; that point stays where it is.
   */
  zoom(factor, around = { x: this.size.width / 2, y: this.size.height / 2 }) {
    const { x, y, scale: before } = this.shot;
    const scale = clamp(
      before * factor,
      Math.min(this.wholeScale, this.usualScale),
      MAX_ZOOMED * this.usualScale,
    );
    this.growFrame(scale);
    const drift = 1 / before - 1 / scale;
    this.takeOver({ x: x + around.x * drift, y: y + around.y * drift, scale });
  }

  /** @param {number} scale */
  growFrame(scale) {
    const { usualHeight, usualScale } = this;
    if (!usualHeight || usualScale >= NARROW_BELOW) return;
    this.size.height = Math.max(
      usualHeight,
      Math.ceil(Math.min((usualHeight * scale) / usualScale, TALLEST_SHARE * innerHeight)),
    );
    this.frame.style.height = `${this.size.height}px`;
  }

  /** @param {import("./types.js").Shape} shape */
  reveal({ x, y, w, h }) {
    const { view } = this.canvas,
      { scale } = this.shot;
    if (x >= view.x && y >= view.y && x + w <= view.x + view.width && y + h <= view.y + view.height)
      return;
    this.takeOver({ x: x + (w - view.width) / 2, y: y + (h - view.height) / 2, scale });
  }

  /** @type {(right: number, down: number) => void} In pixels. */
  pan(right, down) {
    const { x, y, scale } = this.shot;
    this.takeOver({ x: x + right / scale, y: y + down / scale, scale });
  }

  /**
   * Goes from the user's view back to the step's, and from there to the whole picture. A picture
   * that is enlarged for tapping is panned all the time, so it goes to the whole picture at once.
   */
  fit() {
    this.growFrame(this.usualScale);
    const returnsToStep = this.showsWhole || (this.usersShot && !this.isEnlargedForTapping);
    this.usersShot = returnsToStep ? null : this.kept({ x: 0, y: 0, scale: this.wholeScale });
    this.moveTo(this.usersShot ?? this.stepsShot(), true);
  }

  /** @param {Shot} shot */
  takeOver(shot) {
    this.usersShot = this.kept(shot);
    this.moveTo(this.usersShot, false);
  }

  /**
   * @param {Shot} target
   * @param {boolean} glide
   */
  moveTo(target, glide) {
    cancelAnimationFrame(this.animation);
    const [from, started] = [this.shot, performance.now()];
    const duration =
      glide && !matchMedia("(prefers-reduced-motion: reduce)").matches ? MOVE_MILLISECONDS : 0;
    const advance = () => {
      const done = duration ? Math.min(1, (performance.now() - started) / duration) : 1;
      const eased = done * done * (3 - 2 * done);
      /** @type {(start: number, end: number) => number} */
      const between = (start, end) => start + (end - start) * eased;
      this.apply({
        x: between(from.x, target.x),
        y: between(from.y, target.y),
        scale: 1 / between(1 / from.scale, 1 / target.scale),
      });
      this.canvas.svg.toggleAttribute("data-moving", done < 1);
      if (done < 1) this.animation = requestAnimationFrame(advance);
    };
    advance();
  }

  /** @param {Shot} shot */
  apply(shot) {
    this.shot = shot;
    const { x, y, scale } = shot,
      { width, height } = this.size;
    // Pinned shapes follow the view down, unless the user has zoomed in to look at them.
    const follows = this.board.headerHeight && scale <= this.usualScale * 1.01;
    const pinnedOffset = follows ? Math.max(0, y + EDGE) : this.canvas.pinnedOffset;
    this.canvas.look(
      { x, y, width: width / scale, height: height / scale },
      scale,
      this.showsWhole ? 0 : pinnedOffset,
    );
    this.onChange();
  }
}
