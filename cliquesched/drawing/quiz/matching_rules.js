// A clique for each layer of Algorithm 1. The shapes' keys are those of figures/stories/layers/layer_story.py.

/** @import { Answer, Layers, Link, Question, Rules } from "./types.js" */

/** @type {(clique: number, layer: number) => Link} */
const matchingLink = (clique, layer) => ({ from: `graph:clique:${clique}`, to: `graph:layer:${layer}`, like: `graph:edge:${clique}:${layer}` });

/** @implements {Rules} */
export class MatchingRules {
  /**
   * @param {Question} question
   * @param {Layers} layers
   */
  constructor({ edges, machines }, { cliques, cells }) {
    this.cliques = cliques;
    this.machines = machines;
    this.edges = new Set(edges);
    /** @type {Map<string, {clique?: number, layer?: number}>} */
    this.meanings = new Map(cells.map(([clique, layer], job) => [`cell:${job}`, { clique, layer }]));
    for (const edge of edges) {
      const [clique, layer] = [Math.floor(edge / cliques.length), edge % cliques.length];
      this.meanings.set(matchingLink(clique, layer).like, { clique, layer });
    }
    this.targets = new Map([...this.meanings.keys()].map((key) => [key, ""]));
    cliques.forEach((name, index) => {
      this.meanings.set(`graph:clique:${index}`, { clique: index }).set(`graph:layer:${index}`, { layer: index });
      this.targets.set(`graph:clique:${index}`, `Clique ${name}`).set(`graph:layer:${index}`, `Layer ${index + 1}`);
    });
    /** @type {{clique?: number, layer?: number}} The end of an edge that waits for its other. */
    this.begun = {};
  }

  /** @param {Answer} answer */
  chosen(answer) {
    return this.cliques.map((_, layer) => Number(answer[`layer${layer + 1}`] ?? -1));
  }

  /** @type {Rules["click"]} */
  click(answer, key) {
    const { clique, layer } = (this.begun = { ...this.begun, ...this.meanings.get(key) });
    if (clique === undefined || layer === undefined) return { answer, note: `Now click its ${clique === undefined ? "clique" : "layer"}.` };
    const field = `layer${layer + 1}`, changed = { ...answer, [field]: String(clique) };
    if (answer[field] === changed[field]) delete changed[field];
    this.begun = {};
    return { answer: changed };
  }

  /** @type {Rules["marks"]} */
  marks(answer) {
    const { clique, layer } = this.begun;
    const links = this.chosen(answer).flatMap((one, at) => (one < 0 ? [] : [matchingLink(one, at)]));
    return { keys: [`graph:clique:${clique}`, `graph:layer:${layer}`], links };
  }

  /** @type {Rules["check"]} */
  check(answer) {
    const chosen = this.chosen(answer), verdict = { correct: false, is_whole: true, keys: [] };
    if (chosen.includes(-1)) return { ...verdict, is_whole: false, reason: `Layer ${chosen.indexOf(-1) + 1} has no clique yet.` };
    for (const [layer, clique] of chosen.entries()) {
      const name = this.cliques[clique], first = chosen.indexOf(clique), links = [matchingLink(clique, layer)];
      if (!this.edges.has(clique * chosen.length + layer)) {
        return { ...verdict, links, reason: `${name} has no job in layer ${layer + 1} on ${this.machines}, so that is no edge.` };
      }
      if (first < layer) {
        links.push(matchingLink(clique, first));
        return { ...verdict, links, reason: `${name} is in layers ${first + 1} and ${layer + 1}, so the machine would have a clash.` };
      }
    }
    return { ...verdict, correct: true, reason: "Every pair is an edge and every clique occurs once: a perfect matching." };
  }
}
