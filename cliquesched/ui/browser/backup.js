// One file with all of the user's instances and lectures. Restoring it adds what is missing, and replaces nothing.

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
/** @type {Record<string, string>} */
const OTHER_HOST = { localhost: "127.0.0.1", "127.0.0.1": "localhost" };

/** @type {(count: number, noun: string) => string} */
const countOf = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Record<string, string>} unkept Lectures that storage has refused. */
function backUp(unkept) {
  const backup = {
    file: BACKUP_MARK,
    version: BACKUP_VERSION,
    instances: savedInstances() ?? [],
    lectures: { ...ownLectures(), ...unkept },
  };
  download(
    new Blob([JSON.stringify(backup, null, 1)], { type: "application/json" }),
    `cliquesched-backup-${new Date().toISOString().slice(0, 10)}.json`,
  );
}

/**
 * @param {File} file
 * @returns {Promise<{instances: Saved[], lectures: Record<string, string>} | string>} Or why it cannot be used.
 */
async function readBackup(file) {
  if (file.size > MAX_BACKUP_BYTES) return "is too large for a backup";
  let backup;
  try {
    backup = await new Response(file).json();
  } catch {
    return "is not a backup, or is cut short: it is not valid JSON";
  }
  if (backup?.file !== BACKUP_MARK)
    return "is not a backup. An instance or a lecture goes in through Upload";
  if (backup.version !== BACKUP_VERSION)
    return `has version ${backup.version}, and this app reads ${BACKUP_VERSION}`;
  const { instances, lectures } = backup,
    hasLectures = typeof lectures === "object" && lectures !== null;
  if (!Array.isArray(instances) || !instances.every(isSaved)) return "has a damaged instance";
  return hasLectures && Object.values(lectures).every((text) => typeof text === "string")
    ? backup
    : "has a damaged lecture";
}

/**
 * @param {File} file
 * @returns {Promise<string>} What happened.
 */
async function restoreBackup(file) {
  const backup = await readBackup(file);
  if (typeof backup === "string") return `Nothing was restored: ${file.name} ${backup}.`;
  // If room is short, lectures get it first, since they are harder to make again.
  const lectures = addLectures(backup.lectures);
  const instances = addInstances(backup.instances);
  /** @type {(part: "added" | "refused") => string} */
  const describe = (part) =>
    `${countOf(instances[part], "instance")} and ${countOf(lectures[part], "lecture")}`;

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
 * @param {HTMLElement} row
 * @param {(outcome: string) => void} onRestored
 * @param {Record<string, string>} unkept
 */
export function addBackupButtons(row, onRestored, unkept = {}) {
  addButton(
    row,
    "Back up everything",
    () => backUp(unkept),
    "One file with all your instances and lectures",
  );
  addButton(
    row,
    "Restore",
    () => {
      const input = htmlElement("input", null, { type: "file", accept: ".json" });
      input.onchange = async () =>
        input.files?.[0] && onRestored(await restoreBackup(input.files[0]));
      input.click();
    },
    "Add what a backup holds. Nothing here is replaced.",
  );
}

/** @param {HTMLElement} parent Of an empty list: this computer has two names, and a browser keeps their storage apart. */
export function pointToOtherAddress(parent) {
  if (!Object.hasOwn(OTHER_HOST, location.hostname)) return;
  const other = Object.assign(new URL(location.href), { hostname: OTHER_HOST[location.hostname] });
  const line = htmlElement("p", parent, {
    className: "help other-address",
    textContent: "Missing something that you saved? It may be under ",
  });
  htmlElement("a", line, { href: other.href, target: "_blank", textContent: other.host });
  line.append(", which has storage of its own. Back it up there, and restore it here.");
}
