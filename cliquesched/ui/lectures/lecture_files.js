// Files that go into a lecture: its text, and its images.

const LONGEST_SIDE = 1920;
const KEPT_BELOW_BYTES = 300_000;

/** @param {Uint8Array} bytes As editors on Windows write them too. */
export function decodedText(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return {
      text: new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes),
      isGuess: false,
    };
  } catch {
    return { text: new TextDecoder("windows-1252").decode(bytes), isGuess: true };
  }
}

/**
 * A large photograph is made smaller, since the browser's storage has only a few megabytes.
 * @param {File} file
 * @returns {Promise<string>} Its `data:` address.
 */
export async function imageAddress(file) {
  if (file.size > KEPT_BELOW_BYTES && /png|jpeg|webp/.test(file.type)) {
    const image = await createImageBitmap(file),
      scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
    const canvas = Object.assign(document.createElement("canvas"), {
      width: image.width * scale,
      height: image.height * scale,
    });
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL("image/webp", 0.85);
  }
  return new Promise((resolve, onerror) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(String(reader.result)),
      onerror,
    });
    reader.readAsDataURL(file);
  });
}
