// Small settings that outlive a reload of this tab. Where storage is blocked, they are simply forgotten.

/**
 * @param {string} topic
 * @returns {Record<string, string>}
 */
export function recall(topic) {
  try {
    return JSON.parse(sessionStorage.getItem(`cliquesched:${topic}`) ?? "{}") ?? {};
  } catch {
    return {};
  }
}

/**
 * @param {string} topic
 * @param {string} name
 * @param {string} value
 */
export function remember(topic, name, value) {
  try {
    sessionStorage.setItem(
      `cliquesched:${topic}`,
      JSON.stringify({ ...recall(topic), [name]: value }),
    );
  } catch {
    // Nothing depends on it.
  }
}
