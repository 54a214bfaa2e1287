// A slider of whole numbers that writes its value only when the user moves it.
export function render({ model }) {
  const box = document.createElement("label");
  box.className = "slider";
  const input = Object.assign(document.createElement("input"), { type: "range", ariaLabel: model.label });
  box.append(model.is_captioned ? model.label : "", input);
  input[model.waits_for_release ? "onchange" : "oninput"] = () => (model.value = input.valueAsNumber);
  const show = () => Object.assign(input, { min: model.start, max: model.end, value: model.value });
  model.on(["start", "end", "value"], show);
  show();
  return box;
}
