// This module reads and edits the Markdown of a lecture, as far as the browser needs to.
//
// An uploaded image is stored at the end of the text, as a link definition of the form
// "[file name]: data:image/...". These lines are very long, so the editor hides them.

// A title is looked for among this many characters only.
const TITLE_SEARCH_LENGTH = 600;
// This matches a heading, the title block of Pandoc, or a title in YAML front matter.
const TITLE_LINE = /^(?:[#%] +|title: *["']?)(.*?)["']?$/m;
const IMAGE_DEFINITION = /^\[[^\]]+\]: data:image\//;

/**
 * Return the lecture's title, or undefined if it has none.
 * @param {string} markdown
 */
export function findLectureTitle(markdown) {
  return TITLE_LINE.exec(markdown.slice(0, TITLE_SEARCH_LENGTH))?.[1];
}

/**
 * Separate the text from the definitions of images at its end. `joinImages` is the inverse.
 * @param {string} markdown
 * @returns {{text: string, images: string[]}} The text has "\n" for every line break.
 */
export function splitImages(markdown) {
  const lines = markdown.split(/\r\n?|\n/);
  let textEnd = lines.length;
  while (textEnd > 0 && (!lines[textEnd - 1] || IMAGE_DEFINITION.test(lines[textEnd - 1]))) {
    textEnd--;
  }
  const images = lines.slice(textEnd).filter((line) => IMAGE_DEFINITION.test(line));
  if (!images.length) return { text: lines.join("\n"), images };

  // Only the one empty line that `joinImages` adds is removed. The user may have typed others.
  const textLines = lines.slice(0, lines.indexOf(images[0], textEnd));
  return { text: textLines.join("\n").replace(/\n$/, ""), images };
}

/**
 * Return the text with these definitions of images after it.
 * @param {string} text
 * @param {string[]} images
 */
export function joinImages(text, images) {
  return images.length ? [text, "", ...images, ""].join("\n") : text;
}

/**
 * Return the lecture with one more slide, which comes before the definitions of its images.
 * @param {string} markdown
 * @param {string} slide
 */
export function appendSlide(markdown, slide) {
  const { text, images } = splitImages(markdown);
  return joinImages(`${text.trimEnd()}\n\n${slide}`, images);
}

/**
 * Return the lecture with one more image, which is shown at the caret.
 *
 * If the text already refers to the file's name, as an uploaded lecture may, the image is only
 * defined. A pasted image is always shown, because its name is a generic one.
 * @param {string} markdown
 * @param {{fileName: string, url: string, isPasted: boolean}} image
 * @param {number} caret A position in the text without its images.
 */
export function insertImage(markdown, { fileName, url, isPasted }, caret) {
  const { text, images } = splitImages(markdown);
  /** @type {(name: string) => boolean} */
  const isTaken = (name) => {
    // Markdown ignores case in the names of links.
    const definitionStart = `[${name.toLowerCase()}]:`;
    const isDefined = images.some((line) => line.toLowerCase().startsWith(definitionStart));
    return isDefined || (isPasted && text.includes(name));
  };
  // These characters would be read as markup.
  let name = fileName.replace(/[[\]\\$`]/g, "-");
  while (isTaken(name)) name = `new-${name}`;

  const isReferredTo = text.includes(name) || text.includes(encodeURI(name));
  const reference = isReferredTo ? "" : `\n\n![Describe the image][${name}]\n\n`;
  const newText = text.slice(0, caret) + reference + text.slice(caret);
  return joinImages(newText, [...images, `[${name}]: ${url}`]);
}
