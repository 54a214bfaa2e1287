// A row of tabs. The open one may have a second row under it. Titles are set as text.
export function render({ model }) {
  const box = document.createElement("div");
  box.className = "tabs";

  function onKey(event) {
    const tabs = [...event.currentTarget.children];
    const here = tabs.indexOf(event.target);
    const there = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 }[event.key];
    if (there === undefined) return;
    event.preventDefault();
    tabs.at(there % tabs.length).focus();
  }

  function newRow({ label, tabs }) {
    const row = document.createElement("div");
    row.setAttribute("role", "tablist");
    row.setAttribute("aria-label", label);
    row.onkeydown = onKey;
    for (const title of tabs) {
      const tab = row.appendChild(document.createElement("button"));
      tab.setAttribute("role", "tab");
      tab.textContent = title;
      tab.onclick = () => model.send_msg({ title });
    }
    return row;
  }

  function show() {
    model.rows.forEach((wanted, place) => {
      let row = box.children[place] ?? box.appendChild(newRow(wanted));
      if (row.getAttribute("aria-label") !== wanted.label) row.replaceWith((row = newRow(wanted)));
      for (const tab of row.children) {
        tab.setAttribute("aria-selected", tab.textContent === wanted.open);
        tab.tabIndex = tab.textContent === wanted.open ? 0 : -1;
      }
    });
    while (box.children.length > model.rows.length) box.lastChild.remove();
  }

  model.on("rows", show);
  show();
  return box;
}
