// "My instances" in the browser's storage. Each instance has a key of its own, so that two tabs
// cannot overwrite each other's.

import {
  countAdditions,
  parseItem,
  readItem,
  readItems,
  removeItem,
  writeItem,
} from "./storage.js";

/** @import { Additions, StorageError } from "./storage.js" */
/**
 * @typedef {object} Own The current instance, as the server describes it.
 * @property {string} entry
 * @property {string} fingerprint
 * @property {string} name
 * @property {string} size
 * @property {string} jobs
 * @property {string} text
 */
/** @typedef {Own & {savedAt: number}} Saved */

const SAVED_PREFIX = "cliquesched:instance:";
export const SAVED_CHANGED = "cliquesched:saved";
export const BLOCKED = "This browser blocks storage, so My instances keeps nothing.";
const INSTANCE_ERRORS = {
  "": "",
  blocked: BLOCKED,
  full:
    "This browser's storage is full, so this instance is not kept. " +
    "Delete some of My instances, or download it.",
};

/** @param {Record<string, unknown> | null} saved */
export function isSaved(saved) {
  return ["entry", "name", "size", "text"].every((part) => typeof saved?.[part] === "string");
}

/**
 * Return all saved instances, the newest first, or null if storage is blocked.
 * @returns {Saved[] | null}
 */
export function savedInstances() {
  const items = readItems(SAVED_PREFIX);
  if (!items) return null;
  const instances = [...items.values()].map(parseItem).filter(isSaved);
  return instances.sort((one, other) => other.savedAt - one.savedAt);
}

/**
 * Return one saved instance without reading the others.
 * @param {string} entry
 * @returns {Saved | null}
 */
export function savedInstance(entry) {
  const saved = parseItem(readItem(SAVED_PREFIX + entry));
  return isSaved(saved) ? saved : null;
}

/** @param {Saved} saved */
function writeInstance(saved) {
  return writeItem(SAVED_PREFIX + saved.entry, JSON.stringify(saved));
}

/**
 * Save an instance in its entry, replacing what the entry holds.
 * @param {Saved} saved
 * @returns {string} What went wrong, if anything.
 */
export function store(saved) {
  const error = writeInstance(saved);
  if (!error) dispatchEvent(new Event(SAVED_CHANGED));
  return INSTANCE_ERRORS[error];
}

/**
 * Save those instances that are not saved yet, and replace none. However many there are, storage
 * is read once and the change is announced once.
 * @param {Saved[]} instances
 * @returns {Additions}
 */
export function addInstances(instances) {
  const contentOf = (/** @type {Saved} */ saved) => JSON.stringify([saved.name, saved.text]);
  const existing = savedInstances() ?? [];
  const contents = new Set(existing.map(contentOf));
  const entries = new Set(existing.map((saved) => saved.entry));

  /** @type {(saved: Saved) => StorageError | "present"} */
  const add = (saved) => {
    const content = contentOf(saved);
    if (contents.has(content)) return "present";
    let entry = saved.entry;
    for (let suffix = entries.size; entries.has(entry); suffix++)
      entry = `${saved.entry}+${suffix}`;
    const error = writeInstance({ ...saved, entry });
    if (!error) {
      contents.add(content);
      entries.add(entry);
    }
    return error;
  };

  const additions = countAdditions(instances.map(add));
  if (additions.added) dispatchEvent(new Event(SAVED_CHANGED));
  return additions;
}

/**
 * Save an instance beside the others, unless it is saved already.
 * @param {Saved} saved
 * @returns {string} What went wrong, if anything.
 */
export function addInstance(saved) {
  return INSTANCE_ERRORS[addInstances([saved]).error];
}

/** @param {Saved} saved */
export function discard(saved) {
  removeItem(SAVED_PREFIX + saved.entry);
  dispatchEvent(new Event(SAVED_CHANGED));
}

/** Saves the current instance as it changes. */
export class Keeper {
  constructor() {
    /** @type {Map<string, {entry: string, fingerprint: string}>} What we last saw or wrote for each entry of the page's. */
    this.known = new Map();
    this.settled = "";
  }

  /**
   * @param {Own} own
   * @returns {string} What went wrong, if anything.
   */
  keep(own) {
    if (this.settled === own.fingerprint) return "";
    if (!own.text) return "This instance is too large for My instances. Download it to keep it.";
    const all = savedInstances();
    if (!all) return `${BLOCKED} Download this instance, or keep its address.`;
    let entry = all.find((saved) => saved.fingerprint === own.fingerprint)?.entry;
    if (!entry) {
      entry = this.entryToOverwrite(own, all) ?? `${own.entry}-${Date.now().toString(36)}`;
      const fault = store({ ...own, entry, savedAt: Date.now() });
      if (fault) return fault;
    }
    this.known.set(own.entry, { entry, fingerprint: own.fingerprint });
    this.settled = own.fingerprint;
    return "";
  }

  /**
   * None if another tab has changed it since, or if most of its jobs are gone: both versions are kept then.
   * @param {Own} own
   * @param {Saved[]} all
   */
  entryToOverwrite(own, all) {
    const known = this.known.get(own.entry);
    const earlier = all.find((saved) =>
      known
        ? saved.entry === known.entry && saved.fingerprint === known.fingerprint
        : saved.entry === own.entry,
    );
    return earlier && 2 * Number(own.jobs) >= Number(earlier.jobs) ? earlier.entry : undefined;
  }
}
