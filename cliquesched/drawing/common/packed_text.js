// This module undoes `packed_text` of html_writer.py, which applies gzip and then Base64.

/**
 * @param {string} packed
 * @returns {Promise<string>}
 */
export function unpackedText(packed) {
  const bytes = Uint8Array.from(atob(packed), (char) => char.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).text();
}
