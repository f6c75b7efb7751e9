// This module backs up all of the user's instances and lectures in one file, and restores them.
// Restoring adds what is missing, and replaces nothing.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { addLectures, ownLectures } from "./own_lectures.js";
import { addInstances, isSaved, savedInstances } from "./saved_instances.js";

/** @import { Saved } from "./saved_instances.js" */

const BACKUP_MARK = "cliquesched backup";
const BACKUP_VERSION = 1;
// This is about ten times what a browser stores for a site.
const MAX_BACKUP_BYTES = 50_000_000;
const STORAGE_ADVICE = {
  full: "Keep the file. To get the rest, delete instances or lectures and restore it again.",
  blocked: "Keep the file. Allow this site to store data, and restore it again.",
};
/** @type {Record<string, string>} This computer has two names. Each leads to the other here. */
const OTHER_HOST = { localhost: "127.0.0.1", "127.0.0.1": "localhost" };

/**
 * @param {number} count
 * @param {string} noun
 */
function formatCount(count, noun) {
  return count === 1 ? `1 ${noun}` : `${count} ${noun}s`;
}

/** @param {Record<string, string>} unsavedLectures */
function downloadBackup(unsavedLectures) {
  const backup = {
    file: BACKUP_MARK,
    version: BACKUP_VERSION,
    instances: savedInstances() ?? [],
    lectures: { ...ownLectures(), ...unsavedLectures },
  };
  const content = new Blob([JSON.stringify(backup, null, 1)], { type: "application/json" });
  const date = new Date().toISOString().slice(0, "YYYY-MM-DD".length);
  download(content, `cliquesched-backup-${date}.json`);
}

/** @param {unknown} lectures */
function isMarkdownByName(lectures) {
  if (typeof lectures !== "object" || lectures === null) return false;
  return Object.values(lectures).every((text) => typeof text === "string");
}

/**
 * Return the file's contents. If it cannot be used, return the reason, as words that continue a
 * sentence which starts with the file's name.
 * @param {File} file
 * @returns {Promise<{instances: Saved[], lectures: Record<string, string>} | string>}
 */
async function readBackup(file) {
  if (file.size > MAX_BACKUP_BYTES) return "is too large for a backup";
  let backup;
  try {
    backup = await new Response(file).json();
  } catch {
    return "is not a backup, or is cut short: it is not valid JSON";
  }
  if (backup?.file !== BACKUP_MARK) {
    return "is not a backup. An instance or a lecture goes in through Upload";
  }
  if (backup.version !== BACKUP_VERSION) {
    return `has version ${backup.version}, and this app reads ${BACKUP_VERSION}`;
  }
  const { instances, lectures } = backup;
  if (!Array.isArray(instances) || !instances.every(isSaved)) return "has a damaged instance";
  if (!isMarkdownByName(lectures)) return "has a damaged lecture";
  return backup;
}

/**
 * Add the backup's instances and lectures to storage.
 * @param {File} file
 * @returns {Promise<string>} A message that tells the user what happened.
 */
async function restoreBackup(file) {
  const backup = await readBackup(file);
  if (typeof backup === "string") return `Nothing was restored: ${file.name} ${backup}.`;
  // If room is short, lectures get it first, since they are harder to make again.
  const lectures = addLectures(backup.lectures);
  const instances = addInstances(backup.instances);
  /** @type {(part: "added" | "refused") => string} */
  const describe = (part) =>
    `${formatCount(instances[part], "instance")} and ${formatCount(lectures[part], "lecture")}`;

  const sentences = [`Restored ${describe("added")}.`];
  const present = instances.present + lectures.present;
  if (present) sentences.push(`${present} ${present === 1 ? "was" : "were"} here already.`);
  const error = instances.error || lectures.error;
  if (error) {
    sentences.push(
      `This browser's storage is ${error}, so ${describe("refused")} could not be restored.`,
      "Nothing that was here has changed.",
      STORAGE_ADVICE[error],
    );
  }
  return sentences.join(" ");
}

/**
 * Let the user choose a backup, and restore it.
 * @param {(outcome: string) => void} onRestored
 */
function askForBackup(onRestored) {
  const input = htmlElement("input", null, { type: "file", accept: ".json" });
  input.onchange = async () => {
    const file = input.files?.[0];
    if (file) onRestored(await restoreBackup(file));
  };
  input.click();
}

/**
 * Add the buttons "Back up everything" and "Restore".
 * @param {HTMLElement} row
 * @param {(outcome: string) => void} onRestored It gets a message for the user, even on failure.
 * @param {Record<string, string>} unsavedLectures Lectures that storage has refused, by name. The
 *   backup includes those that this object holds at the time of the click.
 */
export function addBackupButtons(row, onRestored, unsavedLectures = {}) {
  addButton(
    row,
    "Back up everything",
    () => downloadBackup(unsavedLectures),
    "One file with all your instances and lectures",
  );
  addButton(
    row,
    "Restore",
    () => askForBackup(onRestored),
    "Add what a backup holds. Nothing here is replaced.",
  );
}

/**
 * Add a hint for a user whose list is empty. A browser has separate storage for localhost and for
 * 127.0.0.1, so their work may be under the other name. On any other host, add nothing.
 * @param {HTMLElement} parent
 */
export function addOtherHostHint(parent) {
  if (!Object.hasOwn(OTHER_HOST, location.hostname)) return;
  const otherAddress = new URL(location.href);
  otherAddress.hostname = OTHER_HOST[location.hostname];
  const hint = htmlElement("p", parent, {
    className: "help other-address",
    textContent: "Missing something that you saved? It may be under ",
  });
  htmlElement("a", hint, {
    href: otherAddress.href,
    target: "_blank",
    textContent: otherAddress.host,
  });
  hint.append(", which has storage of its own. Back it up there, and restore it here.");
}
