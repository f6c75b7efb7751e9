// The workbench. Moves happen here at once; the page hears of them afterwards, and answers edits and requests.

import { addButton, htmlElement, nameWithLabel } from "../common/elements.js";
import { Chart, applyPaint } from "./chart.js";
import { Costs } from "./costs.js";
import { shownNumber } from "../common/exact_numbers.js";
import { drawFigures } from "./figures.js";
import { Holding } from "./holding.js";
import { benchAsText, moveInWords } from "./in_words.js";
import { Inspector } from "./inspector.js";
import { listenToKeys } from "./keys.js";
import { listenToPointers } from "./pointing.js";
import { TextView } from "../common/text_view.js";

/** @import { Edit, Lanes, Note, WorkbenchData } from "./types.js" */
/** @typedef {{kind: string} & Record<string, unknown>} BenchMessage */

const LEGEND =
  "A dashed outline is a clash or a fault. ⇄ flags neighbours in the wrong order, with what a click on it saves.";
const EXERCISE_LEGEND =
  "Each machine runs its jobs in their best order. A dashed outline marks a clash.";
const LARGE_BARS_LEGEND = " Bars are not to scale where a short job is widened for tapping.";

export class Workbench {
  /**
   * @param {HTMLElement} parent
   * @param {WorkbenchData} data
   * @param {(message: BenchMessage) => void} send
   */
  constructor(parent, data, send) {
    this.send = send;
    this.isExercise = data.isExercise ?? false;
    this.hasSolver = !this.isExercise && !data.isOffline;
    this.costs = new Costs(data.instance, this.isExercise);
    /** @type {Lanes} */
    this.lanes = [];
    /** @type {Set<number>} */
    this.pins = new Set();
    this.optimum = data.optimum;
    /** @type {Note | null | undefined} */
    this.note = null;
    /** @type {Holding | null} */
    this.holding = null;
    /** @type {WorkbenchData | null} What came while a job was in the user's hand. */
    this.postponed = null;
    /** @type {{job?: string, machine?: string}} */
    this.selected = {};
    this.isGesturing = false;
    this.isWaiting = false; // For the page to make an edit.
    this.root = htmlElement("div", parent, {
      className: `own-controls workbench ${this.hasSolver ? "" : "fixed"} ${data.fills ? "filling" : ""}`,
    });
    this.buttons = this.addButtons(
      htmlElement("div", this.root, { className: "fields", hidden: !this.hasSolver }),
    );
    const top = htmlElement("div", this.root, { className: "top" });
    this.figures = htmlElement("dl", top, { className: "facts" });
    const words = htmlElement("div", top, { className: "note" });
    this.noteText = htmlElement("p", words, { role: "status" });
    this.offer = addButton(words, "Make this move", () =>
      this.arrange(this.withUnplaced(this.note?.offer ?? [])),
    );
    if (data.isOffline) top.append(this.buttons.sort);
    this.chart = new Chart(this.root, data.fills ?? false, this.isExercise);
    this.inspector = new Inspector(this.root, this);
    const tools = htmlElement("div", this.root, { className: "bench-tools" });
    this.legend = htmlElement("div", tools, { className: "legend" });
    this.lastMove = "";
    this.announcer = htmlElement("p", this.root, { className: "unseen", ariaLive: "polite" });
    this.textView = new TextView(this.root, tools, () => benchAsText(this));
    listenToPointers(this);
    listenToKeys(this);
    this.followSize();
    this.update(data);
  }

  /** @param {HTMLElement} row */
  addButtons(row) {
    /** @type {(text: string, request: string, title: string) => HTMLButtonElement} */
    const addRequest = (text, request, title) =>
      addButton(row, text, () => this.send({ kind: "request", request }), title);
    const sort = () => this.arrange(this.lanes.map((jobs, lane) => this.costs.sorted(jobs, lane)));
    return {
      sort: addButton(row, "Sort", sort, "The best order on every machine"),
      advise: addRequest("Next move", "advise", "A good move, with its reason"),
      complete: addRequest(
        "Complete",
        "complete",
        "The best schedule that keeps the pinned jobs on their machines",
      ),
      glide: addRequest(
        "Glide to optimum",
        "glide",
        "An optimum for which few jobs change machine",
      ),
      addJob: addButton(row, "Add job", () => this.edit({ change: "add job" })),
      addMachine: addButton(row, "Add machine", () => this.edit({ change: "add machine" })),
    };
  }

  followSize() {
    const { root, fills } = this.chart,
      sizeNow = () => `${root.clientWidth} ${fills && root.clientHeight}`;
    let size = sizeNow();
    new ResizeObserver(() =>
      requestAnimationFrame(() => {
        if (size === sizeNow() || !root.clientWidth) return;
        size = sizeNow();
        this.letGo(false);
        this.draw();
      }),
    ).observe(root);
  }

  get selectedJob() {
    return this.costs.instance.jobs.findIndex(({ name }) => name === this.selected.job);
  }

  get selectedMachine() {
    return this.costs.instance.machines.findIndex(({ name }) => name === this.selected.machine);
  }

  /** @param {number[][]} lanes */
  withUnplaced(lanes) {
    const placed = new Set(lanes.flat());
    return [...lanes, [...this.costs.instance.jobs.keys()].filter((job) => !placed.has(job))];
  }

  /** @param {WorkbenchData} data From a page that has heard of every move so far. */
  update(data) {
    const isSameInstance = data.instance.fingerprint === this.costs.instance.fingerprint;
    this.postponed =
      this.isGesturing || (this.holding && isSameInstance && !this.differsFrom(data)) ? data : null;
    if (this.postponed) return;
    this.letGo(false);
    const known = new Set(this.costs.instance.jobs.map(({ name }) => name)),
      hadFocus = this.chart.front.contains(document.activeElement);
    const added = data.instance.jobs.filter(({ name }) => !known.has(name));
    if (this.isWaiting && added.length === 1) this.selected = { job: added[0].name };
    const renamed = data.instance.machines[this.selectedMachine];
    if (renamed && data.instance.machines.length === this.costs.instance.machines.length)
      this.selected = { machine: renamed.name };
    if (!isSameInstance) this.costs = new Costs(data.instance, this.isExercise);
    const before = this.lanes,
      isMove = isSameInstance && before.length && this.differsFrom(data);
    Object.assign(this, {
      lanes: this.withUnplaced(data.lanes),
      pins: new Set(data.pins),
      optimum: data.optimum,
      isWaiting: false,
    });
    if (isMove || !isSameInstance)
      this.announcer.textContent = this.lastMove = isMove ? moveInWords(this, before) : "";
    this.note = data.isBusy ? { text: "Working on it…" } : data.note;
    this.draw();
    if (hadFocus && !this.chart.front.contains(document.activeElement)) this.chart.bars[0]?.focus();
  }

  /** @param {WorkbenchData} data */
  differsFrom(data) {
    return JSON.stringify(data.lanes) !== JSON.stringify(this.lanes.slice(0, -1));
  }

  /** @param {boolean} isGesturing */
  setGesturing(isGesturing) {
    this.isGesturing = isGesturing;
    if (!isGesturing && this.postponed) this.update(this.postponed);
  }

  /** @param {{job?: number, machine?: number}} choice */
  select({ job = -1, machine = -1 }) {
    const { jobs, machines } = this.costs.instance;
    this.selected = {
      job: jobs[job]?.name,
      machine: this.hasSolver ? machines[machine]?.name : undefined,
    };
    this.markBars();
    this.inspector.draw();
  }

  /** @param {number} job */
  hold(job) {
    if (this.isWaiting) return null;
    this.holding ??= new Holding(this.chart, this.costs, this.lanes, job, this.announcer);
    return this.holding;
  }

  /** @param {boolean} isDropped */
  letGo(isDropped) {
    const { holding } = this,
      aimed = isDropped ? holding?.aimed : null;
    if (!holding) return;
    holding.release();
    this.holding = null;
    if (aimed && !aimed.isHome && !aimed.forbidden) this.arrange(aimed.lanes);
    else if (this.postponed && !this.isGesturing) this.update(this.postponed);
    if (aimed?.forbidden && !aimed.isHome)
      this.tell({ text: `${holding.describe(aimed)}.`, isFault: true });
  }

  /** @param {Note | null} note */
  tell(note) {
    this.note = note;
    this.markBars();
    this.drawWords();
  }

  /** @param {Lanes} lanes */
  arrange(lanes) {
    if (this.isWaiting) return;
    this.letGo(false);
    const { instance } = this.costs;
    if (this.postponed?.instance.fingerprint === instance.fingerprint)
      this.optimum = this.postponed.optimum;
    const before = this.lanes;
    Object.assign(this, { lanes, note: null, postponed: null });
    if (lanes !== before) this.announcer.textContent = this.lastMove = moveInWords(this, before);
    this.draw();
    this.send({
      kind: "arrange",
      fingerprint: instance.fingerprint,
      lanes: lanes.slice(0, -1),
      pins: [...this.pins],
    });
  }

  /** @param {number} job */
  togglePin(job) {
    if (!this.pins.delete(job)) this.pins.add(job);
    this.arrange(this.lanes);
  }

  /** @param {Edit} edit */
  edit(edit) {
    this.letGo(false);
    Object.assign(this, { isWaiting: true, note: null, postponed: null });
    this.drawWords();
    this.send({ kind: "edit", edit });
  }

  draw() {
    const { chart, costs, lanes } = this;
    // The words first, since a chart that fills takes the room that they leave.
    this.drawLegend();
    drawFigures(this.figures, this);
    chart.draw(costs, lanes);
    chart.drawFlags(costs, lanes, (job, lane, place) =>
      this.arrange(costs.outcome(lanes, job, { lane, place, swaps: true }).lanes),
    );
    this.markBars();
    this.inspector.draw();
    this.drawWords();
    this.textView.refresh();
  }

  drawLegend() {
    this.legend.replaceChildren();
    for (const entry of this.costs.instance.key) {
      const key = htmlElement("span", this.legend, { className: "key" });
      applyPaint(htmlElement("i", key), entry);
      key.append(entry.meaning);
    }
    htmlElement("span", this.legend, { textContent: this.isExercise ? EXERCISE_LEGEND : LEGEND });
    if (this.chart.hasLargeBars) this.legend.append(LARGE_BARS_LEGEND);
  }

  markBars() {
    const { costs, lanes, note, selectedJob } = this,
      { jobs, machines, hallSet } = costs.instance;
    const faulty = new Set([
      ...costs.clashing(lanes),
      ...costs.misplaced(lanes),
      ...(note?.isFault ? (note.jobs ?? []) : []),
    ]);
    const noted = new Set(note?.jobs ?? hallSet?.jobs);
    this.chart.bars.forEach((bar, job) => {
      const { lane } = this.chart.spans[job],
        time = costs.time(job, lane),
        { name, cliqueName, weightText } = jobs[job];
      const marks = {
        clash: faulty.has(job),
        misplaced: time === null,
        noted: noted.has(job),
        pinned: this.pins.has(job),
        selected: job === selectedJob,
      };
      for (const [mark, applies] of Object.entries(marks)) bar.classList.toggle(mark, applies);
      const where = machines[lane] ? `on ${machines[lane].name}` : "not placed";
      const length =
        time === null
          ? "may not run there"
          : `length ${shownNumber(time * costs.timeUnit[0], costs.timeUnit[1])}`;
      const parts = [
        name,
        cliqueName && `clique ${cliqueName}`,
        where,
        machines[lane] && length,
        `weight ${weightText}`,
        marks.pinned && "pinned",
        marks.clash && "at fault",
      ];
      bar.title = parts.filter(Boolean).join(", ");
      bar.ariaLabel = nameWithLabel(bar.title, bar.textContent ?? "");
      bar.ariaPressed = String(job === this.holding?.job);
      bar.tabIndex = job === Math.max(0, selectedJob) ? 0 : -1;
    });
  }

  /** Why the schedule has no cost, or the instance no schedule. */
  standingFault() {
    const { hallSet, jobs } = this.costs.instance,
      misplaced = this.costs.misplaced(this.lanes);
    if (hallSet) return `No schedule exists. ${hallSet.text}`;
    const more = misplaced.length > 1 ? `, nor are ${misplaced.length - 1} more` : "";
    return misplaced.length
      ? `${jobs[misplaced[0]].name} is not on a machine that it may use${more}, so there is no cost yet.`
      : "";
  }

  drawWords() {
    const fault = this.isWaiting ? "" : this.standingFault(),
      note = this.note ?? { text: fault, isFault: Boolean(fault) };
    drawFigures(this.figures, this);
    this.root.classList.toggle("waiting", this.isWaiting);
    this.noteText.textContent = note.text;
    this.noteText.className = note.isFault ? "bad" : "";
    this.offer.hidden = !note.offer;
    this.buttons.sort.disabled = !this.chart.flags.childElementCount;
    this.buttons.complete.textContent = this.pins.size
      ? `Complete (${this.pins.size} pinned)`
      : "Complete";
  }
}
