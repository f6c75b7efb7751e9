// The user's own lectures in the browser's storage, each as Markdown under a key of its own.

const LECTURE_PREFIX = "cliquesched:lecture:";
const OWN = "own-";
const LATEST_LECTURE = "cliquesched:latest-lecture";
export const NEW_LECTURE = "# My lecture\n";

/** @returns {Record<string, string> | null} By name, the oldest first; null if storage is blocked. */
export function ownLectures() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(LECTURE_PREFIX)).sort();
    return Object.fromEntries(keys.map((key) => [key.slice(LECTURE_PREFIX.length), localStorage.getItem(key) ?? ""]));
  } catch {
    return null;
  }
}

export const newLectureName = () => `${OWN}${Date.now().toString(36)}${Math.random().toString(36).slice(2, 5)}`;

/**
 * @param {string} name
 * @param {string} markdown
 * @param {boolean} isLatest Whether it becomes the lecture that views are added to.
 * @returns {string} What went wrong, if anything.
 */
export function storeLecture(name, markdown, isLatest = true) {
  try {
    localStorage.setItem(LECTURE_PREFIX + name, markdown);
    if (isLatest) localStorage.setItem(LATEST_LECTURE, name);
    return "";
  } catch (fault) {
    const isFull = fault instanceof DOMException && fault.name === "QuotaExceededError";
    return `This browser's storage is ${isFull ? "full" : "blocked"}, so the lecture is not kept.`;
  }
}

/**
 * Beside whatever is saved now, unless it is there already. A second version of a lecture gets a "+" to its name.
 * @param {string} wanted
 * @param {string} markdown
 */
export function addLecture(wanted, markdown) {
  const all = ownLectures() ?? {};
  let name = wanted.startsWith(OWN) ? wanted : OWN + wanted;
  while (name in all && all[name] !== markdown) name += "+";
  return { name, fault: storeLecture(name, markdown, false) };
}

/** @param {string} markdown */
export const titleOf = (markdown) => /^(?:# +|title: *["']?)(.*?)["']?$/m.exec(markdown.slice(0, 600))?.[1];

/** @param {string} name */
export function discardLecture(name) {
  if (ownLectures()) localStorage.removeItem(LECTURE_PREFIX + name);
}

/**
 * Uploaded images stand at the end, each as a link that is defined by the file's name.
 * @param {string} markdown
 */
export function withoutImages(markdown) {
  const lines = markdown.split(/\r\n?|\n/), isImage = (/** @type {string} */ line) => /^\[[^\]]+\]: data:image\//.test(line);
  let end = lines.length;
  while (end && (!lines[end - 1] || isImage(lines[end - 1]))) end--;
  const images = lines.slice(end).filter(isImage);
  return { text: (images.length ? lines.slice(0, lines.indexOf(images[0], end)) : lines).join("\n").replace(images.length ? /\n$/ : "", ""), images };
}

/** @type {(text: string, images: string[]) => string} */
export const withImages = (text, images) => (images.length ? [text, "", ...images, ""].join("\n") : text);

/**
 * The address as it stands becomes a slide at the end of the lecture that was last changed.
 * @param {string} title
 * @returns {string} What happened.
 */
export function addViewToLecture(title) {
  const all = ownLectures(), latest = all ? (localStorage.getItem(LATEST_LECTURE) ?? "") : "";
  const name = all && latest in all ? latest : (Object.keys(all ?? {}).at(-1) ?? newLectureName());
  const { text, images } = withoutImages(all?.[name] ?? NEW_LECTURE), page = location.pathname.split("/").at(-1);
  const query = location.search.replace(/[()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  const longer = `${text.trimEnd()}\n\n## ${title}\n\n[${title}](/${page || "start"}${query})\n`;
  return storeLecture(name, withImages(longer, images)) || `Added as the last slide of “${titleOf(text) ?? "your lecture"}”. Write its text under Lectures.`;
}
