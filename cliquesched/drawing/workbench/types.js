// These types describe the workbench's data, as figures/workbench_data.py writes it.
//
// Jobs and machines are referred to by their indices. Times, weights and costs are integer
// multiples of the instance's units, and come as strings because they may be too large for a
// JavaScript number.

/** @typedef {{fill: string, hatch: string}} Paint */

/**
 * @typedef {object} JobData
 * @property {string} name
 * @property {string[]} labels The name and its shortened forms, from the longest to the shortest.
 * @property {number} clique A job without a clique has a number of its own.
 * @property {string} cliqueName It is empty for a job without a clique.
 * @property {string} weight
 * @property {string} weightText The weight as the user would write it.
 * @property {(string | null)[]} times Its time on each machine, or null where it may not run.
 * @property {Paint & {ink: string}} paint `ink` is the colour of the label.
 */

/** @typedef {{name: string, labels: string[], speed: string}} MachineData */

/**
 * @typedef {object} InstanceData
 * @property {string} fingerprint It changes whenever the instance does.
 * @property {JobData[]} jobs
 * @property {MachineData[]} machines
 * @property {string[]} timeUnit Its numerator and denominator.
 * @property {string[]} costUnit Its numerator and denominator.
 * @property {string} problem The instance's class in the three-field notation.
 * @property {(Paint & {meaning: string})[]} key The colour key of the cliques.
 * @property {{jobs: number[], machines: number[], text: string} | null} hallSet If no schedule
 *   exists, this has jobs of one clique and the too few machines that they may use.
 */

/**
 * A lane lists jobs in their order. There is one for each machine, and the workbench adds a last
 * one for the jobs that are not placed.
 * @typedef {number[][]} Lanes
 */

/**
 * A note is a message over the chart.
 * @typedef {object} Note
 * @property {string} text
 * @property {boolean} [isFault] Whether it reports an error.
 * @property {number[]} [jobs] These jobs are marked.
 * @property {number[][] | null} [offer] The machines' lanes after a move that it suggests.
 */

/**
 * @typedef {object} WorkbenchData
 * @property {InstanceData} instance
 * @property {number[][]} lanes The machines' lanes.
 * @property {number[]} pins The jobs that the solver must leave on their machines.
 * @property {{cost: string, bound: string} | null} [optimum] The best known cost and a lower bound,
 *   or null while they are not known.
 * @property {Note | null} [note]
 * @property {boolean} [isBusy] Whether the server is working on a request.
 * @property {boolean} [isExercise] Machines then sort their jobs, and only moves are offered.
 * @property {boolean} [isOffline] There is then no server, so only the schedule can change.
 * @property {boolean} [fills] Whether the workbench's height is given.
 */

/**
 * A job that is moved to this target swaps with the job at the position in the lane, or else goes
 * into the gap before that position.
 * @typedef {{lane: number, position: number, isSwap: boolean}} Target
 */

/**
 * An edit asks the server to change the instance. It refers to jobs and machines by their names.
 * @typedef {{change: string, job?: string, machine?: string, value?: string}} Edit
 */

export {};
