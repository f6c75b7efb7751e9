// This module makes the player's "As text" view. It reads the shapes that are drawn, so every
// picture has a text without any work by its story.
//
// The structure of the text follows from the layout. A heading names the shapes under it, a label
// at the start of a row names the shapes to its right, and a box without a label names the shapes
// inside it. Lines are listed separately, as edges.

import { plainText } from "../common/elements.js";
import { compareReadingOrder } from "../common/geometry.js";
import { MARK_DESCRIPTIONS, describeShape } from "./shape_text.js";

/** @import { TextPanel } from "../common/text_view.js" */
/** @import { Canvas } from "./canvas.js" */
/** @import { Player } from "./player.js" */
/** @import { Board, Shape } from "./types.js" */
/**
 * An entry is a shape with its description. Its position is a box's centre or a text's anchor.
 * @typedef {{key: string, shape: Shape, x: number, y: number, description: string}} Entry
 */
/** @typedef {Map<string, Shape | null>} ShapesByKey */

const MAX_LISTED_CHANGES = 40;
// Shapes whose heights differ by less than this stand in the same row.
const ROW_TOLERANCE = 1;
const keyCollator = new Intl.Collator("en", { numeric: true });

/**
 * Makes an entry for each shape that is shown and has something to say.
 * @param {ShapesByKey} shapes
 * @param {Canvas} canvas
 * @param {Board} board
 * @param {Map<string, string>} marks
 */
function makeTextEntries(shapes, canvas, board, marks) {
  /** @type {Entry[]} */
  const entries = [];
  for (const [key, shape] of shapes) {
    if (!shape || shape.unread || !canvas.isSwitchedOn(shape)) continue;
    let description = describeShape(shape, board);
    if (!description) continue;
    const mark = MARK_DESCRIPTIONS[marks.get(key) ?? ""];
    if (mark) description += `, ${mark}`;
    const isBox = shape.kind === "box";
    const x = isBox ? shape.x + shape.w / 2 : shape.x;
    const y = isBox ? shape.y + shape.h / 2 : shape.y;
    entries.push({ key, shape, x, y, description });
  }
  return entries;
}

/**
 * Returns whether the entry is drawn on top of the container, and is narrower.
 * @param {Entry} entry
 * @param {Entry} container
 */
function liesInContainer(entry, container) {
  const { w: width, h: height, layer } = container.shape;
  return (
    entry.shape.kind !== "path" &&
    entry.shape.layer > layer &&
    (entry.shape.w ?? 0) < width &&
    Math.abs(entry.x - container.x) < width / 2 &&
    Math.abs(entry.y - container.y) < height / 2
  );
}

/**
 * Appends to the description of each box without a label those of the entries inside it.
 * @param {Entry[]} entries
 * @param {Board} board
 * @returns {Entry[]} The entries that lie in no such box.
 */
function mergeIntoContainers(entries, board) {
  const containers = entries.filter(
    ({ shape }) => shape.kind === "box" && !shape.text && shape.tip,
  );
  const backToFront = entries.toSorted(
    (first, second) => first.shape.layer - second.shape.layer || compareReadingOrder(first, second),
  );
  const outermost = [];
  /** @type {Map<Entry, string[]>} */
  const contents = new Map();
  for (const entry of backToFront) {
    const container = containers.find((candidate) => liesInContainer(entry, candidate));
    if (!container) {
      outermost.push(entry);
      continue;
    }
    const isLabel = entry.shape.kind === "text";
    const description = isLabel ? describeShape(entry.shape, board, true) : entry.description;
    contents.set(container, [...(contents.get(container) ?? []), description]);
  }
  for (const [container, descriptions] of contents) {
    container.description += `: ${descriptions.join("; ")}`;
  }
  return outermost;
}

/**
 * Groups the entries into rows from top to bottom, each of which is sorted from left to right.
 * @param {Entry[]} entries
 */
function groupIntoRows(entries) {
  /** @type {Entry[][]} */
  const rows = [];
  for (const entry of entries.toSorted((first, second) => first.y - second.y)) {
    const lastRow = rows.at(-1);
    if (lastRow && entry.y - lastRow[0].y < ROW_TOLERANCE) {
      lastRow.push(entry);
    } else {
      rows.push([entry]);
    }
  }
  return rows.map((row) => row.sort((first, second) => first.x - second.x));
}

/**
 * Returns whether the row begins with a label that names it. A right-aligned label always does,
 * even for an empty row.
 * @param {Entry[]} row
 */
function isNamedRow(row) {
  const { anchor } = row[0].shape;
  return anchor === "end" || (anchor === "start" && row.length > 1);
}

/**
 * Returns the entries' distinct descriptions, in the order of their keys.
 * @param {Entry[]} entries
 */
function listByKey(entries) {
  const sorted = entries.toSorted((first, second) => keyCollator.compare(first.key, second.key));
  return [...new Set(sorted.map((entry) => entry.description))];
}

/**
 * Returns the lowest heading above the entry whose panel spans it, if there is one.
 * @param {Entry} entry
 * @param {Entry[]} headings They are in reading order.
 */
function findHeadingAbove({ x, y }, headings) {
  return headings.findLast(
    (heading) =>
      heading.y <= y + ROW_TOLERANCE && heading.x <= x && x <= heading.x + heading.shape.w,
  );
}

/**
 * Arranges the entries into panels. The result also has a sentence for each shape's key, which is
 * its description after the name of its row.
 * @param {Entry[]} allEntries
 * @param {Board} board
 */
function arrangeTextEntries(allEntries, board) {
  const headings = allEntries.filter(({ shape }) => shape.kind === "text" && shape.w);
  headings.sort(compareReadingOrder);
  const others = allEntries.filter((entry) => !headings.includes(entry));
  const entries = mergeIntoContainers(others, board);
  const edges = entries.filter(({ shape }) => shape.kind === "path");
  const positioned = entries.filter(({ shape }) => shape.kind !== "path");

  const sentences = new Map(entries.map(({ key, description }) => [key, description]));
  /** @type {TextPanel[]} */
  const panels = [];
  // The first panel holds whatever stands under no heading.
  for (const heading of [undefined, ...headings]) {
    const members = positioned.filter((entry) => findHeadingAbove(entry, headings) === heading);
    const rows = groupIntoRows(members);
    /** @type {[string, string[]][]} */
    const table = [];
    for (const [name, ...cells] of rows.filter(isNamedRow)) {
      table.push([name.description, cells.map((cell) => cell.description)]);
      for (const cell of cells) {
        sentences.set(cell.key, `${name.description}: ${cell.description}`);
      }
    }
    const items = listByKey(rows.filter((row) => !isNamedRow(row)).flat());
    panels.push({ title: heading?.description ?? board.title, rows: table, items });
  }
  panels.push({ title: "Edges", items: listByKey(edges) });
  return { panels, sentences };
}

/**
 * Removes repetitions, and cuts a long list short.
 * @param {string[]} changes
 */
function abridgeChanges(changes) {
  const distinct = [...new Set(changes)];
  const excess = distinct.length - MAX_LISTED_CHANGES;
  if (excess <= 0) return distinct;
  return [...distinct.slice(0, MAX_LISTED_CHANGES), `and ${excess} more`];
}

/**
 * Returns the name of the thing that a shape shows, which is the first line of its tip.
 * @param {Shape | null | undefined} shape
 */
function nameShownThing(shape) {
  return plainText(shape?.tip ?? shape?.text ?? "").split("\n")[0];
}

/**
 * Returns two panels, which say what has appeared and what has disappeared since the last step.
 * @param {ShapesByKey} previousShapes
 * @param {ShapesByKey} currentShapes
 * @param {Canvas} canvas
 * @param {Board} board
 * @returns {TextPanel[]}
 */
function describeStepChanges(previousShapes, currentShapes, canvas, board) {
  /** @param {ShapesByKey} shapes */
  const readSentences = (shapes) =>
    arrangeTextEntries(makeTextEntries(shapes, canvas, board, new Map()), board).sentences;
  const previous = readSentences(previousShapes);
  const current = readSentences(currentShapes);

  const saidBefore = new Set(previous.values());
  const added = [...current.values()].filter((sentence) => !saidBefore.has(sentence));

  // A thing has not disappeared if it is merely drawn under another key.
  const things = new Set([...current.keys()].map((key) => nameShownThing(currentShapes.get(key))));
  const removed = [];
  for (const [key, sentence] of previous) {
    const remains = current.has(key) || things.has(nameShownThing(previousShapes.get(key)));
    if (!remains) removed.push(sentence);
  }
  const newItems = added.length ? abridgeChanges(added) : ["Nothing in the picture"];
  return [
    { title: "New in this step", items: newItems },
    { title: "Gone in this step", items: abridgeChanges(removed) },
  ];
}

/**
 * Returns what the player shows as text. After the first step, the step's changes come first.
 * @param {Player} player
 * @returns {TextPanel[]}
 */
export function playerAsText({ board, canvas, hasSteps, index, timeline }) {
  const shapes = new Map([...canvas.drawn].map(([key, { shape }]) => [key, shape]));
  const entries = makeTextEntries(shapes, canvas, board, canvas.marks);
  const { panels } = arrangeTextEntries(entries, board);
  if (!hasSteps || index === 0) return panels;
  const previousShapes = new Map([...shapes, ...timeline.changesBetween(index, index - 1)]);
  return [...describeStepChanges(previousShapes, shapes, canvas, board), ...panels];
}
