// This module keeps the user's own lectures in the browser's storage. Each is Markdown under a key
// of its own, so that two tabs cannot overwrite each other's.

import { appendSlide, findLectureTitle, splitImages } from "./lecture_markdown.js";
import { countAdditions, readItem, readItems, removeItem, writeItem } from "./storage.js";

const LECTURE_PREFIX = "cliquesched:lecture:";
// The names of own lectures start with this, here and in ui/lectures/lecture_views.py.
const OWN_PREFIX = "own-";
// This key holds the name of the lecture that was changed last.
const LATEST_LECTURE_KEY = "cliquesched:latest-lecture";
export const EMPTY_LECTURE = "# My lecture\n";

/**
 * Return the Markdown of all own lectures by name, the oldest first, or null if storage is blocked.
 * @returns {Record<string, string> | null}
 */
export function ownLectures() {
  const items = readItems(LECTURE_PREFIX);
  return items && Object.fromEntries(items);
}

/** Return an unused name. It begins with the time, so that names sort by age. */
export function newLectureName() {
  const time = Date.now().toString(36);
  const randomSuffix = Math.random().toString(36).slice(2, 5);
  return `${OWN_PREFIX}${time}${randomSuffix}`;
}

/**
 * Save a lecture, replacing any of the same name.
 * @param {string} name
 * @param {string} markdown
 * @param {boolean} isLatest Whether it becomes the lecture to which views are added.
 * @returns {string} What went wrong, or the empty string.
 */
export function storeLecture(name, markdown, isLatest = true) {
  let error = writeItem(LECTURE_PREFIX + name, markdown);
  if (!error && isLatest) error = writeItem(LATEST_LECTURE_KEY, name);
  return error ? `This browser's storage is ${error}, so the lecture is not kept.` : "";
}

/**
 * Return a name under which a lecture replaces no other. A second version gets a "+" to its name.
 * @param {string} wanted
 * @param {string} markdown
 * @param {Record<string, string>} existing
 */
function freeLectureName(wanted, markdown, existing) {
  let name = wanted.startsWith(OWN_PREFIX) ? wanted : OWN_PREFIX + wanted;
  while (name in existing && existing[name] !== markdown) name += "+";
  return name;
}

/**
 * Save a lecture beside the others, unless it is saved already. Return its name and any error.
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

/** @param {string} name */
export function discardLecture(name) {
  removeItem(LECTURE_PREFIX + name);
}

/**
 * Return the name of the lecture that was changed last, or else the newest, or else a new name.
 * @param {Record<string, string>} lectures
 */
function latestLectureName(lectures) {
  const name = readItem(LATEST_LECTURE_KEY) ?? "";
  if (name in lectures) return name;
  return Object.keys(lectures).at(-1) ?? newLectureName();
}

/** Return the page's address, without its host, as the target of a Markdown link. */
function linkToCurrentView() {
  const page = location.pathname.split("/").at(-1) || "start";
  // A parenthesis could end the link.
  const query = location.search.replaceAll("(", "%28").replaceAll(")", "%29");
  return `/${page}${query}`;
}

/**
 * Add a slide with the current view to the end of the lecture that was changed last.
 * @param {string} title The slide's heading.
 * @returns {string} A message that tells the user what happened.
 */
export function addViewToLecture(title) {
  const lectures = ownLectures() ?? {};
  const name = latestLectureName(lectures);
  const markdown = lectures[name] ?? EMPTY_LECTURE;
  const slide = `## ${title}\n\n[${title}](${linkToCurrentView()})\n`;
  const error = storeLecture(name, appendSlide(markdown, slide));
  if (error) return error;
  const lectureTitle = findLectureTitle(splitImages(markdown).text) ?? "your lecture";
  return `Added as the last slide of “${lectureTitle}”. Write its text under Lectures.`;
}
