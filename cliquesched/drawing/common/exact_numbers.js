// Fractions of big integers as text, by the rules of model/numbers.py.

/**
 * @param {bigint} shifted
 * @param {number} places
 */
function withPoint(shifted, places) {
  const digits = String(shifted).padStart(places + 1, "0");
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/**
 * @param {bigint} top
 * @param {bigint} bottom
 * @param {number} places
 * @returns {string | null} Null if it needs more places.
 */
function decimalText(top, bottom, places) {
  const shifted = top * 10n ** BigInt(places);
  return shifted % bottom === 0n ? withPoint(shifted / bottom, places).replace(/\.?0*$/, "") : null;
}

/**
 * Exact where that is short, otherwise rounded and marked with ≈.
 * @param {bigint} top At least 0.
 * @param {bigint} bottom
 */
export function shownNumber(top, bottom) {
  const exact = decimalText(top, bottom, 6);
  if (exact !== null) return exact;
  let places = 3;
  while (top * 10n ** BigInt(places) < 1000n * bottom) places += 1;
  return `≈${withPoint((2n * top * 10n ** BigInt(places) + bottom) / (2n * bottom), places)}`;
}

/**
 * Text that the page reads back as the same number.
 * @param {bigint} top
 * @param {bigint} bottom
 */
export function exactText(top, bottom) {
  let [divisor, rest] = [top, bottom];
  while (rest) [divisor, rest] = [rest, divisor % rest];
  return decimalText(top, bottom, 30) ?? `${top / divisor}/${bottom / divisor}`;
}
