// Sends a file a chunk at a time, each once the server has taken the one before.
const CHUNK_BYTES = 2 << 20;

export function render({ model }) {
  const box = document.createElement("div");
  const button = box.appendChild(document.createElement("button"));
  const input = box.appendChild(document.createElement("input"));
  Object.assign(button, { className: "upload", textContent: model.text, onclick: () => input.click() });
  Object.assign(input, { type: "file", hidden: true });
  input.setAttribute("aria-label", model.text);
  let file = null;

  async function send(offset) {
    button.textContent = `Uploading ${Math.floor((100 * offset) / Math.max(file.size, 1))}%`;
    const { name, size } = file;
    try {
      const data = await file.slice(offset, offset + CHUNK_BYTES).arrayBuffer();
      model.send_msg(size ? { name, size, offset, data } : { name, size, offset, data: [] });
    } catch {
      model.send_msg({ name, unreadable: true });
    }
  }

  input.onchange = () => {
    if (!input.files.length) return;
    file = input.files[0];
    input.value = "";
    send(0);
  };
  model.on("msg:custom", ({ next }) => {
    if (next && file) send(next);
    else button.textContent = model.text;
  });
  return box;
}
