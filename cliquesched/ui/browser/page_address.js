// The parts of a page's address that only the browser knows. Streamlit rewrites the address on its own, and browsers
// limit how often we may: so those who use this call it from a timer.

/** @param {Record<string, number | string | null>} values Null takes a parameter out. */
export function writeToAddress(values) {
  const address = new URL(location.href);
  const stale = Object.entries(values).filter(
    ([name, value]) => address.searchParams.get(name) !== (value ? String(value) : null),
  );
  for (const [name, value] of stale) {
    if (value) address.searchParams.set(name, String(value));
    else address.searchParams.delete(name);
  }
  if (stale.length) history.replaceState(history.state, "", address);
}
