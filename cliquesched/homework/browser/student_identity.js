// This module decides which variant a student gets. It must agree with homework/assignment.py,
// which repeats the computation when the answers are marked.

const HASH_BASE = 131;
const HASH_MODULUS = 1000003;

/**
 * Return a student's number or name without spaces, capital letters and leading zeros.
 * @param {string} typed
 */
export function plainIdentity(typed) {
  return typed
    .normalize("NFKC")
    .replace(/[\s\u200b\x85]/g, "")
    .toLowerCase()
    .replace(/(?<![0-9])0+(?=[0-9])/g, "");
}

/**
 * Return whether two numbers or names differ at most in spaces, case and leading zeros.
 * @param {string} first
 * @param {string} second
 */
export function isSameStudent(first, second) {
  return plainIdentity(first) === plainIdentity(second);
}

/**
 * Return the student's variant, counting from 1.
 * @param {{name: string, variants: unknown[]}} assignment
 * @param {string} typed
 */
export function variantOf(assignment, typed) {
  let hash = 0;
  for (const character of assignment.name + plainIdentity(typed)) {
    hash = (HASH_BASE * hash + (character.codePointAt(0) ?? 0)) % HASH_MODULUS;
  }
  return (hash % assignment.variants.length) + 1;
}
