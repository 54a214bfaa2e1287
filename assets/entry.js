// A labelled input that writes its value only when the user changes it: on Enter, or on leaving.
export function render({ model }) {
  const box = document.createElement("label");
  box.className = "entry";
  box.appendChild(document.createElement("span")).textContent = model.label;
  const input = box.appendChild(document.createElement("input"));
  Object.entries(model.html_attributes).forEach(([name, value]) => input.setAttribute(name, value));
  const isNumber = input.type === "number";
  const isRequired = input.required;
  input.onchange = () => {
    const isValid = input.reportValidity();
    if (isValid && (input.value || !model.is_blank)) {
      model.value = isNumber ? input.valueAsNumber : input.value;
      model.is_blank = false;
    }
    model.is_invalid = !isValid;
  };
  function show() {
    input.required = isRequired && !model.is_blank;
    input.value = model.is_blank ? "" : model.value;
    model.is_invalid = false;
  }
  model.on("is_invalid", () => model.is_invalid || show());
  model.on(["value", "is_blank"], show);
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
