// The inspector stands under the chart, and has the fields and buttons of the selected job or
// machine. While nothing is selected, it says how to use the workbench.

import { addButton, htmlElement } from "../common/elements.js";
import { needsLargeTargets } from "../common/touch.js";

/** @import { Workbench } from "./workbench.js" */

const HOW_TO_DRAG = "Drag a job to a gap, or onto another to swap them.";
const HOW_TO_TYPE = "Keys: Tab to a job, Space, the arrows, Space.";
const HOW_TO_TAP = "Or tap a job, then Move, then its new place.";
const HOW_TO_EDIT = "Click a job or machine to change it, or pull a bar's right edge.";

/** @param {boolean} canEdit */
function writeWorkbenchHelp(canEdit) {
  const sentences = [HOW_TO_DRAG, needsLargeTargets() ? HOW_TO_TAP : HOW_TO_TYPE];
  if (canEdit) sentences.push(HOW_TO_EDIT);
  return sentences.join(" ");
}

export class Inspector {
  /**
   * Creates all elements once, so that a field keeps the focus when the page answers an edit.
   * @param {HTMLElement} parent
   * @param {Workbench} workbench
   */
  constructor(parent, workbench) {
    this.workbench = workbench;
    /** @type {{job?: string, machine?: string}} A selected job comes with its machine's name. */
    this.subject = {};

    const { hasSolver } = workbench;
    const root = htmlElement("div", parent, { className: "inspector" });
    const helpText = writeWorkbenchHelp(hasSolver);
    this.help = htmlElement("span", root, { className: "help", textContent: helpText });
    // The title stands in for the name's field where nothing can be edited.
    this.title = htmlElement("strong", root, { hidden: hasSolver });
    this.jobControls = htmlElement("span", root, { className: "fields" });
    this.machineControls = htmlElement("span", root, { className: "fields" });

    const onlyWithSolver = { className: "fields", hidden: !hasSolver };
    const jobFields = htmlElement("span", this.jobControls, onlyWithSolver);
    /** @type {Record<string, HTMLInputElement>} Each is named by the `change` of its edits. */
    this.fields = {};
    for (const change of ["name", "length", "clique", "weight"]) {
      this.fields[change] = this.addField(jobFields, change);
    }
    for (const change of ["machine name", "speed"]) {
      this.fields[change] = this.addField(this.machineControls, change);
    }
    this.cliqueList = htmlElement("datalist", root, { id: "workbench-cliques" });
    this.fields.clique.setAttribute("list", this.cliqueList.id);
    this.fields.clique.placeholder = "none";

    const moveTitle = "Then click or tap where it should go";
    addButton(this.jobControls, "Move", () => this.pickUpJob(), moveTitle);
    const jobButtons = htmlElement("span", this.jobControls, onlyWithSolver);
    const togglePin = () => workbench.togglePin(workbench.selectedJob);
    this.pinButton = addButton(jobButtons, "Pin", togglePin, "Keep it on this machine (P)");
    const whatIfTitle = "The optimum with it on each machine, and at other lengths";
    addButton(jobButtons, "What if", () => this.askWhatIf(), whatIfTitle);
    addButton(jobButtons, "Delete job", () => this.deleteJob());
    addButton(this.machineControls, "Delete machine", () => this.deleteMachine());
  }

  /**
   * Adds a field that sends an edit when its value is committed. While it holds typing that has not
   * been committed, it lacks the attribute "data-settled", and `draw` leaves it alone.
   * @param {HTMLElement} parent
   * @param {string} change
   */
  addField(parent, change) {
    const caption = change[0].toUpperCase() + change.slice(1);
    const label = htmlElement("label", parent, { textContent: `${caption} ` });
    const field = htmlElement("input", label, { className: change, autocomplete: "off" });
    /** @param {boolean} isSettled */
    const setSettled = (isSettled) => field.toggleAttribute("data-settled", isSettled);
    setSettled(true);
    field.oninput = () => setSettled(false);
    field.onblur = () => setSettled(true);
    field.onchange = () => {
      setSettled(true);
      this.workbench.requestEdit({ change, ...this.subject, value: field.value });
    };
    return field;
  }

  pickUpJob() {
    const { workbench } = this;
    workbench.chart.bars[workbench.selectedJob].focus();
    workbench.pickUp(workbench.selectedJob)?.startAiming();
  }

  askWhatIf() {
    this.workbench.send({ kind: "what-if", about: `job:${this.subject.job}` });
  }

  deleteJob() {
    this.workbench.requestEdit({ change: "delete job", job: this.subject.job });
  }

  deleteMachine() {
    this.workbench.requestEdit({ change: "delete machine", machine: this.subject.machine });
  }

  /** Brings the inspector up to date with the workbench's selection. */
  draw() {
    const { costs, chart, selectedJob, selectedMachine, pins, isAwaitingEdit } = this.workbench;
    const { jobs, machines, key } = costs.instance;
    const job = jobs[selectedJob];
    const lane = job ? chart.spans[selectedJob].lane : selectedMachine;
    const machine = machines[lane];
    const time = job ? costs.processingTime(selectedJob, lane) : null;
    const isSameSubject = this.subject.job === job?.name && this.subject.machine === machine?.name;
    this.subject = { job: job?.name, machine: machine?.name };

    const title = job?.name ?? machine?.name ?? "";
    this.title.textContent = title;
    this.title.title = title;
    this.help.hidden = Boolean(job ?? machine);
    this.jobControls.hidden = !job;
    this.machineControls.hidden = Boolean(job) || !machine;
    this.pinButton.textContent = pins.has(selectedJob) ? "Unpin" : "Pin";
    this.fields.length.disabled = time === null;
    this.cliqueList.replaceChildren(...key.map(({ meaning }) => new Option(meaning)));

    // Until the page has made an edit, the instance still has the value from before it.
    if (isAwaitingEdit && isSameSubject) return;
    this.fillFields({
      name: job?.name,
      length: time === null ? "" : costs.formatTimeExactly(time),
      clique: job?.cliqueName,
      weight: job?.weightText,
      "machine name": machine?.name,
      speed: machine?.speed,
    });
  }

  /** @param {Record<string, string | undefined>} values */
  fillFields(values) {
    for (const [change, value = ""] of Object.entries(values)) {
      const field = this.fields[change];
      if (field.hasAttribute("data-settled") && field.value !== value) field.value = value;
    }
  }
}
