// Panel's HTML pane has Bokeh lay out the whole page again at each change. This does not.
// The server has escaped everything in `markup` that came from a user.
export function render({ model }) {
  const box = document.createElement("div");
  box.className = `text ${model.kind}`;
  if (model.role) box.setAttribute("role", model.role);
  const show = () => (box.innerHTML = model.markup);
  model.on("markup", show);
  if (["route", "code", "ring"].includes(model.kind)) {
    // So that the keyboard can scroll what does not fit.
    const offer = () => (box.tabIndex = box.scrollHeight > box.clientHeight ? 0 : -1);
    new ResizeObserver(offer).observe(box);
    model.on("markup", offer);
  }
  show();
  return box;
}
