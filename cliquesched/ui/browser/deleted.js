// What the user has deleted in this tab, ready to be restored. It outlives a reload, and takes no room from what is saved.

import { recall, remember } from "../../drawing/common/tab_memory.js";

/** @template Item */
export class Deleted {
  /** @param {string} topic */
  constructor(topic) {
    this.topic = topic;
    /** @type {Item[]} The latest last. */
    this.items = JSON.parse(recall("deleted")[topic] ?? "[]");
  }

  /** @param {Item} item */
  add(item) {
    this.set([...this.items, item]);
  }

  /** @param {Item} item */
  remove(item) {
    this.set(this.items.filter((one) => one !== item));
  }

  /** @param {Item[]} items */
  set(items) {
    this.items = items;
    remember("deleted", this.topic, JSON.stringify(items));
  }
}
