// This module words what the Homework page says about the assignment that it shows.

/** @import { StorageError } from "../browser/storage.js" */
/** @import { Kept, Plan, Shown } from "./kept_assignments.js" */
/**
 * @typedef {object} Situation
 * @property {Shown} shown
 * @property {Kept[]} kept
 * @property {Plan | null} displaced The assignment that was expected in place of `shown`.
 * @property {StorageError} error Why `shown` could not be kept.
 * @property {boolean} isDownloaded
 */

// The ZIP's name ends in as many characters of the fingerprint.
const SHORT_NAME_LENGTH = 6;

/** @param {Plan} plan */
export function labelOf(plan) {
  return `“${plan.title}” (${plan.name.slice(0, SHORT_NAME_LENGTH)})`;
}

/**
 * Return the sentences that warn of a key that could be lost or mistaken for another.
 * @param {Situation} situation
 */
export function listWarnings({ shown, kept, displaced, error, isDownloaded }) {
  const warnings = [];
  if (error && isDownloaded) {
    warnings.push(
      `This browser's storage is ${error}, so your download has the only copy of the key.`,
    );
  } else if (error) {
    warnings.push(
      `This browser's storage is ${error}, so it cannot keep this assignment. ` +
        "Download it before you leave or reload the page.",
    );
  }
  if (displaced) {
    let cause = "this version of cliquesched generates other tasks";
    if (displaced.instance !== shown.instance) cause = "the current instance is another one";
    if (!haveSameSettings(displaced, shown)) cause = "the address has other settings";
    warnings.push(`These are not the tasks of ${labelOf(displaced)}, because ${cause}.`);
    if (kept.some((plan) => plan.name === displaced.name)) {
      warnings.push("It is in the list below.");
    }
  }
  const downloads = kept.filter((plan) => plan.downloadedAt && plan.seed === shown.seed);
  const sameTasks = downloads.find((plan) => plan.name === shown.name);
  if (sameTasks && !haveSameSettings(sameTasks, shown)) {
    warnings.push(
      "You have changed the title, the points or the partial credit since the download. " +
        "The tasks are the same. Download again to get a page and a key with these changes.",
    );
  } else if (!sameTasks && downloads.length) {
    warnings.push(
      `The tasks have changed since you downloaded ${labelOf(downloads[0])}. ` +
        "If you handed that one out, only its own key can mark it; it is in the list below. " +
        "Some tasks may be in both, so press “Other tasks” for a new homework.",
    );
  }
  return warnings;
}

/**
 * @param {Plan} first
 * @param {Plan} second
 */
export function haveSameSettings(first, second) {
  return JSON.stringify(first.settings) === JSON.stringify(second.settings);
}

/**
 * Return the sentence that is shown when there is nothing to warn of.
 * @param {Situation} situation
 */
export function describeStatus({ shown, isDownloaded }) {
  const label = labelOf(shown);
  if (isDownloaded) return `${label} is downloaded. For a new homework, press “Other tasks”.`;
  return `${label} is not downloaded yet. This browser keeps it, even if you reload or leave.`;
}
