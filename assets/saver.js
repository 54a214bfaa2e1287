// Saves a text that the server has made in the background.
export function render({ model }) {
  model.on("msg:custom", ({ name, text }) => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  return document.createElement("span");
}
