// This module remembers what the user has deleted in this tab, so that it can be restored.
//
// It uses the tab's session storage, which survives a reload and takes no room from saved work.

import { recall, remember } from "../../drawing/common/tab_memory.js";

/**
 * The deleted items of one kind. They must be convertible to JSON.
 * @template Item
 */
export class DeletedItems {
  /** @param {string} topic The kind of the items, such as "lectures". */
  constructor(topic) {
    this.topic = topic;
    /** @type {Item[]} They are in the order in which they were deleted. */
    this.items = JSON.parse(recall("deleted")[topic] ?? "[]");
  }

  /** @param {Item} item */
  add(item) {
    this.setItems([...this.items, item]);
  }

  /** @param {Item} item It must be one of the very objects in `items`. */
  remove(item) {
    this.setItems(this.items.filter((other) => other !== item));
  }

  /** @param {Item[]} items */
  setItems(items) {
    this.items = items;
    remember("deleted", this.topic, JSON.stringify(items));
  }
}
