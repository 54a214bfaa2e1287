// A labelled input that writes its value only when the user changes it: on Enter, or on leaving.
export function render({ model }) {
  const box = document.createElement("label");
  box.className = "entry";
  box.appendChild(document.createElement("span")).textContent = model.label;
  const input = box.appendChild(document.createElement("input"));
  Object.entries(model.html_attributes).forEach(([name, value]) => input.setAttribute(name, value));
  const isNumber = input.type === "number";
  input.onchange = () => {
    if (input.reportValidity()) model.value = isNumber ? input.valueAsNumber : input.value;
  };
  const show = () => (input.value = model.value);
  model.on("value", show);
  show();
  if (isNumber) return box;

  const list = Object.assign(document.createElement("datalist"), { id: "suggestions" });
  const suggest = () => {
    list.replaceChildren(...model.suggestions.map((name) => new Option("", name)));
    if (model.suggestions.length) input.setAttribute("list", list.id);
  };
  model.on("suggestions", suggest);
  suggest();
  const both = document.createElement("div");
  both.append(box, list);
  return both;
}
