// The workbench's data, as figures/workbench_data.py writes it. Whole numbers come as text.

/** @typedef {{fill: string, hatch: string}} Paint */
/**
 * @typedef {object} JobData
 * @property {string} name
 * @property {string[]} labels
 * @property {number} clique
 * @property {string} cliqueName
 * @property {string} weight
 * @property {string} weightText
 * @property {(string | null)[]} times
 * @property {Paint & {ink: string}} paint
 */
/**
 * @typedef {object} InstanceData
 * @property {string} fingerprint
 * @property {JobData[]} jobs
 * @property {{name: string, labels: string[], speed: string}[]} machines
 * @property {string[]} timeUnit Numerator and denominator.
 * @property {string[]} costUnit
 * @property {string} problem
 * @property {(Paint & {meaning: string})[]} key
 * @property {{jobs: number[], machines: number[], text: string} | null} hallSet
 */
/** @typedef {number[][]} Lanes For each machine its jobs in order, and last the jobs that are not placed. */
/** @typedef {{text: string, isFault?: boolean, jobs?: number[], offer?: number[][] | null}} Note */
/**
 * @typedef {object} WorkbenchData
 * @property {InstanceData} instance
 * @property {number[][]} lanes
 * @property {number[]} pins
 * @property {{cost: string, bound: string} | null} [optimum] Null while it is not known.
 * @property {Note | null} [note]
 * @property {boolean} [isBusy]
 * @property {boolean} [isExercise] Then machines sort themselves, and neither edits nor the solver are offered.
 * @property {boolean} [isOffline] Then only the schedule can change.
 * @property {boolean} [fills] Its height is given.
 */
/** @typedef {{lane: number, place: number, swaps: boolean}} Target With the job at this place, or into the gap before it. */
/** @typedef {{change: string, job?: string, machine?: string, value?: string}} Edit */

export {};
