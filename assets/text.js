// Panel's HTML pane has Bokeh lay out the whole page again at each change. This does not.
// The server has escaped everything in `markup` that came from a user.
export function render({ model }) {
  const box = document.createElement("div");
  box.className = `text ${model.kind}`;
  if (model.role) box.setAttribute("role", model.role);
  const show = () => (box.innerHTML = model.markup);
  model.on("markup", show);
  show();
  return box;
}
