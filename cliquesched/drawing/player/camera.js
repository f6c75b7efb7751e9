// The camera decides which part of the canvas is in view, and at which scale.
//
// Each step has a view of its own, which shows the step's subject. Zooming or panning gives a
// user's view instead, which lasts until the steps move elsewhere. On a touch screen, a picture
// that asks a question opens large enough for its shapes to be tapped.
//
// The viewport is the element that the picture fills, and is measured in pixels. The canvas is
// measured in the picture's units, and a scale is the number of pixels per unit.

import { clamp } from "../common/geometry.js";
import { MIN_TARGET_SIZE, needsLargeTargets } from "../common/touch.js";

/** @import { Point } from "../common/geometry.js" */
/** @import { Canvas } from "./canvas.js" */
/** @import { Board, Shape, Subject } from "./types.js" */
/** @typedef {{x: number, y: number, scale: number}} View (x, y) is its top left corner. */

// This leaves room for the outlines of shapes at the edge of the canvas.
const CANVAS_PADDING = 2;
const SUBJECT_MARGIN = 16;
// A picture with steps that is taller than the first height is seen through a window of the second.
const MAX_UNWINDOWED_HEIGHT = 600;
const WINDOW_HEIGHT = 470;
// This limits the default scale, and also how much further a step may enlarge its subject.
const MAX_ENLARGEMENT = 2.2;
// A small picture has a lower limit, so that it is not blown up to the width of the page.
const SMALL_PICTURE_WIDTH = 500;
const MAX_SMALL_ENLARGEMENT = 1.3;
// The user can zoom in to this multiple of the default scale.
const MAX_USER_ZOOM = 8;
// A screen is narrow if it needs a scale below this one. A picture then opens whole, unless it is
// wider than the given multiple of `board.windowWidth`, the width meant to be seen at once. Zooming
// in makes the viewport taller.
const NARROW_SCREEN_SCALE = 0.7;
const MAX_WINDOWS_SHOWN_WHOLE = 3;
// A viewport that grows takes at most this share of the screen, so that the page can be scrolled.
const MAX_SCREEN_HEIGHT_SHARE = 0.7;
// Scales that differ by less than this factor count as equal.
const SCALE_TOLERANCE = 1.01;
const CAMERA_MOVE_MILLISECONDS = 450;

/**
 * Moves an interval of the given length so that it lies on the padded canvas, and returns its
 * start. An interval that is longer than the canvas is centred on it.
 * @param {number} start
 * @param {number} length
 * @param {number} canvasLength
 */
function clampToCanvas(start, length, canvasLength) {
  if (length >= canvasLength + 2 * CANVAS_PADDING) return (canvasLength - length) / 2;
  return clamp(start, -CANVAS_PADDING, canvasLength + CANVAS_PADDING - length);
}

/**
 * Returns the view at a share of the way between two others. Interpolating the reciprocal of the
 * scale moves all four sides of the view evenly.
 * @param {View} start
 * @param {View} end
 * @param {number} share
 * @returns {View}
 */
function interpolateViews(start, end, share) {
  /** @type {(first: number, second: number) => number} */
  const mix = (first, second) => first + (second - first) * share;
  return {
    x: mix(start.x, end.x),
    y: mix(start.y, end.y),
    scale: 1 / mix(1 / start.scale, 1 / end.scale),
  };
}

export class Camera {
  /**
   * @param {Canvas} canvas
   * @param {Board} board
   * @param {HTMLElement} viewport
   * @param {() => void} onChange It is called after every change of the view.
   */
  constructor(canvas, board, viewport, onChange) {
    this.canvas = canvas;
    this.board = board;
    this.viewport = viewport;
    this.onChange = onChange;
    this.paddedWidth = board.width + 2 * CANVAS_PADDING;
    this.paddedHeight = board.height + 2 * CANVAS_PADDING;
    const isWindowed = board.frames.length > 1 && board.height > MAX_UNWINDOWED_HEIGHT;
    /** This much of the canvas is meant to be in view at one time, in the picture's units. */
    this.windowSize = {
      width: board.windowWidth + 2 * CANVAS_PADDING,
      height: (isWindowed ? WINDOW_HEIGHT : board.height) + 2 * CANVAS_PADDING,
    };
    /** This is the size of the viewport. */
    this.size = { ...this.windowSize };
    this.defaultScale = 1;
    /** @type {number | null} The viewport's height before zooming, or null if the page sets it. */
    this.defaultHeight = null;
    /** This is the shortest side of a shape that must be tapped, in the picture's units. */
    this.smallestTarget = Infinity;
    /** @type {Subject | null} */
    this.subject = null;
    /** @type {View | null} It is null while the camera follows the steps. */
    this.userView = null;
    /** @type {View} */
    this.view = { x: 0, y: 0, scale: 1 };
    this.animationId = 0;
  }

  /** This is the largest scale at which the whole picture is in view. */
  get wholeScale() {
    return Math.min(this.size.width / this.paddedWidth, this.size.height / this.paddedHeight);
  }

  get showsWhole() {
    return this.view.scale <= this.wholeScale * SCALE_TOLERANCE;
  }

  /** This is the least scale at which a finger can hit every target, or 0 if any scale will do. */
  get tappingScale() {
    return needsLargeTargets() ? MIN_TARGET_SIZE / this.smallestTarget : 0;
  }

  /** This says whether the size of the targets keeps the picture from opening whole. */
  get isEnlargedForTapping() {
    return this.tappingScale > this.wholeScale * SCALE_TOLERANCE;
  }

  /**
   * Chooses the default scale for the viewport's present size, and returns to the step's view.
   * @param {boolean} isHeightGiven Otherwise the viewport's height is set to suit its width.
   */
  resize(isHeightGiven) {
    const { viewport, windowSize } = this;
    const width = viewport.clientWidth;
    if (!width) return;
    if (isHeightGiven) {
      viewport.style.height = "";
      this.defaultHeight = null;
      const scaleByHeight = viewport.clientHeight / windowSize.height;
      this.defaultScale = Math.min(width / windowSize.width, scaleByHeight);
    } else {
      this.fitToWidth(width);
    }
    if (this.tappingScale > this.defaultScale) this.enlargeForTapping();
    this.size = { width, height: viewport.clientHeight };
    this.userView = null;
    this.moveTo(this.findStepView(), false);
  }

  /**
   * Sets the default scale and the viewport's height from the viewport's width.
   * @param {number} width
   */
  fitToWidth(width) {
    const { board, windowSize } = this;
    const isSmall = windowSize.width < SMALL_PICTURE_WIDTH;
    const maxScale = isSmall ? MAX_SMALL_ENLARGEMENT : MAX_ENLARGEMENT;
    const windowScale = Math.min(maxScale, width / windowSize.width);
    const opensWhole =
      windowScale < NARROW_SCREEN_SCALE &&
      board.width <= MAX_WINDOWS_SHOWN_WHOLE * board.windowWidth;
    this.defaultScale = opensWhole ? width / this.paddedWidth : windowScale;
    const visibleHeight = opensWhole ? this.paddedHeight : windowSize.height;
    this.setDefaultHeight(this.defaultScale * visibleHeight);
  }

  /** @param {number} height */
  setDefaultHeight(height) {
    this.defaultHeight = Math.ceil(height);
    this.viewport.style.height = `${this.defaultHeight}px`;
  }

  /**
   * Raises the default scale so that all targets can be tapped. The viewport takes the picture's
   * full height, so that a vertical swipe still scrolls the page. Only a very tall picture is
   * panned vertically too.
   */
  enlargeForTapping() {
    this.defaultScale = this.tappingScale;
    if (this.defaultHeight === null) return;
    const fullHeight = this.defaultScale * this.paddedHeight;
    const isWindowed = this.windowSize.height < this.board.height;
    const maxHeight = isWindowed ? MAX_SCREEN_HEIGHT_SHARE * innerHeight : Infinity;
    this.setDefaultHeight(Math.min(fullHeight, maxHeight));
  }

  /**
   * Returns the nearest view of the same scale that does not leave the canvas.
   * @param {View} view
   */
  keepOnCanvas({ x, y, scale }) {
    const { size, board } = this;
    return {
      x: clampToCanvas(x, size.width / scale, board.width),
      y: clampToCanvas(y, size.height / scale, board.height),
      scale,
    };
  }

  /** Returns the view that belongs to the current step. */
  findStepView() {
    const { subject, size, defaultScale: scale } = this;
    if (!subject) return this.keepOnCanvas({ x: -CANVAS_PADDING, y: -CANVAS_PADDING, scale });
    const width = subject.width + 2 * SUBJECT_MARGIN;
    const height = subject.height + 2 * SUBJECT_MARGIN;
    if (subject.enlarge) {
      return this.centreOn(subject, Math.min(size.width / width, size.height / height));
    }
    // The view lies as far to the top left as the subject allows. If the subject is too large for
    // the view, its start is shown.
    const left = subject.x - SUBJECT_MARGIN;
    const top = subject.y - SUBJECT_MARGIN;
    const x = Math.min(left, left + width - size.width / scale);
    const y = Math.min(top - this.board.headerHeight, top + height - size.height / scale);
    return this.keepOnCanvas({ x, y, scale });
  }

  /**
   * Returns a view that has the subject in its centre, at the nearest scale that is allowed.
   * @param {Subject} subject
   * @param {number} wantedScale
   */
  centreOn(subject, wantedScale) {
    const { size, defaultScale } = this;
    const minScale = Math.max(this.tappingScale, Math.min(defaultScale, this.wholeScale));
    const scale = clamp(wantedScale, minScale, MAX_ENLARGEMENT * defaultScale);
    const centreX = subject.x + subject.width / 2;
    const centreY = subject.y + subject.height / 2;
    return { x: centreX - size.width / scale / 2, y: centreY - size.height / scale / 2, scale };
  }

  /**
   * Moves to a new step's subject. The user's view is kept if it shows the whole picture, or if the
   * new step has the same view as the one before it.
   * @param {Subject | null} subject
   * @param {boolean} animate
   */
  follow(subject, animate) {
    const previousView = this.findStepView();
    this.subject = subject;
    const stepView = this.findStepView();
    if (JSON.stringify(stepView) === JSON.stringify(previousView)) return;
    if (!this.showsWhole) this.userView = null;
    this.moveTo(this.userView ?? stepView, animate);
  }

  /**
   * Multiplies the scale by the factor, as far as its limits allow.
   * @param {number} factor
   * @param {Point} fixedPoint This point of the viewport, in pixels, stays where it is.
   */
  zoom(factor, fixedPoint = { x: this.size.width / 2, y: this.size.height / 2 }) {
    const { x, y, scale: previousScale } = this.view;
    const minScale = Math.min(this.wholeScale, this.defaultScale);
    const scale = clamp(previousScale * factor, minScale, MAX_USER_ZOOM * this.defaultScale);
    this.adjustHeightToZoom(scale);
    const shiftPerPixel = 1 / previousScale - 1 / scale;
    this.setUserView({
      x: x + fixedPoint.x * shiftPerPixel,
      y: y + fixedPoint.y * shiftPerPixel,
      scale,
    });
  }

  /**
   * On a narrow screen, lets the viewport's height grow with the scale.
   * @param {number} scale
   */
  adjustHeightToZoom(scale) {
    const { defaultHeight, defaultScale } = this;
    if (!defaultHeight || defaultScale >= NARROW_SCREEN_SCALE) return;
    const zoomedHeight = (defaultHeight * scale) / defaultScale;
    const height = Math.ceil(Math.min(zoomedHeight, MAX_SCREEN_HEIGHT_SHARE * innerHeight));
    this.size.height = Math.max(defaultHeight, height);
    this.viewport.style.height = `${this.size.height}px`;
  }

  /**
   * Centres the view on a box, unless all of the box is in view already.
   * @param {Shape} box
   */
  reveal({ x, y, w, h }) {
    const area = this.canvas.visibleArea;
    const fitsAcross = x >= area.x && x + w <= area.x + area.width;
    const fitsDown = y >= area.y && y + h <= area.y + area.height;
    if (fitsAcross && fitsDown) return;
    const { scale } = this.view;
    this.setUserView({ x: x + (w - area.width) / 2, y: y + (h - area.height) / 2, scale });
  }

  /**
   * Moves the view by a number of pixels in each direction.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    const { x, y, scale } = this.view;
    this.setUserView({ x: x + right / scale, y: y + down / scale, scale });
  }

  /**
   * Goes from the user's view back to the step's, and from there to the whole picture. A picture
   * that is enlarged for tapping is panned all the time, so it goes to the whole picture at once.
   */
  fit() {
    this.adjustHeightToZoom(this.defaultScale);
    const returnsToStep = this.showsWhole || (this.userView && !this.isEnlargedForTapping);
    const wholeView = this.keepOnCanvas({ x: 0, y: 0, scale: this.wholeScale });
    this.userView = returnsToStep ? null : wholeView;
    this.moveTo(this.userView ?? this.findStepView(), true);
  }

  /** @param {View} view */
  setUserView(view) {
    this.userView = this.keepOnCanvas(view);
    this.moveTo(this.userView, false);
  }

  /**
   * @param {View} target
   * @param {boolean} animate It is ignored if the user prefers reduced motion.
   */
  moveTo(target, animate) {
    cancelAnimationFrame(this.animationId);
    const start = this.view;
    const startTime = performance.now();
    const isAnimated = animate && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const advance = () => {
      const elapsed = performance.now() - startTime;
      const progress = isAnimated ? Math.min(1, elapsed / CAMERA_MOVE_MILLISECONDS) : 1;
      const smoothstep = progress * progress * (3 - 2 * progress);
      this.applyView(interpolateViews(start, target, smoothstep));
      this.canvas.svg.toggleAttribute("data-moving", progress < 1);
      if (progress < 1) this.animationId = requestAnimationFrame(advance);
    };
    advance();
  }

  /** Returns how far the pinned shapes are moved down from their places on the canvas. */
  findPinnedOffset() {
    if (this.showsWhole) return 0;
    // Pinned shapes follow the view down, unless the user has zoomed in to look at them.
    const isZoomedIn = this.view.scale > this.defaultScale * SCALE_TOLERANCE;
    if (!this.board.headerHeight || isZoomedIn) return this.canvas.pinnedOffset;
    return Math.max(0, this.view.y + CANVAS_PADDING);
  }

  /** @param {View} view */
  applyView(view) {
    this.view = view;
    const { x, y, scale } = view;
    const area = { x, y, width: this.size.width / scale, height: this.size.height / scale };
    this.canvas.setVisibleArea(area, scale, this.findPinnedOffset());
    this.onChange();
  }
}
