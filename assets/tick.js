// A labelled checkbox that writes its value only when the user changes it.
export function render({ model }) {
  const box = document.createElement("label");
  box.className = "tick";
  const input = Object.assign(document.createElement("input"), { type: "checkbox" });
  box.append(input, model.label);
  input.onchange = () => (model.value = input.checked);
  const show = () => (input.checked = model.value);
  model.on("value", show);
  show();
  return box;
}
