// This module finds which shapes must change to get from one frame of a storyboard to another.
//
// A frame holds only what differs from the frame before it. To go backwards as cheaply as
// forwards, we record once what each frame overwrites.

/** @import { Frame, Shape } from "./types.js" */
/** @typedef {[string, Shape | null][]} Changes Null means that there is no shape with the key. */

export class Timeline {
  /** @param {Frame[]} frames */
  constructor(frames) {
    this.frames = frames;
    /** @type {Changes[]} For each frame, these changes restore the frame before it. */
    this.reverseChanges = [];
    /** @type {Map<string, Shape | null>} This has every key that occurs in any frame. */
    this.finalShapes = new Map();
    for (const frame of frames) {
      /** @type {Changes} */
      const overwritten = [];
      for (const [key, shape] of Object.entries(frame.changes)) {
        overwritten.push([key, this.finalShapes.get(key) ?? null]);
        this.finalShapes.set(key, shape);
      }
      this.reverseChanges.push(overwritten);
    }
  }

  /**
   * Returns whether any frame has a shape with this key.
   * @param {string} key
   */
  usesKey(key) {
    return this.finalShapes.has(key);
  }

  /**
   * Returns the changes that turn one frame into another. The index −1 is the empty canvas.
   * @param {number} fromIndex
   * @param {number} toIndex
   */
  changesBetween(fromIndex, toIndex) {
    /** @type {Map<string, Shape | null>} */
    const changes = new Map();
    for (let index = fromIndex + 1; index <= toIndex; index++) {
      for (const [key, shape] of Object.entries(this.frames[index].changes)) {
        changes.set(key, shape);
      }
    }
    for (let index = fromIndex; index > toIndex; index--) {
      for (const [key, shape] of this.reverseChanges[index]) {
        changes.set(key, shape);
      }
    }
    return changes;
  }
}
