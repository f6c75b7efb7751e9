// One file with all of the user's instances and lectures. Restoring it adds what is missing, and replaces nothing.

import { addButton, htmlElement } from "../../drawing/common/elements.js";
import { download } from "../../drawing/player/saving.js";
import { addLecture, ownLectures } from "./own_lectures.js";
import { addInstance, isSaved, savedInstances } from "./saved_instances.js";

/** @import { Saved } from "./saved_instances.js" */

const [BACKUP_MARK, BACKUP_VERSION, MOST_BACKUP_BYTES] = ["cliquesched backup", 1, 50_000_000];
/** @type {Record<string, string>} */
const OTHER_HOST = { localhost: "127.0.0.1", "127.0.0.1": "localhost" };

/** @type {(count: number, noun: string) => string} */
const countOf = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Record<string, string>} unkept Lectures that storage has refused. */
function backUp(unkept) {
  const backup = { file: BACKUP_MARK, version: BACKUP_VERSION, instances: savedInstances() ?? [], lectures: { ...ownLectures(), ...unkept } };
  download(new Blob([JSON.stringify(backup, null, 1)], { type: "application/json" }), `cliquesched-backup-${new Date().toISOString().slice(0, 10)}.json`);
}

/**
 * @param {File} file
 * @returns {Promise<{instances: Saved[], lectures: Record<string, string>} | string>} Or why it cannot be used.
 */
async function readBackup(file) {
  if (file.size > MOST_BACKUP_BYTES) return "is too large for a backup";
  let backup;
  try {
    backup = await new Response(file).json();
  } catch {
    return "is not a backup, or is cut short: it is not valid JSON";
  }
  if (backup?.file !== BACKUP_MARK) return "is not a backup. An instance or a lecture goes in through Upload";
  if (backup.version !== BACKUP_VERSION) return `has version ${backup.version}, and this app reads ${BACKUP_VERSION}`;
  const { instances, lectures } = backup, hasLectures = typeof lectures === "object" && lectures !== null;
  if (!Array.isArray(instances) || !instances.every(isSaved)) return "has a damaged instance";
  return hasLectures && Object.values(lectures).every((text) => typeof text === "string") ? backup : "has a damaged lecture";
}

/**
 * @param {File} file
 * @returns {Promise<string>} What happened.
 */
async function restoreBackup(file) {
  const backup = await readBackup(file);
  if (typeof backup === "string") return `Nothing was restored: ${file.name} ${backup}.`;
  const counts = () => [savedInstances()?.length ?? 0, Object.keys(ownLectures() ?? {}).length], before = counts();
  const faults = [...backup.instances.map(addInstance), ...Object.entries(backup.lectures).map(([name, markdown]) => addLecture(name, markdown).fault)];
  const [instances, lectures] = counts().map((count, at) => count - before[at]), refused = faults.filter(Boolean).length;
  const known = faults.length - refused - instances - lectures;
  return [
    `Restored ${countOf(instances, "instance")} and ${countOf(lectures, "lecture")}.`,
    known ? `${known} ${known === 1 ? "was" : "were"} here already.` : "",
    refused ? `This browser's storage is full or blocked, and refused ${refused}: keep the file.` : "",
  ].filter(Boolean).join(" ");
}

/**
 * @param {HTMLElement} row
 * @param {(outcome: string) => void} onRestored
 * @param {Record<string, string>} unkept
 */
export function addBackupButtons(row, onRestored, unkept = {}) {
  addButton(row, "Back up everything", () => backUp(unkept), "One file with all your instances and lectures");
  addButton(row, "Restore", () => {
    const input = htmlElement("input", null, { type: "file", accept: ".json" });
    input.onchange = async () => input.files?.[0] && onRestored(await restoreBackup(input.files[0]));
    input.click();
  }, "Add what a backup holds. Nothing here is replaced.");
}

/** @param {HTMLElement} parent Of an empty list: this computer has two names, and a browser keeps their storage apart. */
export function pointToOtherAddress(parent) {
  if (!Object.hasOwn(OTHER_HOST, location.hostname)) return;
  const other = Object.assign(new URL(location.href), { hostname: OTHER_HOST[location.hostname] });
  const line = htmlElement("p", parent, { className: "help other-address", textContent: "Missing something that you saved? It may be under " });
  htmlElement("a", line, { href: other.href, target: "_blank", textContent: other.host });
  line.append(", which has storage of its own. Back it up there, and restore it here.");
}
