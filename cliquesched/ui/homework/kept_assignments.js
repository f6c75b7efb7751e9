// This module keeps the teacher's assignments in the browser's storage. Each has a storage key of
// its own, so that two tabs cannot overwrite each other's. Each tab also remembers which it shows.

import { recall, remember } from "../../drawing/common/tab_memory.js";
import { parseItem, readItem, readItems, removeItem, writeItem } from "../browser/storage.js";

/**
 * @typedef {object} Plan All that the server needs to generate an assignment again.
 * @property {string} name The fingerprint of the tasks.
 * @property {string} title
 * @property {string} seed
 * @property {Record<string, string>} settings The page's options, as the address writes them.
 * @property {string} instance The teacher's own instance as JSON, or the empty string.
 */
/** @typedef {Plan & {key: string}} Shown The assignment on the page, with the text of key.json. */
/**
 * A draft is an assignment that was never downloaded. It has neither `downloadedAt` nor `key`.
 * @typedef {Plan & {shownAt: number, downloadedAt?: number, key?: string}} Kept
 */
/**
 * `session` is the server's session that showed the plan. `isNew` says that none did before it.
 * @typedef {Plan & {session?: string, isNew?: boolean}} TabPlan
 */

const ASSIGNMENT_PREFIX = "cliquesched:assignment:";
// No student can have a draft, so old ones may go. Ten let a teacher compare sets of tasks.
const MAX_DRAFTS = 10;

/** @param {Record<string, unknown> | null} value */
function isPlan(value) {
  const textParts = ["name", "title", "seed", "instance"];
  const hasTexts = textParts.every((part) => typeof value?.[part] === "string");
  return hasTexts && value?.settings instanceof Object;
}

/**
 * Return the plan alone, without the key, which may be large.
 * @param {Plan} assignment
 * @returns {Plan}
 */
export function planOf({ name, title, seed, settings, instance }) {
  return { name, title, seed, settings, instance };
}

/**
 * Return all kept assignments, the one that was shown last first.
 * @returns {Kept[]}
 */
export function keptAssignments() {
  const texts = readItems(ASSIGNMENT_PREFIX)?.values() ?? [];
  const assignments = [...texts].map(parseItem).filter(isPlan);
  return assignments.sort((first, second) => second.shownAt - first.shownAt);
}

/**
 * @param {string} name
 * @returns {Kept | null}
 */
export function keptAssignment(name) {
  const kept = parseItem(readItem(ASSIGNMENT_PREFIX + name));
  return isPlan(kept) ? kept : null;
}

/** @param {Kept} kept */
function writeAssignment(kept) {
  return writeItem(ASSIGNMENT_PREFIX + kept.name, JSON.stringify(kept));
}

/**
 * Keep an assignment that the page shows. A downloaded one stays as it was downloaded.
 * @param {Plan} plan
 */
export function keepShown(plan) {
  const earlier = keptAssignment(plan.name);
  const kept = earlier?.downloadedAt ? earlier : planOf(plan);
  const error = writeAssignment({ ...kept, shownAt: Date.now() });
  const drafts = keptAssignments().filter((assignment) => !assignment.downloadedAt);
  for (const draft of drafts.slice(MAX_DRAFTS)) discardDraft(draft.name);
  return error;
}

/**
 * Keep a downloaded assignment with its key. If the key does not fit, keep at least the plan.
 * @param {Shown} shown
 */
export function keepDownloaded(shown) {
  const times = { shownAt: Date.now(), downloadedAt: Date.now() };
  const error = writeAssignment({ ...shown, ...times });
  if (error && !keptAssignment(shown.name)?.key) writeAssignment({ ...planOf(shown), ...times });
  return error;
}

/**
 * Remove an assignment, unless it has been downloaded.
 * @param {string} name
 */
export function discardDraft(name) {
  if (!keptAssignment(name)?.downloadedAt) removeItem(ASSIGNMENT_PREFIX + name);
}

/**
 * Remove an assignment, and also the drafts that would give its seed away.
 * @param {Plan} plan
 */
export function discardAssignment({ name, seed }) {
  removeItem(ASSIGNMENT_PREFIX + name);
  for (const kept of keptAssignments()) {
    if (kept.seed === seed) discardDraft(kept.name);
  }
  if (tabPlan()?.seed === seed) setTabPlan(null);
}

/** @returns {TabPlan | null} */
export function tabPlan() {
  const plan = parseItem(recall("homework").plan);
  return isPlan(plan) ? plan : null;
}

/** @param {TabPlan | null} plan */
export function setTabPlan(plan) {
  remember("homework", "plan", JSON.stringify(plan));
}

/**
 * Return the plan that a new session of this tab goes on with. A new tab takes up the assignment
 * that was shown last, unless it was downloaded: next week's homework must not repeat its tasks.
 * @returns {Plan | null}
 */
export function planToResume() {
  const [latest] = keptAssignments();
  const plan = tabPlan() ?? (latest?.downloadedAt ? null : latest);
  return plan ? planOf(plan) : null;
}
