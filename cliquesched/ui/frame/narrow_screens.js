// On a phone or a tablet, the sidebar makes way once a page or an instance is chosen.

const NARROW = "(max-width: 1199px)";

/** @param {string} shown Names the page and the sample. */
export function closeSidebarIfNarrow(shown) {
  if (document.body.dataset.shown === shown) return;
  document.body.dataset.shown = shown;
  if (!matchMedia(NARROW).matches) return;
  const close = document.querySelector(
    "[data-collapsed=false] [data-testid=stSidebarCollapseButton] button",
  );
  if (close instanceof HTMLElement) close.click();
}
