// A clique for each layer of Algorithm 1. The shapes' keys are those of figures/stories/layers/layer_story.py.

/** @import { Answer, Layers, Link, Question, Rules } from "./types.js" */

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
    this.meanings = new Map(cells.map(([clique, layer], job) => [`cell:${job}`, { clique, layer }]));
    for (const edge of edges) {
      const [clique, layer] = [Math.floor(edge / cliques.length), edge % cliques.length];
      this.meanings.set(this.link(clique, layer).like, { clique, layer });
    }
    this.targets = new Map([...this.meanings.keys()].map((key) => [key, ""]));
    for (const end of is_upright ? ["layer", "clique"] : ["clique", "layer"]) {
      cliques.forEach((name, index) => {
        this.meanings.set(`graph:${end}:${index}`, { [end]: index });
        this.targets.set(`graph:${end}:${index}`, end === "clique" ? `Clique ${name}` : `Layer ${index + 1}`);
      });
    }
    /** @type {{clique?: number, layer?: number}} The end of an edge that waits for its other. */
    this.begun = {};
  }

  /** @type {(clique: number, layer: number) => Link} */
  link(clique, layer) {
    const words = `${this.cliques[clique]} in layer ${layer + 1}`;
    return { from: `graph:clique:${clique}`, to: `graph:layer:${layer}`, like: `graph:edge:${clique}:${layer}`, words };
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
    if (clique === undefined || layer === undefined) return { answer, note: `Now choose its ${clique === undefined ? "clique" : "layer"}.` };
    const field = `layer${layer + 1}`, changed = { ...answer, [field]: String(clique) };
    if (answer[field] === changed[field]) delete changed[field];
    this.begun = {};
    return { answer: changed, note: changed[field] ? `Layer ${layer + 1} takes ${this.cliques[clique]}.` : `Layer ${layer + 1} is free again.` };
  }

  /** @type {Rules["marks"]} */
  marks(answer) {
    const { clique, layer } = this.begun;
    const links = this.chosen(answer).flatMap((one, at) => (one < 0 ? [] : [this.link(one, at)]));
    return { keys: [`graph:clique:${clique}`, `graph:layer:${layer}`], links };
  }

  /** @type {Rules["check"]} */
  check(answer) {
    const chosen = this.chosen(answer), verdict = { correct: false, is_whole: true, keys: [] };
    if (chosen.includes(-1)) return { ...verdict, is_whole: false, reason: `Layer ${chosen.indexOf(-1) + 1} has no clique yet.` };
    for (const [layer, clique] of chosen.entries()) {
      const name = this.cliques[clique], first = chosen.indexOf(clique), links = [this.link(clique, layer)];
      if (!this.edges.has(clique * chosen.length + layer)) {
        return { ...verdict, links, reason: `${name} has no job in layer ${layer + 1} on ${this.machines}, so that is no edge.` };
      }
      if (first < layer) {
        links.push(this.link(clique, first));
        return { ...verdict, links, reason: `${name} is in layers ${first + 1} and ${layer + 1}, so the machine would have a clash.` };
      }
    }
    return { ...verdict, correct: true, reason: "Every pair is an edge and every clique occurs once: a perfect matching." };
  }
}
