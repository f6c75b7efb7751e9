// A path from s to t in a residual network.

import { shownNumber } from "../common/exact_numbers.js";

/** @import { Answer, Network, Question, Rules } from "./types.js" */

const [SOURCE, SINK] = [0, 1];

/** @implements {Rules} */
export class PathRules {
  /**
   * @param {Question} question
   * @param {Network} network
   */
  constructor({ used, solution }, { nodes, arcs, cost_unit: unit }) {
    this.nodes = nodes;
    this.unit = unit.map(BigInt);
    this.indexOf = new Map(nodes.map(([key], index) => [key, index]));
    this.targets = new Map(nodes.map(([key]) => [key, ""]));
    const flow = arcs.map(() => 0);
    for (const arc of used) flow[arc] += 1;
    /** @type {Map<number, {cost: bigint, isBackward: boolean}>[]} */
    this.onward = nodes.map(() => new Map());
    /** @type {Map<string, string>} */
    this.whyNot = new Map();
    arcs.forEach(([tail, head, capacity, cost], arc) => {
      if (flow[arc] < capacity)
        this.onward[tail].set(head, { cost: BigInt(cost), isBackward: false });
      if (flow[arc] > 0) this.onward[head].set(tail, { cost: -BigInt(cost), isBackward: true });
      this.whyNot
        .set(`${tail}>${head}`, "that arc is full")
        .set(`${head}>${tail}`, "that arc carries no flow to take back");
    });
    this.least = this.cost(this.path(solution.answer));
  }

  /** @param {Answer} answer */
  path(answer) {
    return [
      SOURCE,
      ...(answer.path ?? "").split("_").flatMap((key) => this.indexOf.get(key) ?? []),
    ];
  }

  /** @param {number[]} path */
  cost(path) {
    return path
      .slice(1)
      .reduce((sum, head, at) => sum + (this.onward[path[at]].get(head)?.cost ?? 0n), 0n);
  }

  /** @param {bigint} cost */
  costText(cost) {
    return (
      (cost < 0n ? "−" : "") + shownNumber((cost < 0n ? -cost : cost) * this.unit[0], this.unit[1])
    );
  }

  /** @type {(tail: number, head: number) => string} */
  refusal(tail, head) {
    return `You cannot go from ${this.nodes[tail][1]} to ${this.nodes[head][1]}: ${this.whyNot.get(`${tail}>${head}`) ?? "no arc joins them"}.`;
  }

  /** @type {Rules["click"]} A node that is on the path already cuts the path back to it. */
  click(answer, key) {
    const path = this.path(answer),
      node = this.indexOf.get(key) ?? SOURCE,
      last = path[path.length - 1];
    if (!path.includes(node) && !this.onward[last].has(node))
      return { answer, note: this.refusal(last, node) };
    const changed = path.includes(node) ? path.slice(0, path.indexOf(node) + 1) : [...path, node];
    const note = `${changed.map((one) => this.nodes[one][1]).join(" → ")}, which costs ${this.costText(this.cost(changed))} so far.`;
    return {
      answer: {
        path: changed
          .slice(1)
          .map((one) => this.nodes[one][0])
          .join("_"),
      },
      note,
    };
  }

  /** @type {NonNullable<Rules["next"]>} */
  next(answer) {
    const path = this.path(answer),
      last = path[path.length - 1];
    const ways =
      last === SINK ? [] : [...this.onward[last]].filter(([node]) => !path.includes(node));
    return ways.map(([node, { cost }]) => [
      this.nodes[node][0],
      `→ ${this.nodes[node][1]}${cost ? `: ${this.costText(cost)}` : ""}`,
    ]);
  }

  /** @param {Answer} answer */
  back(answer) {
    return this.nodes[this.path(answer).at(-2) ?? -1]?.[0];
  }

  /** @type {Rules["marks"]} */
  marks(answer) {
    const path = this.path(answer),
      keys = path.map((node) => this.nodes[node][0]);
    const links = keys.slice(1).map((to, at) => {
      const from = keys[at],
        isBackward = this.onward[path[at]].get(path[at + 1])?.isBackward;
      const words = `${this.nodes[path[at]][1]} → ${this.nodes[path[at + 1]][1]}`;
      return { from, to, like: isBackward ? `${to}>${from}` : `${from}>${to}`, isBackward, words };
    });
    return { keys, links };
  }

  /** @type {Rules["check"]} */
  check(answer) {
    const path = this.path(answer),
      wrong = { correct: false, is_whole: true, ...this.marks(answer) };
    const broken = path.findIndex((head, at) => at > 0 && !this.onward[path[at - 1]].has(head));
    if (broken > 0) return { ...wrong, reason: this.refusal(path[broken - 1], path[broken]) };
    if (path[path.length - 1] !== SINK)
      return { ...wrong, is_whole: false, reason: "The path must start at s and end at t." };
    if (new Set(path).size < path.length)
      return { ...wrong, reason: "The path visits a node twice." };
    const cost = this.costText(this.cost(path));
    if (this.cost(path) > this.least)
      return {
        ...wrong,
        reason: `This is an augmenting path, but it costs ${cost} and a cheaper one exists.`,
      };
    return { ...wrong, correct: true, reason: `This path costs ${cost}, and none is cheaper.` };
  }

  /** For those who may see the solution after a mistake. */
  get solutionNote() {
    return `A cheapest one, drawn thickest, costs ${this.costText(this.least)}.`;
  }
}
