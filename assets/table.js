const LONGEST_UNBROKEN = 24; // A longer number may wrap after a comma.
const LONGEST_NAME_UNBROKEN = 40;
const [ROW_HEIGHT, FEWEST_ROWS] = [23, 6];

// Cells are set as text, never as markup.
export function render({ model, view }) {
  const scroller = document.createElement("div");
  scroller.className = "scroller";
  const table = scroller.appendChild(document.createElement("table"));
  table.setAttribute("aria-label", model.title);
  if (!model.clickable) scroller.tabIndex = 0; // So that the keyboard can scroll it.

  function addCells(row, tag, cells) {
    cells.forEach((text, column) => {
      const cell = row.appendChild(document.createElement(tag));
      const isLong = !model.content.words[column] && text.length > LONGEST_UNBROKEN;
      if (isLong) text.split(/(?<=,)/).forEach((group) => cell.append(group, document.createElement("wbr")));
      else cell.textContent = text;
      cell.classList.toggle("long", isLong);
      cell.classList.toggle("name", column === 0 && text.length <= LONGEST_NAME_UNBROKEN);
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

  function makeSortable(title) {
    const button = document.createElement("button");
    button.append(...title.childNodes);
    button.onclick = () => model.send_msg({ column: title.cellIndex });
    title.append(button);
    const [column, isDescending] = model.order;
    if (title.cellIndex === column) title.setAttribute("aria-sort", isDescending ? "descending" : "ascending");
  }

  function fill() {
    const focused = table.querySelector("th:focus-within")?.cellIndex;
    // Where the frame lifts the limit, the table takes the room that is left, but keeps a few rows.
    scroller.style.maxHeight = `var(--tallest, ${model.tallest}px)`;
    const least = Math.min(model.tallest, ROW_HEIGHT * Math.min(model.content.rows.length + 1, FEWEST_ROWS));
    view.el.style.setProperty("--least", `${least}px`);
    const first = table.querySelector("td")?.textContent;
    table.replaceChildren();
    const titles = table.createTHead().insertRow();
    addCells(titles, "th", model.content.titles);
    if (model.order.length) [...titles.cells].forEach(makeSortable);
    titles.cells[focused]?.firstChild.focus();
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
    if (model.selected === 0 && first !== table.querySelector("td")?.textContent) scroller.scrollTop = 0;
  }

  // The host's own `display: flex` outranks the rule by which Bokeh hides it.
  const hide = () => (view.el.style.display = view.model.visible ? "" : "none");
  view.model.properties.visible.change.connect(hide);
  hide();

  model.on(["content", "tallest", "order"], fill);
  model.on("selected", () => {
    mark();
    reveal();
  });
  fill();
  return scroller;
}
