// This module reads and writes the browser's local storage, which may be full or blocked.

/** @typedef {"" | "full" | "blocked"} StorageError It is empty if nothing went wrong. */
/**
 * @typedef {object} Additions What became of several items that were to be stored.
 * @property {number} added
 * @property {number} present The number that were stored already.
 * @property {number} refused
 * @property {StorageError} error Why items were refused.
 */

/**
 * Store one value. If the browser refuses it, the key keeps its earlier value.
 * @param {string} key
 * @param {string} value
 * @returns {StorageError}
 */
export function writeItem(key, value) {
  try {
    localStorage.setItem(key, value);
    return "";
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    return isFull ? "full" : "blocked";
  }
}

/**
 * Return the value of a key, or null if there is none or storage is blocked.
 * @param {string} key
 */
export function readItem(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** @param {string} key */
export function removeItem(key) {
  if (readItem(key) !== null) localStorage.removeItem(key);
}

/**
 * Return the values of all keys that begin with `prefix`, by the rest of the key and sorted by it.
 * This passes over all of the storage, so do not call it once for each item.
 * @param {string} prefix
 * @returns {Map<string, string> | null} It is null if storage is blocked.
 */
export function readItems(prefix) {
  try {
    const keys = Object.keys(localStorage)
      .filter((key) => key.startsWith(prefix))
      .sort();
    return new Map(keys.map((key) => [key.slice(prefix.length), localStorage.getItem(key) ?? ""]));
  } catch {
    return null;
  }
}

/**
 * Return the value that a stored text holds, or null if it is missing or damaged.
 * @param {string | null | undefined} text
 */
export function parseItem(text) {
  try {
    return JSON.parse(text ?? "null");
  } catch {
    return null;
  }
}

/**
 * Count the outcomes of storing several items.
 * @param {(StorageError | "present")[]} outcomes
 * @returns {Additions}
 */
export function countAdditions(outcomes) {
  /** @type {Additions} */
  const additions = { added: 0, present: 0, refused: 0, error: "" };
  for (const outcome of outcomes) {
    if (outcome === "present") {
      additions.present++;
    } else if (outcome) {
      additions.refused++;
      additions.error = outcome;
    } else {
      additions.added++;
    }
  }
  return additions;
}
