// This module closes the sidebar on a phone or a tablet once the user has made a choice in it.

const NARROW_SCREEN = "(max-width: 1199px)";
const OPEN_SIDEBAR_BUTTON = "[data-collapsed=false] [data-testid=stSidebarCollapseButton] button";

/**
 * Close the sidebar if the screen is narrow and `choice` differs from that of the previous call.
 * @param {string} choice A text that identifies the page and the sample in view.
 */
export function closeSidebarIfNarrow(choice) {
  // The previous choice is kept in the document, because this module may be loaded again.
  if (document.body.dataset.shown === choice) return;
  document.body.dataset.shown = choice;
  if (!matchMedia(NARROW_SCREEN).matches) return;
  const closeButton = document.querySelector(OPEN_SIDEBAR_BUTTON);
  if (closeButton instanceof HTMLElement) closeButton.click();
}
