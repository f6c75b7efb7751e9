// These are the rules of the question that asks for a cheapest path from the source s to the sink t
// in the residual network of a flow.
//
// The residual network has each arc that is not full, and for each arc with flow a backward arc of
// the opposite cost. An answer's field "path" has the keys of the nodes after s, joined with "_".
// In this file, a node is its index in the network and a path is a list of nodes from s on.

import { formatForDisplay } from "../common/exact_numbers.js";

/** @import { Answer, Link, Network, Outcome, Question, Rules } from "./types.js" */
/** @typedef {{cost: bigint, isBackward: boolean}} ResidualArc */

const SOURCE_NODE = 0;
const SINK_NODE = 1;

/**
 * Returns the tail and the head of each step of the path.
 * @param {number[]} path
 */
function listPathSteps(path) {
  return path.slice(1).map((head, index) => ({ tail: path[index], head }));
}

/** @implements {Rules} */
export class PathRules {
  /**
   * @param {Question} question
   * @param {Network} network
   */
  constructor({ used, solution }, { nodes, arcs, cost_unit: costUnit }) {
    this.nodeKeys = nodes.map(([key]) => key);
    this.nodeNames = nodes.map(([, name]) => name);
    this.nodeOfKey = new Map(this.nodeKeys.map((key, node) => [key, node]));
    this.costUnit = costUnit.map(BigInt);
    // The nodes have no names as targets, because the keyboard uses the quiz's buttons instead.
    this.targets = new Map(this.nodeKeys.map((key) => [key, ""]));
    /** @type {Map<number, ResidualArc>[]} These are the arcs out of each node, by their heads. */
    this.residualArcs = nodes.map(() => new Map());
    /** @type {Map<string, string>} If there is no residual arc "tail>head", this says why. */
    this.obstacles = new Map();

    const flow = arcs.map(() => 0);
    for (const arc of used) {
      flow[arc] += 1;
    }
    for (const [arc, [tail, head, capacity, cost]] of arcs.entries()) {
      if (flow[arc] < capacity) {
        this.residualArcs[tail].set(head, { cost: BigInt(cost), isBackward: false });
      }
      if (flow[arc] > 0) {
        this.residualArcs[head].set(tail, { cost: -BigInt(cost), isBackward: true });
      }
      this.obstacles.set(`${tail}>${head}`, "that arc is full");
      this.obstacles.set(`${head}>${tail}`, "that arc carries no flow to take back");
    }
    this.minCost = this.computeCost(this.readPath(solution.answer));
  }

  /** This text accompanies the solution, when that is shown after a wrong prediction. */
  get solutionNote() {
    return `A cheapest one, drawn thickest, costs ${this.formatCost(this.minCost)}.`;
  }

  /**
   * Returns the answer's path. Keys that belong to no node are skipped.
   * @param {Answer} answer
   */
  readPath(answer) {
    const path = [SOURCE_NODE];
    for (const key of (answer.path ?? "").split("_")) {
      const node = this.nodeOfKey.get(key);
      if (node !== undefined) path.push(node);
    }
    return path;
  }

  /**
   * Returns the path's cost in cost units. A step without a residual arc counts as 0.
   * @param {number[]} path
   */
  computeCost(path) {
    let cost = 0n;
    for (const { tail, head } of listPathSteps(path)) {
      cost += this.residualArcs[tail].get(head)?.cost ?? 0n;
    }
    return cost;
  }

  /**
   * @param {bigint} cost In cost units.
   * @returns {string}
   */
  formatCost(cost) {
    if (cost < 0n) return `−${this.formatCost(-cost)}`;
    const [numerator, denominator] = this.costUnit;
    return formatForDisplay(cost * numerator, denominator);
  }

  /**
   * @param {number} tail
   * @param {number} head
   */
  explainMissingArc(tail, head) {
    const reason = this.obstacles.get(`${tail}>${head}`) ?? "no arc joins them";
    return `You cannot go from ${this.nodeNames[tail]} to ${this.nodeNames[head]}: ${reason}.`;
  }

  /**
   * Extends the path to the node. If the node is on the path already, the path is cut back to it.
   * @param {Answer} answer
   * @param {string} key
   */
  click(answer, key) {
    const path = this.readPath(answer);
    const lastNode = path[path.length - 1];
    const clicked = this.nodeOfKey.get(key) ?? SOURCE_NODE;
    if (path.includes(clicked)) {
      path.length = path.indexOf(clicked) + 1;
    } else if (this.residualArcs[lastNode].has(clicked)) {
      path.push(clicked);
    } else {
      return { answer, note: this.explainMissingArc(lastNode, clicked) };
    }
    const keys = path.slice(1).map((node) => this.nodeKeys[node]);
    const route = path.map((node) => this.nodeNames[node]).join(" → ");
    const cost = this.formatCost(this.computeCost(path));
    return { answer: { path: keys.join("_") }, note: `${route}, which costs ${cost} so far.` };
  }

  /**
   * Returns the nodes that can extend the path, each labelled with its arc's cost unless that is 0.
   * @param {Answer} answer
   */
  listNextClicks(answer) {
    const path = this.readPath(answer);
    const lastNode = path[path.length - 1];
    if (lastNode === SINK_NODE) return [];
    const clicks = [];
    for (const [head, { cost }] of this.residualArcs[lastNode]) {
      if (path.includes(head)) continue;
      const costSuffix = cost === 0n ? "" : `: ${this.formatCost(cost)}`;
      clicks.push({ key: this.nodeKeys[head], label: `→ ${this.nodeNames[head]}${costSuffix}` });
    }
    return clicks;
  }

  /** @param {Answer} answer */
  findUndoKey(answer) {
    const previousNode = this.readPath(answer).at(-2);
    return previousNode === undefined ? undefined : this.nodeKeys[previousNode];
  }

  /**
   * @param {number} tail
   * @param {number} head
   * @returns {Link}
   */
  makeLink(tail, head) {
    const from = this.nodeKeys[tail];
    const to = this.nodeKeys[head];
    const isBackward = this.residualArcs[tail].get(head)?.isBackward;
    const edgeKey = isBackward ? `${to}>${from}` : `${from}>${to}`;
    const description = `${this.nodeNames[tail]} → ${this.nodeNames[head]}`;
    return { from, to, edgeKey, isBackward, description };
  }

  /** @param {Answer} answer */
  findMarks(answer) {
    const path = this.readPath(answer);
    return {
      keys: path.map((node) => this.nodeKeys[node]),
      links: listPathSteps(path).map(({ tail, head }) => this.makeLink(tail, head)),
    };
  }

  /**
   * @param {Answer} answer
   * @returns {Outcome}
   */
  check(answer) {
    const path = this.readPath(answer);
    const wrong = { correct: false, is_whole: true, ...this.findMarks(answer) };
    for (const { tail, head } of listPathSteps(path)) {
      if (!this.residualArcs[tail].has(head)) {
        return { ...wrong, reason: this.explainMissingArc(tail, head) };
      }
    }
    if (path.at(-1) !== SINK_NODE) {
      return { ...wrong, is_whole: false, reason: "The path must start at s and end at t." };
    }
    if (new Set(path).size < path.length) {
      return { ...wrong, reason: "The path visits a node twice." };
    }
    const cost = this.computeCost(path);
    const costText = this.formatCost(cost);
    if (cost > this.minCost) {
      const objection = `it costs ${costText} and a cheaper one exists`;
      return { ...wrong, reason: `This is an augmenting path, but ${objection}.` };
    }
    const reason = `This path costs ${costText}, and none is cheaper.`;
    return { ...wrong, correct: true, reason };
  }
}
