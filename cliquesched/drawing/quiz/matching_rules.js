// These are the rules of the question that asks for one round of the paper's Algorithm 1: a perfect
// matching between cliques and layers, which gives one machine its jobs.
//
// An answer maps "layer1", "layer2" and so on to the indices of cliques. The student chooses a pair
// by clicking its edge, its job in the grid, or its two ends. The keys of these shapes are those of
// figures/stories/layers/layer_picture.py.

/** @import { Answer, Layers, Link, Outcome, Question, Rules } from "./types.js" */
/** @typedef {{clique?: number, layer?: number}} PairEnds Both are indices from 0. */
/** @typedef {{text: string, layers: number[]}} MatchingMistake */

const NO_CLIQUE_CHOSEN = -1;

/**
 * Joins the items as "a, b and c".
 * @param {(string | number)[]} items
 */
function joinWithAnd(items) {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/**
 * Returns the layers that have the given clique.
 * @param {number[]} cliqueOfLayer
 * @param {number} clique
 */
function findLayersOfClique(cliqueOfLayer, clique) {
  return [...cliqueOfLayer.keys()].filter((layer) => cliqueOfLayer[layer] === clique);
}

/** @implements {Rules} */
export class MatchingRules {
  /**
   * @param {Question} question
   * @param {Layers} layers
   */
  constructor({ edges, machines }, { cliques, cells, is_upright: isUpright }) {
    this.cliqueNames = cliques;
    this.machinesText = machines;
    /** An edge is encoded as clique × the number of layers + layer. */
    this.edges = new Set(edges);
    /** @type {PairEnds} This is the end that has been clicked, and waits for the other. */
    this.pendingEnd = {};
    /** @type {Map<string, PairEnds>} This says which ends a click on each target chooses. */
    this.endsOfTarget = new Map();
    /** @type {Map<string, string>} */
    this.targets = new Map();

    for (const [job, [clique, layer]] of cells.entries()) {
      this.addTarget(`cell:${job}`, { clique, layer });
    }
    for (const edge of edges) {
      const clique = Math.floor(edge / cliques.length);
      const layer = edge % cliques.length;
      this.addTarget(this.makeLink(clique, layer).edgeKey, { clique, layer });
    }
    // The keyboard reaches only the vertices, and visits first the side that is drawn first.
    for (const side of isUpright ? ["layer", "clique"] : ["clique", "layer"]) {
      for (const [index, cliqueName] of cliques.entries()) {
        const name = side === "clique" ? `Clique ${cliqueName}` : `Layer ${index + 1}`;
        this.addTarget(`graph:${side}:${index}`, { [side]: index }, name);
      }
    }
  }

  /**
   * @param {string} key
   * @param {PairEnds} ends
   * @param {string} name The keyboard can reach only a target that has one.
   */
  addTarget(key, ends, name = "") {
    this.endsOfTarget.set(key, ends);
    this.targets.set(key, name);
  }

  /**
   * @param {number} clique
   * @param {number} layer
   * @returns {Link}
   */
  makeLink(clique, layer) {
    return {
      from: `graph:clique:${clique}`,
      to: `graph:layer:${layer}`,
      edgeKey: `graph:edge:${clique}:${layer}`,
      description: `${this.cliqueNames[clique]} in layer ${layer + 1}`,
    };
  }

  /**
   * Returns the clique of each layer, which may be NO_CLIQUE_CHOSEN.
   * @param {Answer} answer
   */
  readAnswer(answer) {
    const layers = [...this.cliqueNames.keys()];
    return layers.map((layer) => Number(answer[`layer${layer + 1}`] ?? NO_CLIQUE_CHOSEN));
  }

  /**
   * Notes the ends that the shape stands for, and toggles the pair once both are known.
   * @param {Answer} answer
   * @param {string} key
   */
  click(answer, key) {
    const { clique, layer } = { ...this.pendingEnd, ...this.endsOfTarget.get(key) };
    if (clique === undefined || layer === undefined) {
      this.pendingEnd = { clique, layer };
      return { answer, note: `Now choose its ${clique === undefined ? "clique" : "layer"}.` };
    }
    this.pendingEnd = {};
    const field = `layer${layer + 1}`;
    const changed = { ...answer };
    if (answer[field] === String(clique)) {
      delete changed[field];
      return { answer: changed, note: `Layer ${layer + 1} is free again.` };
    }
    changed[field] = String(clique);
    return { answer: changed, note: `Layer ${layer + 1} takes ${this.cliqueNames[clique]}.` };
  }

  /**
   * Returns a link for each chosen pair, and the key of the pending end.
   * @param {Answer} answer
   */
  findMarks(answer) {
    const keys = Object.entries(this.pendingEnd)
      .filter(([, index]) => index !== undefined)
      .map(([side, index]) => `graph:${side}:${index}`);
    const links = [];
    for (const [layer, clique] of this.readAnswer(answer).entries()) {
      if (clique < 0) continue;
      links.push(this.makeLink(clique, layer));
    }
    return { keys, links };
  }

  /** @param {Answer} answer */
  listPressed(answer) {
    const { keys, links } = this.findMarks(answer);
    return [...keys, ...links.flatMap(({ from, to }) => [from, to])];
  }

  /**
   * Names all the pairs that are not edges, in one sentence to keep the feedback short.
   * @param {number[]} cliqueOfLayer
   * @returns {MatchingMistake[]}
   */
  findMissingEdges(cliqueOfLayer) {
    const layers = [...cliqueOfLayer.keys()].filter(
      (layer) => !this.edges.has(cliqueOfLayer[layer] * cliqueOfLayer.length + layer),
    );
    if (!layers.length) return [];
    const clauses = layers.map((layer, index) => {
      const what = index === 0 ? "no job" : "none";
      return `${this.cliqueNames[cliqueOfLayer[layer]]} has ${what} in layer ${layer + 1}`;
    });
    const conclusion = layers.length > 1 ? "these pairs are not edges" : "this pair is not an edge";
    const text = `On ${this.machinesText}, ${joinWithAnd(clauses)}, so ${conclusion}.`;
    return [{ text, layers }];
  }

  /**
   * Returns every mistake of a complete answer, as NextMatching.find_mistakes does in Python.
   * @param {number[]} cliqueOfLayer
   */
  findMistakes(cliqueOfLayer) {
    const mistakes = this.findMissingEdges(cliqueOfLayer);
    const unused = [];
    for (const [clique, name] of this.cliqueNames.entries()) {
      const layers = findLayersOfClique(cliqueOfLayer, clique);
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

  /**
   * @param {Answer} answer
   * @returns {Outcome}
   */
  check(answer) {
    const cliqueOfLayer = this.readAnswer(answer);
    const emptyLayers = [...cliqueOfLayer.keys()].filter((layer) => cliqueOfLayer[layer] < 0);
    if (emptyLayers.length) {
      const numbers = joinWithAnd(emptyLayers.map((layer) => layer + 1));
      const subject = emptyLayers.length > 1 ? `Layers ${numbers} have` : `Layer ${numbers} has`;
      return { correct: false, is_whole: false, keys: [], reason: `${subject} no clique yet.` };
    }
    const mistakes = this.findMistakes(cliqueOfLayer);
    if (mistakes.length) {
      const wrongLayers = new Set(mistakes.flatMap(({ layers }) => layers));
      const links = [...wrongLayers].map((layer) => this.makeLink(cliqueOfLayer[layer], layer));
      const reason = mistakes.map(({ text }) => text).join(" ");
      return { correct: false, is_whole: true, keys: [], links, reason };
    }
    const reason = "Every pair is an edge and every clique occurs once: a perfect matching.";
    return { correct: true, is_whole: true, keys: [], reason };
  }
}
