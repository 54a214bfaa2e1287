// A box for edges, with its button. It takes the focus when it is wanted.
const MILLISECONDS_TO_SETTLE = [0, 150, 500]; // What is above it may still be growing.

export function render({ model }) {
  const form = document.createElement("form");
  const label = form.appendChild(document.createElement("label"));
  label.className = "entry";
  label.appendChild(document.createElement("span")).textContent = model.label;
  const box = label.appendChild(document.createElement("textarea"));
  Object.assign(box, { rows: 3, placeholder: model.placeholder, spellcheck: false });
  box.setAttribute("autocapitalize", "off");
  form.appendChild(document.createElement("button")).textContent = "Read edges";
  form.onsubmit = (event) => {
    event.preventDefault();
    const isTooLong = box.value.length > model.most;
    box.setCustomValidity(isTooLong ? "This is too long. Open it as a file." : "");
    if (box.reportValidity()) model.send_msg(box.value);
  };
  box.oninput = () => box.setCustomValidity("");
  box.onchange = () => box.value.length > model.most || (model.text = box.value);
  box.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
  };

  const show = () => (box.value = model.text);
  function come() {
    if (!model.is_wanted) return;
    for (const delay of MILLISECONDS_TO_SETTLE) {
      setTimeout(() => {
        if (!box.isConnected) return;
        if (model.is_wanted) box.focus({ preventScroll: true });
        if (!box.matches(":focus")) return;
        form.scrollIntoView({ block: "center" });
        if (delay) model.is_wanted = false;
      }, delay);
    }
  }
  model.on("text", show);
  model.on("is_wanted", come);
  model.on("after_render", come);
  show();
  return form;
}
