// This module keeps small settings in the session storage, so that they outlive a reload of the
// tab. Settings are grouped by topic. Where storage is blocked or full, they are simply forgotten.

/**
 * Returns all settings of the topic, by their names.
 * @param {string} topic
 * @returns {Record<string, string>}
 */
export function recall(topic) {
  try {
    const stored = sessionStorage.getItem(`cliquesched:${topic}`);
    return JSON.parse(stored ?? "{}") ?? {};
  } catch {
    return {};
  }
}

/**
 * Stores one setting, and keeps the others of its topic.
 * @param {string} topic
 * @param {string} name
 * @param {string} value
 */
export function remember(topic, name, value) {
  const settings = { ...recall(topic), [name]: value };
  try {
    sessionStorage.setItem(`cliquesched:${topic}`, JSON.stringify(settings));
  } catch {
    // The page works without the setting.
  }
}
