// "My instances" in the browser's storage. Each has a key of its own, so that two tabs cannot overwrite each other's.

/** @typedef {{entry: string, fingerprint: string, name: string, size: string, jobs: string, text: string}} Own */
/** @typedef {Own & {savedAt: number}} Saved */

const SAVED_PREFIX = "cliquesched:instance:";
export const SAVED_CHANGED = "cliquesched:saved";
export const BLOCKED = "This browser blocks storage, so My instances keeps nothing.";

/** @param {Record<string, unknown> | null} saved */
export const isSaved = (saved) => ["entry", "name", "size", "text"].every((part) => typeof saved?.[part] === "string");

/** @param {string} text */
function parsedEntry(text) {
  try {
    const saved = JSON.parse(text);
    return isSaved(saved) ? [saved] : [];
  } catch {
    return [];
  }
}

/** @returns {Saved[] | null} The newest first; null if storage is blocked. */
export function savedInstances() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(SAVED_PREFIX));
    return keys.flatMap((key) => parsedEntry(localStorage.getItem(key) ?? "")).sort((one, other) => other.savedAt - one.savedAt);
  } catch {
    return null;
  }
}

/**
 * @param {Saved} saved
 * @returns {string} What went wrong, if anything.
 */
export function store(saved) {
  try {
    localStorage.setItem(SAVED_PREFIX + saved.entry, JSON.stringify(saved));
  } catch (fault) {
    const isFull = fault instanceof DOMException && fault.name === "QuotaExceededError";
    return isFull ? "This browser's storage is full, so this instance is not kept. Delete some of My instances, or download it." : BLOCKED;
  }
  dispatchEvent(new Event(SAVED_CHANGED));
  return "";
}

/**
 * Beside whatever is saved now, unless it is there already.
 * @param {Saved} saved
 * @returns {string} What went wrong, if anything.
 */
export function addInstance(saved) {
  const all = savedInstances() ?? [];
  if (all.some(({ name, text }) => name === saved.name && text === saved.text)) return "";
  let { entry } = saved;
  while (all.some((one) => one.entry === entry)) entry += "+";
  return store({ ...saved, entry });
}

/** @param {Saved} saved */
export function discard(saved) {
  localStorage.removeItem(SAVED_PREFIX + saved.entry);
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
    const earlier = all.find((saved) => (known ? saved.entry === known.entry && saved.fingerprint === known.fingerprint : saved.entry === own.entry));
    return earlier && 2 * Number(own.jobs) >= Number(earlier.jobs) ? earlier.entry : undefined;
  }
}
