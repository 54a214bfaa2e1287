// Says when the server is gone, and loads the page again once it is back.
const MILLISECONDS_BETWEEN_TRIES = 1500;

async function isBack() {
  const script = document.querySelector("script[src*='static/js/bokeh']");
  const asking = { method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(10_000) };
  return fetch(script?.src ?? location.href, asking).then(({ ok }) => ok, () => false);
}

export function render({ model, view }) {
  const line = document.createElement("div");
  line.className = "text fault gone";
  line.setAttribute("role", "alert");
  view.model.document.on_event("connection_lost", async () => {
    if (line.textContent) return;
    line.textContent = model.text;
    document.documentElement.style.setProperty("--liveness", 0.45);
    do await new Promise((wake) => setTimeout(wake, MILLISECONDS_BETWEEN_TRIES));
    while (!(await isBack()));
    location.reload();
  });
  return line;
}
