// A clique for each layer of Algorithm 1. The shapes' keys are those of figures/stories/layers/layer_picture.py.

/** @import { Answer, Layers, Link, Question, Rules } from "./types.js" */

/** @typedef {{text: string, layers: number[]}} MatchingMistake */

/**
 * Join the items as "a, b and c".
 * @param {(string | number)[]} items
 */
function joinWithAnd(items) {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** @implements {Rules} */
export class MatchingRules {
  /**
   * @param {Question} question
   * @param {Layers} layers
   */
  constructor({ edges, machines }, { cliques, cells, is_upright }) {
    this.cliques = cliques;
    this.machines = machines;
    this.edges = new Set(edges);
    /** @type {Map<string, {clique?: number, layer?: number}>} */
    this.meanings = new Map(
      cells.map(([clique, layer], job) => [`cell:${job}`, { clique, layer }]),
    );
    for (const edge of edges) {
      const [clique, layer] = [Math.floor(edge / cliques.length), edge % cliques.length];
      this.meanings.set(this.link(clique, layer).like, { clique, layer });
    }
    this.targets = new Map([...this.meanings.keys()].map((key) => [key, ""]));
    for (const end of is_upright ? ["layer", "clique"] : ["clique", "layer"]) {
      cliques.forEach((name, index) => {
        this.meanings.set(`graph:${end}:${index}`, { [end]: index });
        this.targets.set(
          `graph:${end}:${index}`,
          end === "clique" ? `Clique ${name}` : `Layer ${index + 1}`,
        );
      });
    }
    /** @type {{clique?: number, layer?: number}} The end of an edge that waits for its other. */
    this.begun = {};
  }

  /** @type {(clique: number, layer: number) => Link} */
  link(clique, layer) {
    const words = `${this.cliques[clique]} in layer ${layer + 1}`;
    return {
      from: `graph:clique:${clique}`,
      to: `graph:layer:${layer}`,
      like: `graph:edge:${clique}:${layer}`,
      words,
    };
  }

  /** @param {Answer} answer */
  pressed(answer) {
    const { keys, links = [] } = this.marks(answer);
    return [...keys, ...links.flatMap(({ from, to }) => [from, to])];
  }

  /** @param {Answer} answer */
  chosen(answer) {
    return this.cliques.map((_, layer) => Number(answer[`layer${layer + 1}`] ?? -1));
  }

  /** @type {Rules["click"]} */
  click(answer, key) {
    const { clique, layer } = (this.begun = { ...this.begun, ...this.meanings.get(key) });
    if (clique === undefined || layer === undefined)
      return { answer, note: `Now choose its ${clique === undefined ? "clique" : "layer"}.` };
    const field = `layer${layer + 1}`,
      changed = { ...answer, [field]: String(clique) };
    if (answer[field] === changed[field]) delete changed[field];
    this.begun = {};
    return {
      answer: changed,
      note: changed[field]
        ? `Layer ${layer + 1} takes ${this.cliques[clique]}.`
        : `Layer ${layer + 1} is free again.`,
    };
  }

  /** @type {Rules["marks"]} */
  marks(answer) {
    const { clique, layer } = this.begun;
    const links = this.chosen(answer).flatMap((one, at) => (one < 0 ? [] : [this.link(one, at)]));
    return { keys: [`graph:clique:${clique}`, `graph:layer:${layer}`], links };
  }

  /**
   * Name all the pairs that are not edges, in one sentence to keep the feedback short.
   * @param {number[]} chosen
   * @returns {MatchingMistake[]}
   */
  missingEdges(chosen) {
    const layers = [...chosen.keys()].filter(
      (layer) => !this.edges.has(chosen[layer] * chosen.length + layer),
    );
    if (!layers.length) return [];
    const clauses = layers.map((layer, index) => {
      const what = index ? "none" : "no job";
      return `${this.cliques[chosen[layer]]} has ${what} in layer ${layer + 1}`;
    });
    const conclusion = layers.length > 1 ? "these pairs are not edges" : "this pair is not an edge";
    return [{ text: `On ${this.machines}, ${joinWithAnd(clauses)}, so ${conclusion}.`, layers }];
  }

  /**
   * Return every mistake of a complete answer, as NextMatching.find_mistakes does in Python.
   * @param {number[]} chosen
   */
  findMistakes(chosen) {
    const mistakes = this.missingEdges(chosen);
    const unused = [];
    for (const [clique, name] of this.cliques.entries()) {
      const layers = [...chosen.keys()].filter((layer) => chosen[layer] === clique);
      if (layers.length === 0) unused.push(name);
      if (layers.length > 1) {
        const numbers = joinWithAnd(layers.map((layer) => layer + 1));
        const text = `${name} is in layers ${numbers}, so the machine would have a clash.`;
        mistakes.push({ text, layers });
      }
    }
    if (unused.length) {
      const verb = unused.length > 1 ? "are" : "is";
      mistakes.push({ text: `${joinWithAnd(unused)} ${verb} in no layer.`, layers: [] });
    }
    return mistakes;
  }

  /** @type {Rules["check"]} */
  check(answer) {
    const chosen = this.chosen(answer);
    const verdict = { correct: false, is_whole: true, keys: [] };
    const empty = chosen.flatMap((clique, layer) => (clique < 0 ? [layer + 1] : []));
    if (empty.length) {
      const numbers = joinWithAnd(empty);
      const subject = empty.length > 1 ? `Layers ${numbers} have` : `Layer ${numbers} has`;
      return { ...verdict, is_whole: false, reason: `${subject} no clique yet.` };
    }
    const mistakes = this.findMistakes(chosen);
    if (mistakes.length) {
      const wrongLayers = new Set(mistakes.flatMap(({ layers }) => layers));
      const links = [...wrongLayers].map((layer) => this.link(chosen[layer], layer));
      return { ...verdict, links, reason: mistakes.map(({ text }) => text).join(" ") };
    }
    const reason = "Every pair is an edge and every clique occurs once: a perfect matching.";
    return { ...verdict, correct: true, reason };
  }
}
