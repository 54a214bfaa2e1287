// One entry of the history for each thing that the user does, however many changes follow from it.
export function render({ model }) {
  let hasActed = false;
  const notice = (event) => {
    const isDragging = event.type === "input" && event.composedPath()[0].type === "range";
    hasActed ||= !isDragging;
  };
  for (const type of ["pointerdown", "keydown", "input"]) addEventListener(type, notice, true);
  addEventListener("popstate", () => {
    hasActed = false;
    model.send_msg(location.search);
  });

  let isFirst = true;
  function show() {
    if (!model.search) return;
    if (model.search !== location.search) {
      history[hasActed && !isFirst ? "pushState" : "replaceState"](null, "", model.search);
      hasActed = false;
    }
    isFirst = false;
  }
  model.on("search", show);
  show();
  return document.createElement("span");
}
