// The fields and buttons of the selected job or machine.

import { addButton, htmlElement } from "../common/elements.js";
import { exactText } from "../common/exact_numbers.js";
import { needsLargeTargets } from "../common/touch.js";

/** @import { Workbench } from "./workbench.js" */

const HOW_TO = "Drag a job to a gap, or onto another to swap them.";
const HOW_TO_TYPE = " Keys: Tab to a job, Space, the arrows, Space.";
const HOW_TO_TAP = " Or tap a job, then Move, then its new place.";
const HOW_TO_EDIT = " Click a job or machine to change it, or pull a bar's right edge.";

export class Inspector {
  /**
   * Its elements stay, so that a field keeps the focus while the page answers.
   * @param {HTMLElement} parent
   * @param {Workbench} bench
   */
  constructor(parent, bench) {
    this.bench = bench;
    const root = htmlElement("div", parent, { className: "inspector" });
    const howTo = HOW_TO + (needsLargeTargets() ? HOW_TO_TAP : HOW_TO_TYPE);
    this.help = htmlElement("span", root, {
      className: "help",
      textContent: bench.hasSolver ? howTo + HOW_TO_EDIT : howTo,
    });
    this.title = htmlElement("strong", root);
    this.ofJob = htmlElement("span", root, { className: "fields" });
    this.ofMachine = htmlElement("span", root, { className: "fields" });
    /** @type {{job?: string, machine?: string}} */
    this.subject = {};
    const [editing, more] = [0, 1].map(() =>
      htmlElement("span", this.ofJob, { className: "fields", hidden: !bench.hasSolver }),
    );
    this.fields = Object.fromEntries(
      ["name", "length", "clique", "weight"].map((change) => [
        change,
        this.addField(editing, change),
      ]),
    );
    this.fields["machine name"] = this.addField(this.ofMachine, "machine name");
    this.fields.speed = this.addField(this.ofMachine, "speed");
    this.cliques = htmlElement("datalist", root, { id: "workbench-cliques" });
    this.fields.clique.setAttribute("list", this.cliques.id);
    this.fields.clique.placeholder = "none";
    more.before(
      addButton(this.ofJob, "Move", () => this.pickUp(), "Then click or tap where it should go"),
    );
    this.pin = addButton(
      more,
      "Pin",
      () => bench.togglePin(bench.selectedJob),
      "Keep it on this machine (P)",
    );
    addButton(
      more,
      "What if",
      () => bench.send({ kind: "what-if", about: `job:${this.subject.job}` }),
      "The optimum with it on each machine, and at other lengths",
    );
    addButton(more, "Delete job", () =>
      bench.edit({ change: "delete job", job: this.subject.job }),
    );
    addButton(this.ofMachine, "Delete machine", () =>
      bench.edit({ change: "delete machine", machine: this.subject.machine }),
    );
  }

  pickUp() {
    const { bench } = this;
    bench.chart.bars[bench.selectedJob].focus();
    bench.hold(bench.selectedJob)?.step(0, 0);
  }

  /**
   * @param {HTMLElement} parent
   * @param {string} change
   */
  addField(parent, change) {
    const label = htmlElement("label", parent, {
      textContent: `${change[0].toUpperCase()}${change.slice(1)} `,
    });
    const field = htmlElement("input", label, { className: change, autocomplete: "off" });
    field.toggleAttribute("data-settled", true);
    field.oninput = () => field.toggleAttribute("data-settled", false);
    field.onblur = () => field.toggleAttribute("data-settled", true);
    field.onchange = () => {
      field.toggleAttribute("data-settled", true);
      this.bench.edit({ change, ...this.subject, value: field.value });
    };
    return field;
  }

  draw() {
    const { costs, chart, selectedJob, selectedMachine, pins, isWaiting } = this.bench,
      { jobs, machines, key } = costs.instance;
    const job = jobs[selectedJob],
      lane = job ? chart.spans[selectedJob].lane : selectedMachine,
      machine = machines[lane];
    const time = job ? costs.time(selectedJob, lane) : null,
      before = this.subject;
    this.subject = { job: job?.name, machine: machine?.name };
    this.title.textContent = this.title.title = job?.name ?? machine?.name ?? "";
    this.title.hidden = this.bench.hasSolver;
    this.help.hidden = Boolean(job ?? machine);
    this.ofJob.hidden = !job;
    this.ofMachine.hidden = Boolean(job) || !machine;
    this.pin.textContent = pins.has(selectedJob) ? "Unpin" : "Pin";
    this.fields.length.disabled = time === null;
    this.cliques.replaceChildren(...key.map(({ meaning }) => new Option(meaning)));
    if (isWaiting && before.job === this.subject.job && before.machine === this.subject.machine)
      return;
    const length = time === null ? "" : exactText(time * costs.timeUnit[0], costs.timeUnit[1]);
    const values = {
      name: job?.name,
      length,
      clique: job?.cliqueName,
      weight: job?.weightText,
      "machine name": machine?.name,
      speed: machine?.speed,
    };
    for (const [change, value] of Object.entries(values)) {
      const field = this.fields[change];
      if (field.hasAttribute("data-settled") && field.value !== (value ?? ""))
        field.value = value ?? "";
    }
  }
}
