// Which variant a student gets. homework/assignment.py does the same.

/** @param {string} typed */
export function plainIdentity(typed) {
  return typed.normalize("NFKC").replace(/[\s\u200b\x85]/g, "").toLowerCase().replace(/(?<![0-9])0+(?=[0-9])/g, "");
}

/** @type {(assignment: {name: string, variants: unknown[]}, typed: string) => number} From 1. */
export const variantOf = ({ name, variants }, typed) =>
  [...name + plainIdentity(typed)].reduce((code, char) => (131 * code + (char.codePointAt(0) ?? 0)) % 1000003, 0) % variants.length + 1;
