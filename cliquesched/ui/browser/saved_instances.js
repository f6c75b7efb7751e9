// This module keeps "My instances" in the browser's storage. Each instance has a key of its own, so
// that two tabs cannot overwrite each other's.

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
 * @typedef {object} OwnInstance The current instance, as the server describes it.
 * @property {string} entry The identifier of its place in the list, which stays through edits.
 * @property {string} fingerprint
 * @property {string} name
 * @property {string} size Its size in words.
 * @property {string} jobs The number of its jobs.
 * @property {string} text The instance as JSON, or the empty string if it is too large to save.
 */
/** @typedef {OwnInstance & {savedAt: number}} Saved */

const SAVED_PREFIX = "cliquesched:instance:";
// The window gets this event when this tab changes the list. Other tabs get a "storage" event.
export const SAVED_CHANGED_EVENT = "cliquesched:saved";
export const BLOCKED_MESSAGE = "This browser blocks storage, so My instances keeps nothing.";
const INSTANCE_ERRORS = {
  "": "",
  blocked: BLOCKED_MESSAGE,
  full:
    "This browser's storage is full, so this instance is not kept. " +
    "Delete some of My instances, or download it.",
};

/**
 * Return whether a value from storage or from a backup has the parts of a saved instance.
 * @param {Record<string, unknown> | null} saved
 */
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
  return instances.sort((first, second) => second.savedAt - first.savedAt);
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
export function storeInstance(saved) {
  const error = writeInstance(saved);
  if (!error) dispatchEvent(new Event(SAVED_CHANGED_EVENT));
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
    for (let suffix = entries.size; entries.has(entry); suffix++) {
      entry = `${saved.entry}+${suffix}`;
    }
    const error = writeInstance({ ...saved, entry });
    if (!error) {
      contents.add(content);
      entries.add(entry);
    }
    return error;
  };

  const additions = countAdditions(instances.map(add));
  if (additions.added) dispatchEvent(new Event(SAVED_CHANGED_EVENT));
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
export function discardInstance(saved) {
  removeItem(SAVED_PREFIX + saved.entry);
  dispatchEvent(new Event(SAVED_CHANGED_EVENT));
}

/**
 * Saves the current instance whenever it changes.
 *
 * An edit usually overwrites the instance's entry. Where that could lose work, the edited instance
 * gets a new entry instead. The server does not learn of this, so we translate its identifiers.
 */
export class InstanceAutosaver {
  constructor() {
    /**
     * For each of the server's identifiers, this has the entry in which we last saw or wrote it.
     * @type {Map<string, {entry: string, fingerprint: string}>}
     */
    this.lastSeen = new Map();
    this.savedFingerprint = "";
  }

  /**
   * Make sure that storage holds this instance.
   * @param {OwnInstance} instance
   * @returns {string} What went wrong, if anything.
   */
  save(instance) {
    const { fingerprint } = instance;
    if (this.savedFingerprint === fingerprint) return "";
    if (!instance.text) {
      return "This instance is too large for My instances. Download it to keep it.";
    }
    const allSaved = savedInstances();
    if (!allSaved) return `${BLOCKED_MESSAGE} Download this instance, or keep its address.`;

    let entry = allSaved.find((saved) => saved.fingerprint === fingerprint)?.entry;
    if (!entry) {
      const newEntry = `${instance.entry}-${Date.now().toString(36)}`;
      entry = this.findEntryToOverwrite(instance, allSaved) ?? newEntry;
      const error = storeInstance({ ...instance, entry, savedAt: Date.now() });
      if (error) return error;
    }
    this.lastSeen.set(instance.entry, { entry, fingerprint });
    this.savedFingerprint = fingerprint;
    return "";
  }

  /**
   * Return the entry that holds the previous version of this instance. Return undefined if there is
   * none, if another tab has changed it since, or if more than half of its jobs are gone.
   * @param {OwnInstance} instance
   * @param {Saved[]} allSaved
   */
  findEntryToOverwrite(instance, allSaved) {
    const lastSeen = this.lastSeen.get(instance.entry);
    const previous = allSaved.find((saved) => {
      if (!lastSeen) return saved.entry === instance.entry;
      return saved.entry === lastSeen.entry && saved.fingerprint === lastSeen.fingerprint;
    });
    if (!previous) return undefined;
    const keepsHalfOfJobs = 2 * Number(instance.jobs) >= Number(previous.jobs);
    return keepsHalfOfJobs ? previous.entry : undefined;
  }
}
