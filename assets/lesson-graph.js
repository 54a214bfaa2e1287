// The Lesson's graph, on a circle. It is joined to lesson.js as one module. Names are set as text.
const RING = 104;
const VERTEX = 19;
const LONGEST_INSIDE = 3; // A longer name stands beside its vertex.
const LONGEST_BESIDE = 11;

function shape(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function polar(angle, radius, [x, y] = [0, 0]) {
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

function heading([x, y], [toX, toY]) {
  return Math.atan2(toY - y, toX - x);
}

function drawEdge(parent, from, to, { hasArrow, isBent }) {
  if (from === to) {
    const [cx, cy] = polar(heading([0, 0], from), VERTEX, from);
    shape(parent, "circle", { cx, cy, r: 10 });
    return;
  }
  const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const bend = polar(heading(from, to) - Math.PI / 2, isBent ? 20 : 0, middle);
  const back = heading(to, bend);
  const tip = polar(back, VERTEX + 1, to);
  const end = hasArrow ? polar(back, 10, tip) : tip;
  shape(parent, "path", { d: `M${polar(heading(from, bend), VERTEX, from)} Q${bend} ${end}` });
  if (hasArrow) shape(parent, "polygon", { points: [tip, polar(back - 0.42, 15, tip), polar(back + 0.42, 15, tip)] });
}

function drawVertex(parent, [x, y], name) {
  const letters = [...name];
  const isInside = letters.length <= LONGEST_INSIDE;
  shape(parent, "circle", { cx: x, cy: y, r: VERTEX + 7, class: "reach" });
  shape(parent, "circle", { cx: x, cy: y, r: VERTEX, class: "disc" });
  const below = isInside ? 0 : (VERTEX + 9) * (y < 0 ? -1 : 1);
  const text = shape(parent, "text", { x, y: y + below, class: isInside ? "inside" : "beside" });
  text.textContent = letters.length > LONGEST_BESIDE ? `${letters.slice(0, LONGEST_BESIDE - 1).join("")}…` : name;
}

// `route` is a walk to light up. With `onVertex`, the vertices are buttons, and `picked` is pressed.
function drawGraph(svg, { names, edges, directed, members = [], neighbours = [] }, { route, picked, onVertex }) {
  const focused = [...svg.querySelectorAll(".vertex")].indexOf(svg.getRootNode().activeElement);
  const turn = names.length % 2 ? 0 : 0.5; // So that four vertices make a square.
  const points = names.map((_, v) => polar((2 * Math.PI * (v - turn)) / names.length - Math.PI / 2, RING));
  const walked = new Set(route.slice(1).map((v, i) => `${route[i]},${v}`));
  const arcs = new Set(edges.map(String));
  const spoken = edges.map(([u, v]) => `${names[u]} ${directed ? "to" : "and"} ${names[v]}`);
  svg.setAttribute("aria-label", `The graph. Its edges join ${spoken.join(", ") || "nothing"}.`);
  svg.replaceChildren();
  for (const [u, v] of edges) {
    const ways = (directed ? [[u, v]] : [[u, v], [v, u]]).filter((way) => walked.has(String(way)));
    const look = ways.length ? "lit" : members.includes(u) && members.includes(v) ? "member" : "";
    const edge = shape(svg, "g", { class: `edge ${look}` });
    const isBent = directed ? arcs.has(`${v},${u}`) : ways.length > 1;
    for (const [from, to] of ways.length ? ways : [[u, v]]) {
      drawEdge(edge, points[from], points[to], { hasArrow: directed || ways.length > 0, isBent });
    }
  }
  names.forEach((name, v) => {
    const look = members.includes(v) ? "member" : neighbours.includes(v) ? "neighbour" : "";
    const vertex = shape(svg, "g", { class: `vertex ${look}` });
    drawVertex(vertex, points[v], name);
    if (!onVertex) return;
    const asButton = { role: "button", tabindex: 0, "aria-label": `Vertex ${name}`, "aria-pressed": v === picked };
    for (const [key, value] of Object.entries(asButton)) vertex.setAttribute(key, value);
    vertex.onclick = () => onVertex(v);
    vertex.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      onVertex(v);
    };
    if (v === focused) vertex.focus({ preventScroll: true });
  });
}
