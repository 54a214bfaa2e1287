// Calls the kernel when it is drawn, and after the user has done something. Says so if no answer comes.
const MILLISECONDS_TO_ANSWER = 1500;
const MOST_CALLS = 8; // After a reload, the first ones go out before the notebook has its kernel.

// JupyterLab cannot see into a shadow root. It takes keys for its shortcuts, and cancels Enter in a
// box to type in. This leaves it only the keys that save the notebook and that run a cell.
function keepKeys(box, signal) {
  let isOurs = false;
  function onKey(event) {
    if (!event.composedPath().includes(box)) return;
    const isCommand = event.ctrlKey || event.metaKey;
    isOurs = event.key === "Enter" ? !isCommand && !event.shiftKey : !(isCommand && event.key === "s");
    event.target.toggleAttribute("data-lm-suppress-shortcuts", isOurs);
  }
  addEventListener("keydown", onKey, { capture: true, signal });
  box.addEventListener("beforeinput", (event) => isOurs && event.stopPropagation(), { signal });
}

export function render({ model, view }) {
  const page = view.model.document;
  const line = document.createElement("div");
  line.className = "text caution";
  line.setAttribute("role", "status");
  const caller = String(Math.random());
  let timer = null;

  function show(isAnswered) {
    line.textContent = isAnswered ? "" : model.text;
    view.parent.el.style.setProperty("--liveness", isAnswered ? 1 : 0.45);
  }

  function call(nMade = 0) {
    if (nMade > 1) show(false);
    timer = nMade < MOST_CALLS ? setTimeout(call, MILLISECONDS_TO_ANSWER, nMade + 1) : null;
    if (timer) model.send_msg({ caller });
  }

  function callSoon(milliseconds) {
    timer ??= setTimeout(call, milliseconds);
  }

  model.on("msg:custom", () => {
    clearTimeout(timer);
    timer = null;
    show(true);
  });
  const listening = new AbortController();
  keepKeys(view.parent.el, listening.signal);
  model.on("remove", () => {
    clearTimeout(timer);
    listening.abort();
  });
  page.on_change((event) => event.sync !== false && callSoon(MILLISECONDS_TO_ANSWER));

  const link = page.roots().find((root) => root.type.endsWith(".CommManager"));
  if (link) {
    // Panel's link sends the kernel's own changes back to it, where a late one undoes a newer one.
    const send = link._document_changed.bind(link);
    link._document_changed = (event) => event.sync !== false && send(event);
  }
  // A server loses what it sends before the whole page is drawn.
  if (link || page.is_idle) callSoon(0);
  else page.idle.connect(() => callSoon(0));
  return line;
}
