// Streamlit adds a history entry for every change of the address. With this, only a change of page does.
// ui/server.py puts it at the top of the page, since it must run before Streamlit's first change.

{
  const [push, replace] = [history.pushState.bind(history), history.replaceState.bind(history)];
  history.replaceState = (state, unused, url) => {
    replace(state, unused, url);
    dispatchEvent(new Event("cliquesched:address"));
  };
  history.pushState = (state, unused, url) => {
    const staysOnPage = new URL(url ?? "", location.href).pathname === location.pathname;
    (staysOnPage ? history.replaceState : push)(state, unused, url);
  };
}
