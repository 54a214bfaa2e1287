// Messages with buttons. The server has escaped everything in `markup` that came from a user.
export function render({ model }) {
  const box = document.createElement("div");
  box.className = "notices";
  if (model.role) box.setAttribute("role", model.role);

  function notice({ markup, buttons }) {
    const line = document.createElement("div");
    line.className = `notice ${model.kind}`;
    if (markup) line.appendChild(document.createElement("p")).innerHTML = markup;
    for (const label of buttons) {
      const button = line.appendChild(document.createElement("button"));
      button.textContent = label;
      button.onclick = () => model.send_msg({ markup, label });
    }
    return line;
  }

  // The keyboard's place outlasts a change of the text.
  function show() {
    const focused = box.querySelector(":focus")?.textContent;
    box.replaceChildren(...model.items.map(notice));
    const buttons = [...box.querySelectorAll("button")];
    if (focused) (buttons.find((button) => button.textContent === focused) ?? buttons[0])?.focus();
  }
  model.on("items", show);
  // On a phone, the control that caused an error may be a long way below it.
  box.style.scrollMargin = "56px";
  model.on("msg:custom", () => setTimeout(() => box.scrollIntoView({ block: "nearest" }), 100));
  show();
  return box;
}
