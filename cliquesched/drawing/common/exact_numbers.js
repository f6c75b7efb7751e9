// This module writes fractions of big integers as text, by the rules of model/numbers.py.
// Numerators must not be negative, and denominators must be positive.

const MAX_SHOWN_PLACES = 6;
const MAX_EXACT_PLACES = 30;
// A rounded number has at least this many decimal places, and at least four significant digits.
const MIN_ROUNDED_PLACES = 3;
const SMALLEST_OF_FOUR_DIGITS = 1000n;

/** @param {number} exponent It must not be negative. */
export function powerOfTen(exponent) {
  return 10n ** BigInt(exponent);
}

/**
 * Writes the integer with a decimal point before its last `places` digits.
 * @param {bigint} integer
 * @param {number} places
 */
function insertDecimalPoint(integer, places) {
  const digits = String(integer).padStart(places + 1, "0");
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/**
 * Writes the fraction as a decimal without trailing zeros, or returns null if it needs more places.
 * @param {bigint} numerator
 * @param {bigint} denominator
 * @param {number} maxPlaces
 */
function formatDecimal(numerator, denominator, maxPlaces) {
  const scaled = numerator * powerOfTen(maxPlaces);
  if (scaled % denominator !== 0n) return null;
  return insertDecimalPoint(scaled / denominator, maxPlaces).replace(/\.?0*$/, "");
}

/**
 * Writes the fraction for display: exactly if that is short, and otherwise rounded after a "≈".
 * @param {bigint} numerator
 * @param {bigint} denominator
 */
export function formatForDisplay(numerator, denominator) {
  const exact = formatDecimal(numerator, denominator, MAX_SHOWN_PLACES);
  if (exact !== null) return exact;
  let places = MIN_ROUNDED_PLACES;
  while (numerator * powerOfTen(places) < SMALLEST_OF_FOUR_DIGITS * denominator) {
    places += 1;
  }
  const scaled = numerator * powerOfTen(places);
  const roundedHalfUp = (2n * scaled + denominator) / (2n * denominator);
  return `≈${insertDecimalPoint(roundedHalfUp, places)}`;
}

/**
 * @param {bigint} first
 * @param {bigint} second
 */
function greatestCommonDivisor(first, second) {
  while (second) {
    [first, second] = [second, first % second];
  }
  return first;
}

/**
 * Writes the fraction so that Python reads it back as the same number, such as "0.25" or "1/3".
 * @param {bigint} numerator
 * @param {bigint} denominator
 */
export function formatExactly(numerator, denominator) {
  const decimal = formatDecimal(numerator, denominator, MAX_EXACT_PLACES);
  if (decimal !== null) return decimal;
  const divisor = greatestCommonDivisor(numerator, denominator);
  return `${numerator / divisor}/${denominator / divisor}`;
}
