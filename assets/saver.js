// Saves the files that the server sends. With a label, it is also the button that asks for one.
const ICON = '<svg viewBox="0 0 24 24" aria-hidden="true"><path d="M5 19h14M12 4v11m-5-5 5 5 5-5"/></svg>';

export function render({ model }) {
  model.on("msg:custom", ({ name, content }) => {
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  if (!model.label) return document.createElement("span");

  const button = Object.assign(document.createElement("button"), { className: "download", innerHTML: ICON });
  const label = button.appendChild(document.createElement("span"));
  const show = () => {
    label.textContent = model.label;
    button.disabled = model.disabled;
  };
  button.onclick = () => model.send_msg({});
  model.on(["label", "disabled"], show);
  show();
  return button;
}
