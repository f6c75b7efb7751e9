// On a phone or a tablet, the sidebar makes way once a page or an instance is chosen.

const NARROW = "(max-width: 1199px)";

/** @param {{data: string}} component `data` names the page and the instance. */
export default function ({ data }) {
  if (document.body.dataset.shown === data) return;
  document.body.dataset.shown = data;
  if (!matchMedia(NARROW).matches) return;
  const close = document.querySelector("[data-collapsed=false] [data-testid=stSidebarCollapseButton] button");
  if (close instanceof HTMLElement) close.click();
}
