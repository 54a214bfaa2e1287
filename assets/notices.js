// Messages with buttons. The server has escaped everything in `markup` that came from a user.
export function render({ model }) {
  const box = document.createElement("div");
  box.className = "notices";
  box.setAttribute("role", model.role);

  function notice({ markup, buttons }) {
    const line = document.createElement("div");
    line.className = `notice ${model.kind}`;
    line.appendChild(document.createElement("p")).innerHTML = markup;
    for (const label of buttons) {
      const button = line.appendChild(document.createElement("button"));
      button.textContent = label;
      button.onclick = () => model.send_msg({ markup, label });
    }
    return line;
  }

  const show = () => box.replaceChildren(...model.items.map(notice));
  model.on("items", show);
  show();
  return box;
}
