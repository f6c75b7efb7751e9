// This module lets a student reload the page without typing their number again.
//
// A reload reveals nothing that was not on the screen just before. Every other way into the page
// must ask who is there. Browsers also restore sessionStorage for Back and for a reopened tab, so
// the number counts only if the browser reports a reload and the page was left a moment ago.

// This is long enough for a slow reload, and too short for the next student to sit down.
const MAX_RELOAD_MS = 30000;

/** @param {string} assignmentName */
function reloadKey(assignmentName) {
  return `cliquesched:homework:${assignmentName}:reload`;
}

/**
 * Note who was working when the page was left.
 * @param {string} assignmentName
 * @param {string} student
 */
export function rememberForReload(assignmentName, student) {
  try {
    const note = { student, leftAt: Date.now() };
    sessionStorage.setItem(reloadKey(assignmentName), JSON.stringify(note));
  } catch {
    // Without storage, the page asks for the number again.
  }
}

/**
 * Delete the note, and return its student if the page has just been reloaded, or else "".
 * @param {string} assignmentName
 * @returns {string}
 */
export function takeStudentAfterReload(assignmentName) {
  try {
    const note = JSON.parse(sessionStorage.getItem(reloadKey(assignmentName)) ?? "null");
    sessionStorage.removeItem(reloadKey(assignmentName));
    const [navigation] = performance.getEntriesByType("navigation");
    const isReload = /** @type {PerformanceNavigationTiming} */ (navigation).type === "reload";
    return note && isReload && Date.now() - note.leftAt < MAX_RELOAD_MS ? note.student : "";
  } catch {
    return "";
  }
}
