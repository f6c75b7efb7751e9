// Text as `packed_text` in html_writer.py packs it.

/** @param {string} packed */
export function unpackedText(packed) {
  const bytes = new Blob([Uint8Array.from(atob(packed), (char) => char.charCodeAt(0))]);
  return new Response(bytes.stream().pipeThrough(new DecompressionStream("gzip"))).text();
}
