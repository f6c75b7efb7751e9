// Streamlit adds a history entry for every change of the address. With this, only a change of page does.
// ui/server.py puts it at the top of the page, since it must run before Streamlit's first change.

{
  const [push, replace] = [history.pushState.bind(history), history.replaceState.bind(history)];
  history.replaceState = (state, unused, url) => {
    replace(state, unused, url);
    dispatchEvent(new Event("cliquesched:address"));
  };
  // When a button opens another page, Streamlit may write that page's options before it changes the path.
  let addressAtLastInput = new URL(location.href);
  for (const input of ["pointerdown", "keydown"]) {
    addEventListener(input, () => (addressAtLastInput = new URL(location.href)), { capture: true });
  }
  history.pushState = (state, unused, url) => {
    if (new URL(url ?? "", location.href).pathname === location.pathname) {
      history.replaceState(state, unused, url);
      return;
    }
    if (addressAtLastInput.pathname === location.pathname)
      history.replaceState(history.state, "", addressAtLastInput);
    push(state, unused, url);
  };
}
