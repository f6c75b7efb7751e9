// The workbench is a Gantt chart on which the user moves jobs by hand, and sees what that costs.
//
// A move is made here at once, and the page is told of it afterwards. Edits of the instance and
// requests to the solver are only sent to the page, which answers by calling `update`. Data that
// arrives in the middle of a move is postponed, so that the chart stays still under the pointer.

import { addButton, htmlElement, nameWithLabel } from "../common/elements.js";
import { TextView } from "../common/text_view.js";
import { Chart } from "./chart.js";
import { applyPaint } from "./chart_elements.js";
import { Costs } from "./costs.js";
import {
  describeJobBar,
  describeScheduleChange,
  explainMissingCost,
  workbenchAsText,
} from "./descriptions.js";
import { drawWorkbenchFacts } from "./facts.js";
import { HeldJob } from "./held_job.js";
import { Inspector } from "./inspector.js";
import { addWorkbenchKeyListeners } from "./keyboard_input.js";
import { PointerInput } from "./pointer_input.js";
import { drawSwapFlags } from "./swap_flags.js";

/** @import { Edit, InstanceData, Lanes, Note, WorkbenchData } from "./types.js" */
/**
 * The kind of a message to the page is "arrange", "edit", "request" or "what-if".
 * @typedef {{kind: string} & Record<string, unknown>} WorkbenchMessage
 */

const WORKBENCH_LEGEND =
  "A dashed outline is a clash or a fault. " +
  "⇄ flags neighbours in the wrong order, with what a click on it saves.";
const EXERCISE_LEGEND =
  "Each machine runs its jobs in their best order. A dashed outline marks a clash.";
const LARGE_BARS_LEGEND = " Bars are not to scale where a short job is widened for tapping.";

export class Workbench {
  /**
   * @param {HTMLElement} parent
   * @param {WorkbenchData} data
   * @param {(message: WorkbenchMessage) => void} send It passes a message to the page.
   */
  constructor(parent, data, send) {
    this.send = send;
    this.isExercise = data.isExercise ?? false;
    this.hasSolver = !this.isExercise && !data.isOffline;
    this.costs = new Costs(data.instance, this.isExercise);
    /** @type {Lanes} The last lane has the jobs that are not placed. */
    this.lanes = [];
    /** @type {Set<number>} */
    this.pins = new Set();
    this.optimum = data.optimum;
    /** @type {Note | null | undefined} */
    this.note = null;
    /** This describes the latest change of the schedule. */
    this.lastMove = "";
    /** @type {{job?: string, machine?: string}} It holds a name, since edits change the indices. */
    this.selection = {};
    /** @type {HeldJob | null} */
    this.heldJob = null;
    /** @type {WorkbenchData | null} */
    this.postponedData = null;
    /** This is true while a pointer that was pressed on a bar is down. */
    this.isPointerDown = false;
    /** This is true from sending an edit until the next update. No job can be moved meanwhile. */
    this.isAwaitingEdit = false;

    this.root = htmlElement("div", parent, { className: "own-controls workbench" });
    this.root.classList.toggle("fixed", !this.hasSolver);
    this.root.classList.toggle("filling", Boolean(data.fills));
    this.buttons = this.addToolbar();
    const header = htmlElement("div", this.root, { className: "top" });
    this.factList = htmlElement("dl", header, { className: "facts" });
    const noteArea = htmlElement("div", header, { className: "note" });
    this.noteText = htmlElement("p", noteArea, { role: "status" });
    this.offerButton = addButton(noteArea, "Make this move", () => this.acceptOffer());
    // Without a server the toolbar is hidden, but sorting still works.
    if (data.isOffline) header.append(this.buttons.sort);
    this.chart = new Chart(this.root, data.fills ?? false, this.isExercise);
    this.inspector = new Inspector(this.root, this);
    const footer = htmlElement("div", this.root, { className: "bench-tools" });
    this.legend = htmlElement("div", footer, { className: "legend" });
    this.announcer = htmlElement("p", this.root, { className: "unseen", ariaLive: "polite" });
    this.textView = new TextView(this.root, footer, () => workbenchAsText(this));

    new PointerInput(this);
    addWorkbenchKeyListeners(this);
    this.chart.watchSize(() => {
      this.release(false);
      this.draw();
    });
    this.update(data);
  }

  /** Adds the row of buttons, and returns those that change later. */
  addToolbar() {
    const row = htmlElement("div", this.root, { className: "fields", hidden: !this.hasSolver });
    /** @type {(text: string, request: string, title: string) => HTMLButtonElement} */
    const addRequestButton = (text, request, title) =>
      addButton(row, text, () => this.send({ kind: "request", request }), title);

    const sort = addButton(row, "Sort", () => this.sortLanes(), "The best order on every machine");
    addRequestButton("Next move", "advise", "A good move, with its reason");
    const completeTitle = "The best schedule that keeps the pinned jobs on their machines";
    const complete = addRequestButton("Complete", "complete", completeTitle);
    addRequestButton("Glide to optimum", "glide", "An optimum for which few jobs change machine");
    addButton(row, "Add job", () => this.requestEdit({ change: "add job" }));
    addButton(row, "Add machine", () => this.requestEdit({ change: "add machine" }));
    return { sort, complete };
  }

  /** This is the index of the selected job, or −1. */
  get selectedJob() {
    return this.costs.instance.jobs.findIndex(({ name }) => name === this.selection.job);
  }

  /** This is the index of the selected machine, or −1. */
  get selectedMachine() {
    return this.costs.instance.machines.findIndex(({ name }) => name === this.selection.machine);
  }

  /**
   * Returns whether the machines have exactly these jobs, in this order.
   * @param {number[][]} machineLanes
   */
  hasLanes(machineLanes) {
    return JSON.stringify(machineLanes) === JSON.stringify(this.lanes.slice(0, -1));
  }

  /**
   * Returns the machines' lanes, followed by a lane with all other jobs.
   * @param {number[][]} machineLanes
   */
  withUnplacedLane(machineLanes) {
    const placed = new Set(machineLanes.flat());
    const unplaced = [...this.costs.instance.jobs.keys()].filter((job) => !placed.has(job));
    return [...machineLanes, unplaced];
  }

  /**
   * Shows data from the page, which must have heard of every move so far.
   * @param {WorkbenchData} data
   */
  update(data) {
    const isSameInstance = data.instance.fingerprint === this.costs.instance.fingerprint;
    const isSameSchedule = isSameInstance && this.hasLanes(data.lanes);
    // A job that is held without the pointer is released only if the schedule has changed.
    if (this.isPointerDown || (this.heldJob && isSameSchedule)) {
      this.postponedData = data;
      return;
    }
    this.postponedData = null;
    this.release(false);
    const hadFocus = this.chart.hasFocusedBar;
    this.carrySelectionTo(data.instance);
    if (!isSameInstance) this.costs = new Costs(data.instance, this.isExercise);

    const previousLanes = this.lanes;
    this.lanes = this.withUnplacedLane(data.lanes);
    this.pins = new Set(data.pins);
    this.optimum = data.optimum;
    this.note = data.isBusy ? { text: "Working on it…" } : data.note;
    this.isAwaitingEdit = false;
    if (!isSameInstance) {
      this.announceMove("");
    } else if (!isSameSchedule && previousLanes.length > 0) {
      this.announceMove(describeScheduleChange(this.costs, previousLanes, this.lanes));
    }
    this.draw();
    // The focused job may have been deleted.
    if (hadFocus && !this.chart.hasFocusedBar) this.chart.bars[0]?.focus();
  }

  /**
   * Selects a job that an edit has added or renamed, and keeps a renamed machine selected.
   * @param {InstanceData} newInstance
   */
  carrySelectionTo(newInstance) {
    const oldInstance = this.costs.instance;
    const oldNames = new Set(oldInstance.jobs.map(({ name }) => name));
    const newJobs = newInstance.jobs.filter(({ name }) => !oldNames.has(name));
    if (this.isAwaitingEdit && newJobs.length === 1) this.selection = { job: newJobs[0].name };
    const machine = newInstance.machines[this.selectedMachine];
    if (machine && newInstance.machines.length === oldInstance.machines.length) {
      this.selection = { machine: machine.name };
    }
  }

  /** @param {string} description */
  announceMove(description) {
    this.lastMove = description;
    this.announcer.textContent = description;
  }

  /** @param {boolean} isPointerDown */
  setPointerDown(isPointerDown) {
    this.isPointerDown = isPointerDown;
    this.applyPostponedData();
  }

  applyPostponedData() {
    if (this.postponedData && !this.isPointerDown) this.update(this.postponedData);
  }

  /**
   * Selects a job, a machine or nothing. Machines can be selected only where they can be edited.
   * @param {{job?: number, machine?: number}} indices
   */
  select({ job = -1, machine = -1 }) {
    const { jobs, machines } = this.costs.instance;
    const machineName = this.hasSolver ? machines[machine]?.name : undefined;
    this.selection = { job: jobs[job]?.name, machine: machineName };
    this.markBars();
    this.inspector.draw();
  }

  /**
   * Picks the job up, unless one is held already. Returns the held job, or null during an edit.
   * @param {number} job
   */
  pickUp(job) {
    if (this.isAwaitingEdit) return null;
    this.heldJob ??= new HeldJob(this.chart, this.costs, this.lanes, job, this.announcer);
    return this.heldJob;
  }

  /**
   * Lets go of the held job, if there is one.
   * @param {boolean} isDropped Whether it moves to the target that is aimed at, or stays.
   */
  release(isDropped) {
    const { heldJob } = this;
    if (!heldJob) return;
    heldJob.remove();
    this.heldJob = null;
    const move = isDropped ? heldJob.aimedMove : null;
    if (!move || move.staysInPlace) {
      this.applyPostponedData();
    } else if (move.isForbidden) {
      this.applyPostponedData();
      this.showNote({ text: `${heldJob.describeMove(move)}.`, isFault: true });
    } else {
      this.arrange(move.lanes);
    }
  }

  /** @param {Note | null} note */
  showNote(note) {
    this.note = note;
    this.markBars();
    this.drawStatus();
  }

  /**
   * Shows a schedule that the user has made, and tells the page of it and of the pins.
   * @param {Lanes} lanes
   */
  arrange(lanes) {
    if (this.isAwaitingEdit) return;
    this.release(false);
    const { fingerprint } = this.costs.instance;
    // Of postponed data, only the optimum is still valid after the move.
    if (this.postponedData?.instance.fingerprint === fingerprint) {
      this.optimum = this.postponedData.optimum;
    }
    this.postponedData = null;
    if (lanes !== this.lanes) {
      this.announceMove(describeScheduleChange(this.costs, this.lanes, lanes));
    }
    this.lanes = lanes;
    this.note = null;
    this.draw();
    this.send({ kind: "arrange", fingerprint, lanes: lanes.slice(0, -1), pins: [...this.pins] });
  }

  sortLanes() {
    this.arrange(this.lanes.map((jobs, lane) => this.costs.sortBySmithsRule(jobs, lane)));
  }

  /** Makes the move that the note suggests. */
  acceptOffer() {
    this.arrange(this.withUnplacedLane(this.note?.offer ?? []));
  }

  /** @param {number} job */
  togglePin(job) {
    if (this.pins.has(job)) {
      this.pins.delete(job);
    } else {
      this.pins.add(job);
    }
    this.arrange(this.lanes);
  }

  /**
   * Asks the page to change the instance, and blocks moves until it has answered.
   * @param {Edit} edit
   */
  requestEdit(edit) {
    this.release(false);
    this.isAwaitingEdit = true;
    this.note = null;
    this.postponedData = null;
    this.drawStatus();
    this.send({ kind: "edit", edit });
  }

  draw() {
    const { chart, costs, lanes } = this;
    // The text comes first, since a chart that fills its space takes the room that the text leaves.
    this.drawLegend();
    drawWorkbenchFacts(this.factList, this);
    chart.draw(costs, lanes);
    drawSwapFlags(chart, costs, lanes, (swappedLanes) => this.arrange(swappedLanes));
    this.markBars();
    this.inspector.draw();
    this.drawStatus();
    this.textView.refresh();
  }

  drawLegend() {
    const { legend } = this;
    legend.replaceChildren();
    for (const entry of this.costs.instance.key) {
      const item = htmlElement("span", legend, { className: "key" });
      applyPaint(htmlElement("i", item), entry);
      item.append(entry.meaning);
    }
    const explanation = this.isExercise ? EXERCISE_LEGEND : WORKBENCH_LEGEND;
    htmlElement("span", legend, { textContent: explanation });
    if (this.chart.hasLargeBars) legend.append(LARGE_BARS_LEGEND);
  }

  /** Gives each bar the classes and the description that go with the state of its job. */
  markBars() {
    const { chart, costs, lanes, note, selectedJob } = this;
    const misplaced = new Set(costs.findMisplacedJobs(lanes));
    const clashing = new Set(costs.findClashingJobs(lanes));
    const blamed = new Set(note?.isFault ? note.jobs : []);
    const noted = new Set(note?.jobs ?? costs.instance.hallSet?.jobs);
    // Tab stops at one bar only, and the arrow keys lead to the others.
    const tabStop = Math.max(0, selectedJob);
    for (const [job, bar] of chart.bars.entries()) {
      const isAtFault = misplaced.has(job) || clashing.has(job) || blamed.has(job);
      const isPinned = this.pins.has(job);
      bar.classList.toggle("clash", isAtFault);
      bar.classList.toggle("misplaced", misplaced.has(job));
      bar.classList.toggle("noted", noted.has(job));
      bar.classList.toggle("pinned", isPinned);
      bar.classList.toggle("selected", job === selectedJob);
      bar.title = describeJobBar(costs, job, chart.spans[job].lane, { isPinned, isAtFault });
      bar.ariaLabel = nameWithLabel(bar.title, bar.textContent ?? "");
      bar.ariaPressed = String(job === this.heldJob?.job);
      bar.tabIndex = job === tabStop ? 0 : -1;
    }
  }

  /** Draws what stands over the chart: the facts, the note, and the state of the buttons. */
  drawStatus() {
    const problem = this.isAwaitingEdit ? "" : explainMissingCost(this.costs, this.lanes);
    const note = this.note ?? { text: problem, isFault: Boolean(problem) };
    drawWorkbenchFacts(this.factList, this);
    this.root.classList.toggle("waiting", this.isAwaitingEdit);
    this.noteText.textContent = note.text;
    this.noteText.className = note.isFault ? "bad" : "";
    this.offerButton.hidden = !note.offer;
    this.buttons.sort.disabled = this.chart.flagLayer.childElementCount === 0;
    const pinCount = this.pins.size;
    this.buttons.complete.textContent = pinCount ? `Complete (${pinCount} pinned)` : "Complete";
  }
}
