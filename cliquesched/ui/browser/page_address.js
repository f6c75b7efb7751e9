// This module writes the parts of a page's address that only the browser knows, such as the step.

// Callers write from a timer with this interval. Streamlit may drop their parameters whenever it
// rewrites the address, and browsers limit how often an address may change.
export const ADDRESS_INTERVAL_MILLISECONDS = 250;

/**
 * Set these parameters without adding a history entry. If they are set already, do nothing.
 * @param {Record<string, number | string | null>} values Null, 0 or "" removes a parameter.
 */
export function writeToAddress(values) {
  const address = new URL(location.href);
  let hasChanged = false;
  for (const [name, value] of Object.entries(values)) {
    const text = value ? String(value) : null;
    if (address.searchParams.get(name) === text) continue;
    if (text === null) address.searchParams.delete(name);
    else address.searchParams.set(name, text);
    hasChanged = true;
  }
  if (hasChanged) history.replaceState(history.state, "", address);
}
