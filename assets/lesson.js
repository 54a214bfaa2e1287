// Lays the server's script out in lesson.html, and sends back the pupil's moves. All of it is set as text.
const PLAY_MILLISECONDS = 1500;

function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

function fillTable(table, rows) {
  table.replaceChildren();
  for (const [words, number] of rows) table.insertRow().append(element("th", words, { scope: "row" }), element("td", number));
}

function fillMenu(menu, options, chosen) {
  if (String([...menu.options].map((option) => option.value)) !== String(options)) {
    menu.replaceChildren(...options.map((option) => new Option(option)));
  }
  menu.value = chosen;
}

export function render({ model }) {
  const frame = element("div", "", { className: "frame" });
  const box = frame.appendChild(element("section", "", { className: "lesson", innerHTML: model.markup }));
  const part = (id) => box.querySelector(`#${id}`);
  const send = (move, value = null) => model.send_msg({ move, value });
  let [picked, lit, playing, shownKey, wasKey] = [null, null, null, null, false];

  function play(isOn) {
    clearInterval(playing);
    playing = isOn ? setInterval(() => (box.offsetParent ? send("advance") : play(false)), PLAY_MILLISECONDS) : null;
    part("play").textContent = isOn ? "Pause" : "Play";
  }

  function move(name, value) {
    play(false);
    send(name, value);
  }

  function onVertex(vertex) {
    const isLoop = model.content.edges.some(([u, v]) => u === vertex && v === vertex);
    if (picked !== null && (picked !== vertex || isLoop)) move("flip", [picked, vertex]);
    picked = picked === null ? vertex : null;
    draw();
  }

  function draw() {
    const { names, routes, members } = model.content;
    const isEditing = part("editing").open;
    drawGraph(part("graph"), model.content, { route: routes[lit]?.vertices ?? [], picked, onVertex: isEditing && onVertex });
    [...part("routes").children].forEach((button, i) => button.setAttribute("aria-pressed", i === lit));
    part("key").style.visibility = members ? "" : "hidden";
    const hint = picked === null ? "Choose two vertices to add or remove their edge." : `From ${names[picked]} to which vertex?`;
    part("hint").textContent = isEditing ? hint : "";
  }

  function showStep(content) {
    const isTotal = content.place === content.steps;
    part("heading").textContent = content.heading;
    fillTable(part("factors"), content.factors ?? []);
    part("factors").hidden = isTotal;
    part("lines").replaceChildren(...(content.lines ?? []).map((line) => element("p", line)));
    part("asking").hidden = !content.is_asking;
    Object.assign(part("verdict"), { textContent: content.verdict, className: content.mood });
    part("examples").hidden = !content.routes.length;
    part("routes-title").textContent = content.routes_title;
    const light = (i) => () => {
      lit = lit === i ? null : i;
      draw();
      part("graph").scrollIntoView({ block: "nearest" });
    };
    part("routes").replaceChildren(...content.routes.map(({ text }, i) => element("button", text, { onclick: light(i) })));
    part("sum").textContent = content.sum;
    part("end").textContent = isTotal ? "Start again" : "To the total";
    part("next").classList.toggle("main", !isTotal && !content.is_asking);
    Object.assign(part("place"), { max: content.steps, value: content.place, ariaValueText: content.heading });
    fillTable(part("figures"), content.figures);
    if (isTotal) play(false);
  }

  function showEditor({ titles, title, lengths, length, directed, link }) {
    fillMenu(part("choose"), title ? titles : [...titles, "Your own"], title || "Your own");
    fillMenu(part("length"), lengths, length);
    part("direct").checked = directed;
    part("link").value = `${location.origin}${location.pathname}?${new URLSearchParams({ tab: "lesson", lesson: link })}`;
    part("sharing").hidden = !model.content.is_served;
  }

  function show() {
    const { content } = model;
    const { place, steps, link, can, is_asking } = content;
    const focused = box.getRootNode().activeElement;
    if (shownKey !== `${link} ${place}`) {
      [shownKey, picked, lit] = [`${link} ${place}`, null, place === steps ? 0 : null];
      part("guess").value = "";
    }
    showStep(content);
    showEditor(content);
    // Not `disabled`, which would drop the keyboard's place.
    const able = { ...can, back: place > 0, next: place < steps, play: steps > 0, end: steps > 0 };
    for (const [id, isAble] of Object.entries(able)) part(id).setAttribute("aria-disabled", !isAble);
    draw();
    // So that Enter alone leads from a prediction to the next step, and on to its prediction.
    if (part("asking").contains(focused) && !is_asking) part("next").focus({ preventScroll: true });
    else if (focused === part("next") && is_asking && wasKey) part("guess").focus({ preventScroll: true });
  }

  const isAtTotal = () => model.content.place === model.content.steps;
  part("asking").onsubmit = (event) => {
    event.preventDefault();
    move("check", part("guess").value);
  };
  part("show").onclick = () => move("show");
  part("back").onclick = () => move("step", -1);
  part("next").onclick = (event) => {
    wasKey = event.detail === 0; // After a tap, a phone's keyboard would cover the graph.
    move("step", 1);
  };
  part("end").onclick = () => move("go", isAtTotal() ? 0 : model.content.steps);
  part("play").onclick = () => {
    if (!playing) isAtTotal() ? send("go", 0) : send("advance");
    play(!playing && model.content.steps > 0);
  };
  part("place").onchange = ({ target }) => move("go", target.value);
  for (const id of ["choose", "length"]) part(id).onchange = ({ target }) => move(id, target.value);
  for (const id of ["grow", "shrink", "undo"]) part(id).onclick = () => move(id);
  part("direct").onchange = ({ target }) => move("direct", target.checked);
  part("link").onfocus = ({ target }) => target.select();
  part("editing").ontoggle = () => {
    picked = null;
    draw();
  };

  model.on("content", show);
  model.on("remove", () => play(false));
  show();
  return frame;
}
