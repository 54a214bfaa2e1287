// A labelled select. Its options are pairs of a text and a number.
export function render({ model }) {
  const box = document.createElement("label");
  box.className = "entry";
  box.appendChild(document.createElement("span")).textContent = model.label;
  const select = box.appendChild(document.createElement("select"));
  select.className = "bk-input";
  select.style.cssText = "width: 100%; appearance: none";
  select.onchange = () => (model.value = Number(select.value));
  const choose = () => (select.value = model.value);
  function fill() {
    select.replaceChildren(...model.options.map(([text, value]) => new Option(text, value)));
    choose();
  }
  model.on("options", fill);
  model.on("value", choose);
  fill();
  return box;
}
