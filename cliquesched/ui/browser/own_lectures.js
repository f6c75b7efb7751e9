// The user's own lectures in the browser's storage, each as Markdown under a key of its own.

import { countAdditions, readItems, removeItem, writeItem } from "./storage.js";

const LECTURE_PREFIX = "cliquesched:lecture:";
const OWN = "own-";
const LATEST_LECTURE = "cliquesched:latest-lecture";
export const NEW_LECTURE = "# My lecture\n";

/** @returns {Record<string, string> | null} By name, the oldest first; null if storage is blocked. */
export function ownLectures() {
  const items = readItems(LECTURE_PREFIX);
  return items && Object.fromEntries(items);
}

export const newLectureName = () =>
  `${OWN}${Date.now().toString(36)}${Math.random().toString(36).slice(2, 5)}`;

/**
 * @param {string} name
 * @param {string} markdown
 * @param {boolean} isLatest Whether it becomes the lecture that views are added to.
 * @returns {string} What went wrong, if anything.
 */
export function storeLecture(name, markdown, isLatest = true) {
  let error = writeItem(LECTURE_PREFIX + name, markdown);
  if (!error && isLatest) error = writeItem(LATEST_LECTURE, name);
  return error && `This browser's storage is ${error}, so the lecture is not kept.`;
}

/**
 * Return a name under which a lecture replaces no other. A second version gets a "+" to its name.
 * @param {string} wanted
 * @param {string} markdown
 * @param {Record<string, string>} existing
 */
function freeLectureName(wanted, markdown, existing) {
  let name = wanted.startsWith(OWN) ? wanted : OWN + wanted;
  while (name in existing && existing[name] !== markdown) name += "+";
  return name;
}

/**
 * Save a lecture beside the others, unless it is saved already.
 * @param {string} wanted
 * @param {string} markdown
 */
export function addLecture(wanted, markdown) {
  const name = freeLectureName(wanted, markdown, ownLectures() ?? {});
  return { name, error: storeLecture(name, markdown, false) };
}

/**
 * Save those lectures that are not saved yet, and replace none. Storage is read once.
 * @param {Record<string, string>} lectures Markdown by name.
 */
export function addLectures(lectures) {
  const existing = ownLectures() ?? {};
  const outcomes = Object.entries(lectures).map(([wanted, markdown]) => {
    const name = freeLectureName(wanted, markdown, existing);
    if (name in existing) return "present";
    const error = writeItem(LECTURE_PREFIX + name, markdown);
    if (!error) existing[name] = markdown;
    return error;
  });
  return countAdditions(outcomes);
}

/** @param {string} markdown */
export const titleOf = (markdown) =>
  /^(?:[#%] +|title: *["']?)(.*?)["']?$/m.exec(markdown.slice(0, 600))?.[1];

/** @param {string} name */
export function discardLecture(name) {
  removeItem(LECTURE_PREFIX + name);
}

/**
 * Uploaded images stand at the end, each as a link that is defined by the file's name.
 * @param {string} markdown
 */
export function withoutImages(markdown) {
  const lines = markdown.split(/\r\n?|\n/),
    isImage = (/** @type {string} */ line) => /^\[[^\]]+\]: data:image\//.test(line);
  let end = lines.length;
  while (end && (!lines[end - 1] || isImage(lines[end - 1]))) end--;
  const images = lines.slice(end).filter(isImage);
  return {
    text: (images.length ? lines.slice(0, lines.indexOf(images[0], end)) : lines)
      .join("\n")
      .replace(images.length ? /\n$/ : "", ""),
    images,
  };
}

/** @type {(text: string, images: string[]) => string} */
export const withImages = (text, images) =>
  images.length ? [text, "", ...images, ""].join("\n") : text;

/**
 * The address as it stands becomes a slide at the end of the lecture that was last changed.
 * @param {string} title
 * @returns {string} What happened.
 */
export function addViewToLecture(title) {
  const all = ownLectures(),
    latest = all ? (localStorage.getItem(LATEST_LECTURE) ?? "") : "";
  const name = all && latest in all ? latest : (Object.keys(all ?? {}).at(-1) ?? newLectureName());
  const { text, images } = withoutImages(all?.[name] ?? NEW_LECTURE),
    page = location.pathname.split("/").at(-1);
  const query = location.search.replace(/[()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  const longer = `${text.trimEnd()}\n\n## ${title}\n\n[${title}](/${page || "start"}${query})\n`;
  return (
    storeLecture(name, withImages(longer, images)) ||
    `Added as the last slide of “${titleOf(text) ?? "your lecture"}”. Write its text under Lectures.`
  );
}
