// This module shows what can be done with a job that the user has picked up.
//
// Every possible move is evaluated at once, and gets a badge with its change of the cost. The user
// aims at one move, which is then marked and described in full. The workbench carries it out.

import { htmlElement } from "../common/elements.js";
import { clamp } from "../common/geometry.js";
import { measureChartText, placeOnChart } from "./chart_elements.js";

/** @import { Point } from "../common/geometry.js" */
/** @import { Chart } from "./chart.js" */
/** @import { Costs, MoveResult } from "./costs.js" */
/** @import { Lanes, Target } from "./types.js" */
/**
 * A move is a target with its result. `x` is the target's position on the chart. Swapping the job
 * with itself stands for leaving it where it is.
 * @typedef {Target & MoveResult & {x: number, staysInPlace: boolean}} Move
 */

// These distances are in pixels.
const MOVE_BADGE_PADDING = 3;
const SWAP_BADGE_RISE = 23;
const GAP_MARKER_WIDTH = 4;
const AIM_TOOLTIP_OFFSET = { x: -40, y: -27 };
const AIM_TOOLTIP_PADDING = 20;

/** @param {Move} move */
function isInvalidMove(move) {
  return move.hasClash || move.isForbidden;
}

/**
 * Orders valid moves before invalid ones, and otherwise by their change of the cost.
 * @param {Move} first
 * @param {Move} second
 */
function compareMoves(first, second) {
  const byValidity = Number(isInvalidMove(first)) - Number(isInvalidMove(second));
  return byValidity || Number(first.costChange - second.costChange);
}

export class HeldJob {
  /**
   * @param {Chart} chart
   * @param {Costs} costs
   * @param {Lanes} lanes
   * @param {number} job
   * @param {HTMLElement} announcer This live region is told of the move that is aimed at.
   */
  constructor(chart, costs, lanes, job, announcer) {
    this.chart = chart;
    this.costs = costs;
    this.lanes = lanes;
    this.job = job;
    this.announcer = announcer;
    /** These are the moves to each machine, from left to right. */
    this.movesByLane = costs.instance.machines.map((_, lane) => this.listMoves(lane));
    /** @type {Move | null} */
    this.aimedMove = null;

    this.layer = htmlElement("div", chart.root, { className: "targets", ariaHidden: "true" });
    for (const [lane, moves] of this.movesByLane.entries()) {
      if (costs.processingTime(job, lane) === null) {
        this.markForbiddenLane(lane);
      } else {
        this.drawBadges(moves, lane);
      }
    }
    this.marker = htmlElement("div", this.layer, { className: "marker", hidden: true });
    this.tooltip = htmlElement("div", this.layer, { className: "aim", hidden: true });
    this.setHeld(true);
  }

  /** @param {boolean} isHeld */
  setHeld(isHeld) {
    const bar = this.chart.bars[this.job];
    this.chart.root.classList.toggle("holding", isHeld);
    bar.classList.toggle("held", isHeld);
    bar.ariaPressed = String(isHeld);
  }

  /** Takes all marks off the chart. */
  remove() {
    this.layer.remove();
    this.setHeld(false);
    for (const element of this.chart.laneElements) {
      element.classList.remove("forbidden");
    }
  }

  /**
   * Returns the moves to this lane, from left to right. The gaps next to the job are left out,
   * since they change nothing. If machines sort their jobs, then one gap stands for all of a
   * machine's, and the job's own machine offers only to leave the job there.
   * @param {number} lane
   */
  listMoves(lane) {
    const { chart, costs, job } = this;
    const jobs = this.lanes[lane];
    /** @type {(position: number, isSwap: boolean, x: number) => Move} */
    const makeMove = (position, isSwap, x) => {
      const target = { lane, position, isSwap };
      const staysInPlace = isSwap && jobs[position] === job;
      return { ...target, ...costs.evaluateMove(this.lanes, job, target), x, staysInPlace };
    };
    const offersOnlyStaying = costs.sortsLanes && jobs.includes(job);
    const moves = [];
    let endX = chart.originX;
    for (const [position, other] of jobs.entries()) {
      const { left, width } = chart.spans[other];
      const isGapNextToJob = other === job || jobs[position - 1] === job;
      if (!costs.sortsLanes && !isGapNextToJob) moves.push(makeMove(position, false, left));
      if (other === job || !offersOnlyStaying) {
        moves.push(makeMove(position, true, left + width / 2));
      }
      endX = left + width;
    }
    if (!offersOnlyStaying && jobs.at(-1) !== job) moves.push(makeMove(jobs.length, false, endX));
    return moves;
  }

  /** @param {number} lane */
  markForbiddenLane(lane) {
    const { chart } = this;
    chart.laneElements[lane].classList.add("forbidden");
    const properties = { className: "not-here", textContent: "may not run here" };
    placeOnChart(htmlElement("div", this.layer, properties), chart.originX, chart.laneTop(lane));
  }

  /** @param {Move} move */
  writeBadge({ costChange, hasClash, isForbidden }) {
    if (isForbidden) return "✕";
    const change = this.costs.formatChange(costChange);
    if (!hasClash) return change;
    return this.chart.isCompact ? "⚠" : `⚠${change}`;
  }

  /**
   * Draws the badges of gaps over the bars, and those of swaps on them. Of badges that would
   * overlap, only that of the better move is drawn; the other tells its cost when it is aimed at.
   * @param {Move[]} moves
   * @param {number} lane
   */
  drawBadges(moves, lane) {
    const { chart } = this;
    /** @type {{isSwap: boolean, x: number, halfWidth: number}[]} */
    const drawn = [];
    const bestFirst = moves.filter((move) => !move.staysInPlace).sort(compareMoves);
    for (const move of bestFirst) {
      const { isSwap, x } = move;
      const text = this.writeBadge(move);
      const halfWidth = measureChartText(text) / 2 + MOVE_BADGE_PADDING;
      const overlaps = drawn.some(
        (other) => other.isSwap === isSwap && Math.abs(other.x - x) < other.halfWidth + halfWidth,
      );
      if (overlaps) continue;
      drawn.push({ isSwap, x, halfWidth });

      const badge = htmlElement("div", this.layer, { className: "badge", textContent: text });
      badge.classList.toggle("swap", isSwap);
      badge.classList.toggle("bad", isInvalidMove(move));
      badge.classList.toggle("good", move.costChange < 0n && !isInvalidMove(move));
      const top = isSwap ? chart.laneTop(lane + 1) - SWAP_BADGE_RISE : chart.laneTop(lane) + 1;
      placeOnChart(badge, x, top);
    }
  }

  /**
   * Returns the span of the bar with which the move swaps.
   * @param {Move} move
   */
  findPartnerSpan({ lane, position }) {
    return this.chart.spans[this.lanes[lane][position]];
  }

  /**
   * Returns how far the move's target is from x. It is −1, and so beats any gap, if x lies in the
   * middle half of the bar to swap with, or anywhere on that bar if no gaps are offered next to it.
   * @param {Move} move
   * @param {number} x
   */
  measureDistance(move, x) {
    const distance = Math.abs(move.x - x);
    if (!move.isSwap) return distance;
    const { width } = this.findPartnerSpan(move);
    const takesWholeBar = move.staysInPlace || this.costs.sortsLanes;
    const reach = takesWholeBar ? width / 2 : width / 4;
    return distance <= reach ? -1 : distance;
  }

  /**
   * Aims at the nearest move in the point's lane, or at none if that is no machine's lane.
   * @param {Point} point In pixels from the chart's top left corner.
   */
  aimAtPoint({ x, y }) {
    const lane = Math.floor(y / this.chart.laneHeight);
    let nearest = null;
    let minDistance = Infinity;
    for (const move of this.movesByLane[lane] ?? []) {
      const distance = this.measureDistance(move, x);
      if (distance < minDistance) {
        nearest = move;
        minDistance = distance;
      }
    }
    this.aimAt(nearest);
  }

  /** Aims at the job's own place, or at the last machine if the job is not placed. */
  startAiming() {
    this.moveAim({ x: 0, y: 0 });
  }

  /**
   * Moves the aim by one target sideways or by one lane, as an arrow key does.
   * @param {Point} direction
   */
  moveAim(direction) {
    const span = this.chart.spans[this.job];
    const from = this.aimedMove ?? { lane: span.lane, x: span.left + span.width / 2 };
    const lane = clamp(from.lane + direction.y, 0, this.movesByLane.length - 1);
    if (!this.aimedMove || lane !== from.lane) {
      this.aimAtPoint({ x: from.x, y: (lane + 0.5) * this.chart.laneHeight });
    }
    if (this.aimedMove) {
      const moves = this.movesByLane[lane];
      const neighbour = moves[moves.indexOf(this.aimedMove) + direction.x];
      if (neighbour) this.aimAt(neighbour);
    }
    this.scrollToAim();
  }

  scrollToAim() {
    this.marker.scrollIntoView({ block: "nearest" });
  }

  /** @param {Move | null} move */
  aimAt(move) {
    if (move === this.aimedMove) return;
    const { chart, marker, tooltip } = this;
    this.aimedMove = move;
    marker.hidden = !move;
    tooltip.hidden = !move;
    if (!move) return;

    const gapSpan = { left: move.x - GAP_MARKER_WIDTH / 2, width: GAP_MARKER_WIDTH };
    const span = move.isSwap ? this.findPartnerSpan(move) : gapSpan;
    marker.style.width = `${span.width}px`;
    placeOnChart(marker, span.left, chart.barTop(move.lane));

    const description = this.describeMove(move);
    tooltip.textContent = description;
    this.announcer.textContent = description;
    const axisEnd = chart.originX + chart.scale * chart.horizon;
    const maxLeft = axisEnd - measureChartText(description) - AIM_TOOLTIP_PADDING;
    const left = clamp(move.x + AIM_TOOLTIP_OFFSET.x, 0, maxLeft);
    placeOnChart(tooltip, left, chart.laneTop(move.lane) + AIM_TOOLTIP_OFFSET.y);
  }

  /**
   * Says where the move leads, and what it costs or why it is forbidden.
   * @param {Move} move
   */
  describeMove({ lane, position, isSwap, staysInPlace, costChange, hasClash, isForbidden }) {
    if (staysInPlace) return "Leave it here";
    const { costs, job } = this;
    const { jobs, machines } = costs.instance;
    const machineName = machines[lane].name;
    const otherName = jobs[this.lanes[lane][position]]?.name;
    let destination;
    if (isSwap) {
      destination = `Swap with ${otherName}`;
    } else if (otherName) {
      destination = `Before ${otherName} on ${machineName}`;
    } else {
      destination = costs.sortsLanes ? `To ${machineName}` : `Last on ${machineName}`;
    }
    if (isForbidden) {
      const barredName = costs.processingTime(job, lane) === null ? jobs[job].name : otherName;
      return `${destination}: ${barredName} may not run there`;
    }
    const warning = hasClash ? ", with a clash" : "";
    return `${destination}: ${costs.formatChange(costChange)}${warning}`;
  }
}
