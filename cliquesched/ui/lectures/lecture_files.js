// This module handles the files of the lecture editor, which are Markdown texts and images.

import { addButton, htmlElement } from "../../drawing/common/elements.js";

// A photograph larger than this is compressed, since a browser stores only a few megabytes.
const MAX_UNCHANGED_IMAGE_BYTES = 300_000;
// A compressed image is at most as wide as a full HD screen, and at most as tall as that is wide.
const MAX_IMAGE_SIDE = 1920;
const WEBP_QUALITY = 0.85;
// No encoding that we read needs more bytes than this for a character or a byte order mark.
const MAX_BYTES_PER_CHARACTER = 4;
const MAX_FILE_STEM_LENGTH = 60;

/**
 * Add a button that opens the browser's file chooser.
 * @param {HTMLElement} parent
 * @param {string} label
 * @param {{accept: string, multiple?: boolean}} options They are those of a file input.
 * @param {(files: File[]) => void} onChosen It gets at least one file.
 */
export function addFileButton(parent, label, options, onChosen) {
  const input = htmlElement("input", parent, { type: "file", hidden: true, ...options });
  input.onchange = () => {
    if (input.files?.length) onChosen([...input.files]);
    // Otherwise, choosing the same file again would fire no event.
    input.value = "";
  };
  addButton(parent, label, () => input.click());
}

/**
 * Return the name under which a lecture with this title is downloaded.
 * @param {string} title
 */
export function lectureFileName(title) {
  const hyphenated = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  const stem = hyphenated.replace(/^-|-$/g, "").slice(0, MAX_FILE_STEM_LENGTH);
  return `${stem || "lecture"}.md`;
}

/**
 * Return the encoding that a byte order mark names, and UTF-8 if there is none for UTF-16.
 * @param {Uint8Array} bytes
 */
function detectEncoding(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return "utf-8";
}

/**
 * Read a text file. If it is not valid Unicode, guess that it is in Windows-1252.
 * @param {File} file
 * @param {number} maxCharacters Of a longer file, only enough is read to exceed this length.
 * @returns {Promise<{text: string, isGuess: boolean}>}
 */
export async function readTextFile(file, maxCharacters) {
  const beginning = file.slice(0, MAX_BYTES_PER_CHARACTER * (maxCharacters + 1));
  const bytes = new Uint8Array(await beginning.arrayBuffer());
  try {
    const decoder = new TextDecoder(detectEncoding(bytes), { fatal: true });
    return { text: decoder.decode(bytes), isGuess: false };
  } catch {
    return { text: new TextDecoder("windows-1252").decode(bytes), isGuess: true };
  }
}

/** @param {File} file */
async function compressImage(file) {
  const image = await createImageBitmap(file);
  const scale = Math.min(1, MAX_IMAGE_SIDE / Math.max(image.width, image.height));
  const canvas = document.createElement("canvas");
  canvas.width = image.width * scale;
  canvas.height = image.height * scale;
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/webp", WEBP_QUALITY);
}

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function readAsDataUrl(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });
}

/**
 * Return an image as a `data:` URL, or null if the file is not an image that can be read.
 * @param {File} file
 * @returns {Promise<string | null>}
 */
export async function readImageFile(file) {
  const isLargePhoto = file.size > MAX_UNCHANGED_IMAGE_BYTES && /png|jpeg|webp/.test(file.type);
  try {
    const url = isLargePhoto ? await compressImage(file) : await readAsDataUrl(file);
    return url.startsWith("data:image/") ? url : null;
  } catch {
    return null;
  }
}
