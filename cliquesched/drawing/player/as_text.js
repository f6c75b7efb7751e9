// Reads whatever is drawn, so that every story has a text.
//
// A shape is read as its tip, or else its label. A heading names the shapes under it, a label those to its right, and a
// box without a label those inside it. Lines are listed as edges.

import { plainText } from "../common/elements.js";

/** @import { TextPanel } from "../common/text_view.js" */
/** @import { Board, Shape } from "./types.js" */
/** @typedef {{key: string, shape: Shape, x: number, y: number, words: string}} Entry At the shape's centre. */

/** @type {Record<string, string>} */
export const MARK_WORDS = {
  chosen: "chosen",
  hinted: "in the hint",
  right: "in a right answer",
  wrong: "at fault",
};
const LONGEST_MEANING = 30;
const MAX_CHANGES = 40;
const byKey = new Intl.Collator("en", { numeric: true });

/** @type {(text: string) => string[]} */
const tokensOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** @type {(words: string, more: string) => boolean} */
const alreadySays = (words, more) =>
  tokensOf(more).every((token) => tokensOf(words).includes(token));

/**
 * With what its colour and outline mean.
 * @param {Shape} shape
 * @param {Board} board
 */
export function wordsOf(
  { kind, text = "", whole = text, tip = "", styles = "", fill, hatch = "" },
  board,
  isInside = false,
) {
  const told = plainText(tip).replaceAll("\n", ", ");
  if (kind === "path") return told;
  let words = told && (kind === "box" || (!isInside && told.includes(whole))) ? told : whole;
  if (!alreadySays(words, whole)) words = `${whole}, ${words}`;
  const meaning =
    board.key.find((entry) => entry.fill === fill && entry.hatch === hatch)?.meaning ?? "";
  const states = [
    meaning.length <= LONGEST_MEANING && !alreadySays(words, meaning) && meaning,
    /\bclash\b/.test(styles) && board.clashMeans,
    /\b(lit|alert)\b/.test(styles) && "marked",
  ];
  return words && [words, ...states].filter(Boolean).join(", ");
}

/**
 * Those inside another become part of its words.
 * @param {Entry[]} entries
 * @param {Board} board
 */
function folded(entries, board) {
  const holders = entries.filter(({ shape }) => shape.kind === "box" && !shape.text && shape.tip),
    outer = [];
  /** @type {Map<Entry, string[]>} */
  const contents = new Map();
  for (const entry of [...entries].sort(
    (one, other) => one.shape.layer - other.shape.layer || one.y - other.y || one.x - other.x,
  )) {
    const holder =
      entry.shape.kind !== "path" &&
      holders.find(
        ({ shape: { w, h, layer }, x, y }) =>
          layer < entry.shape.layer &&
          (entry.shape.w ?? 0) < w &&
          Math.abs(entry.x - x) < w / 2 &&
          Math.abs(entry.y - y) < h / 2,
      );
    if (!holder) outer.push(entry);
    else
      contents.set(holder, [
        ...(contents.get(holder) ?? []),
        entry.shape.kind === "text" ? wordsOf(entry.shape, board, true) : entry.words,
      ]);
  }
  for (const [holder, inner] of contents) holder.words += `: ${inner.join("; ")}`;
  return outer;
}

/**
 * @param {Entry[]} entries
 * @returns {Entry[][]} From the top, and each from the left.
 */
function linesOf(entries) {
  /** @type {Entry[][]} */
  const lines = [];
  for (const entry of [...entries].sort((one, other) => one.y - other.y)) {
    const last = lines.at(-1);
    if (last && entry.y - last[0].y < 1) last.push(entry);
    else lines.push([entry]);
  }
  return lines.map((line) => line.sort((one, other) => one.x - other.x));
}

/** @type {(entries: Entry[]) => string[]} */
const listedByKey = (entries) => [
  ...new Set(
    entries.sort((one, other) => byKey.compare(one.key, other.key)).map(({ words }) => words),
  ),
];

/**
 * @param {Map<string, Shape>} shapes Those that are shown.
 * @param {Board} board
 * @param {Map<string, string>} marks What an answer does to them.
 * @returns {{panels: TextPanel[], sentences: Map<string, string>}} The sentences are by key, each with its row's name.
 */
function readShapes(shapes, board, marks) {
  const entries = [...shapes].flatMap(([key, shape]) => {
    const words = shape.unread ? "" : wordsOf(shape, board),
      mark = MARK_WORDS[marks.get(key) ?? ""];
    const [x, y] =
      shape.kind === "box" ? [shape.x + shape.w / 2, shape.y + shape.h / 2] : [shape.x, shape.y];
    return words ? [{ key, shape, x, y, words: mark ? `${words}, ${mark}` : words }] : [];
  });
  const headings = entries
    .filter(({ shape }) => shape.kind === "text" && shape.w)
    .sort((one, other) => one.y - other.y || one.x - other.x);
  const outer = folded(
      entries.filter((entry) => !headings.includes(entry)),
      board,
    ),
    edges = outer.filter(({ shape }) => shape.kind === "path");
  const headingOf = (/** @type {Entry} */ { x, y }) =>
    headings.findLast((one) => one.y <= y + 1 && one.x <= x && x <= one.x + one.shape.w);
  const sentences = new Map(outer.map(({ key, words }) => [key, words]));
  /** @type {TextPanel[]} */
  const panels = [undefined, ...headings].map((heading) => {
    const lines = linesOf(
      outer.filter((entry) => entry.shape.kind !== "path" && headingOf(entry) === heading),
    );
    const named = lines.filter(
      ([{ shape }, ...rest]) => shape.anchor === "end" || (shape.anchor === "start" && rest.length),
    );
    for (const [name, ...rest] of named)
      for (const { key, words } of rest) sentences.set(key, `${name.words}: ${words}`);
    return {
      title: heading?.words ?? board.title,
      rows: named.map(([name, ...rest]) => [name.words, rest.map(({ words }) => words)]),
      items: listedByKey(lines.filter((line) => !named.includes(line)).flat()),
    };
  });
  return { panels: [...panels, { title: "Edges", items: listedByKey(edges) }], sentences };
}

/** @param {string[]} items */
function theFirst(items) {
  const distinct = [...new Set(items)];
  return distinct.length > MAX_CHANGES
    ? [...distinct.slice(0, MAX_CHANGES), `and ${distinct.length - MAX_CHANGES} more`]
    : distinct;
}

/**
 * @param {import("./player.js").Player} player
 * @returns {TextPanel[]}
 */
export function playerAsText({ board, canvas, hasSteps, index, undo }) {
  const drawn = new Map([...canvas.drawn].map(([key, { shape }]) => [key, shape]));
  /** @type {(shapes: Map<string, Shape | null>, marks: Map<string, string>) => ReturnType<typeof readShapes>} */
  const read = (shapes, marks) =>
    readShapes(
      new Map(
        [...shapes].flatMap(([key, shape]) => (shape && canvas.isOn(shape) ? [[key, shape]] : [])),
      ),
      board,
      marks,
    );
  const { panels } = read(drawn, canvas.marks);
  if (!hasSteps || !index) return panels;
  const earlier = new Map([...drawn, ...undo[index]]),
    [now, before] = [drawn, earlier].map((shapes) => read(shapes, new Map()).sentences);
  const saidBefore = new Set(before.values()),
    fresh = [...now.values()].filter((words) => !saidBefore.has(words));
  // A tip's first line names the thing, which may be drawn under another key now.
  const subjectOf = (/** @type {Shape | null | undefined} */ shape) =>
    plainText(shape?.tip ?? shape?.text ?? "").split("\n")[0];
  const subjects = new Set([...now.keys()].map((key) => subjectOf(drawn.get(key))));
  const gone = [...before]
    .filter(([key]) => !now.has(key) && !subjects.has(subjectOf(earlier.get(key))))
    .map(([, words]) => words);
  return [
    {
      title: "New in this step",
      items: fresh.length ? theFirst(fresh) : ["Nothing in the picture"],
    },
    { title: "Gone in this step", items: theFirst(gone) },
    ...panels,
  ];
}
