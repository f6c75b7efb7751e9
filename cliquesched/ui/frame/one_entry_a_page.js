// This script makes the browser's Back button go to the previous page.
//
// Streamlit adds a history entry for every change of the address, so Back would step through every
// change of an option. We wrap the History API so that only a change of page adds an entry.
// ui/server.py puts this script at the top of the HTML, since it must run before Streamlit does.

// The block keeps these names out of the global scope.
{
  const nativePushState = history.pushState.bind(history);
  const nativeReplaceState = history.replaceState.bind(history);

  // When a button opens another page, Streamlit may write that page's options before it changes the
  // path. So we note the address at each input, and put it back into the entry that is being left.
  let addressAtLastInput = new URL(location.href);
  const noteAddress = () => {
    addressAtLastInput = new URL(location.href);
  };
  addEventListener("pointerdown", noteAddress, { capture: true });
  addEventListener("keydown", noteAddress, { capture: true });

  history.replaceState = (state, unused, url) => {
    nativeReplaceState(state, unused, url);
    // frame.js listens for this event in order to remember the page's options.
    dispatchEvent(new Event("cliquesched:address"));
  };

  history.pushState = (state, unused, url) => {
    const isSamePage = new URL(url ?? "", location.href).pathname === location.pathname;
    if (isSamePage) {
      history.replaceState(state, unused, url);
      return;
    }
    if (addressAtLastInput.pathname === location.pathname) {
      history.replaceState(history.state, "", addressAtLastInput);
    }
    nativePushState(state, unused, url);
  };
}
