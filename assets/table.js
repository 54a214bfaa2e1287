const LONGEST_UNBROKEN = 24; // A longer number may wrap after a comma.

// Cells are set as text, never as markup.
export function render({ model }) {
  const scroller = document.createElement("div");
  scroller.className = "scroller";
  const table = scroller.appendChild(document.createElement("table"));
  table.setAttribute("aria-label", model.title);

  function addCells(row, tag, cells) {
    cells.forEach((text, column) => {
      const cell = row.appendChild(document.createElement(tag));
      const isLong = !model.content.words[column] && text.length > LONGEST_UNBROKEN;
      if (isLong) text.split(/(?<=,)/).forEach((group) => cell.append(group, document.createElement("wbr")));
      else cell.textContent = text;
      cell.classList.toggle("long", isLong);
      cell.classList.toggle("words", model.content.words[column]);
    });
  }

  function mark() {
    for (const row of table.tBodies[0].rows) {
      const isSelected = row.sectionRowIndex === model.selected;
      row.setAttribute("aria-selected", isSelected);
      if (model.clickable) row.tabIndex = row.sectionRowIndex === Math.max(model.selected, 0) ? 0 : -1;
    }
  }

  // Not scrollIntoView, which would move the whole page too.
  function reveal() {
    const row = table.tBodies[0].rows[model.selected]?.getBoundingClientRect();
    const box = scroller.getBoundingClientRect();
    if (row && (row.top < box.top + table.tHead.offsetHeight || row.bottom > box.bottom)) {
      scroller.scrollTop += (row.top + row.bottom - box.top - box.bottom) / 2;
    }
  }

  function onKey(event) {
    const row = event.currentTarget;
    if (event.key === "Enter" || event.key === " ") row.click();
    else if (event.key === "ArrowDown") row.nextSibling?.focus();
    else if (event.key === "ArrowUp") row.previousSibling?.focus();
    else return;
    event.preventDefault();
  }

  function fill() {
    scroller.style.maxHeight = `${model.tallest}px`;
    table.replaceChildren();
    addCells(table.createTHead().insertRow(), "th", model.content.titles);
    const body = table.createTBody();
    model.content.rows.forEach((cells, place) => {
      const row = body.insertRow();
      addCells(row, "td", cells);
      if (model.clickable) {
        row.onclick = () => model.send_msg({ row: place });
        row.onkeydown = onKey;
      }
    });
    mark();
  }

  model.on(["content", "tallest"], fill);
  model.on("selected", () => {
    mark();
    reveal();
  });
  fill();
  return scroller;
}
