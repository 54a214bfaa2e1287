// Names the vertices that there is room for at this size and zoom, best-connected first.
// A vertex with a ring is always named. Names keep off the edges that are lit or heavy.
const CELL = 3; // In pixels, like the next two.
const HEIGHT = 15;
const GAP = 2;
const MOST_NAMES = 120;
const MOST_TRIED = 1500;
const [HEAVY, MOST_HEAVY] = [3, 60]; // A width, and a number of edges.
const [VERTEX, NAME, EDGE] = [1, 2, 4];
const AROUND = [[0, -1], [0, 1], [1, 0], [-1, 0], [0.8, -0.8], [-0.8, -0.8], [0.8, 0.8], [-0.8, 0.8]];
const ruler = document.createElement("canvas").getContext("2d");
const due = new WeakSet();

// Which cells of the frame are taken, and by what. A box is a centre and half its sides.
function room(width, height) {
  const columns = Math.ceil(width / CELL) + 1;
  const cells = new Uint8Array(columns * (Math.ceil(height / CELL) + 1));
  function* under([x, y, w, h]) {
    const [left, right, top, bottom] = [Math.max(x - w, 0), Math.min(x + w, width), Math.max(y - h, 0), Math.min(y + h, height)]
      .map((edge) => Math.round(edge / CELL));
    for (let row = top; row < bottom; row++) for (let column = left; column < right; column++) yield row * columns + column;
  }
  return {
    take(box, what) {
      for (const cell of under(box)) cells[cell] |= what;
    },
    isClear(box, of) {
      const [x, y, w, h] = box;
      if (x < w || y < h || x + w > width || y + h > height) return false;
      for (const cell of under(box)) if (cells[cell] & of) return false;
      return true;
    },
  };
}

// Points all along an edge, in the graph's coordinates.
function* course({ x0, y0, cx0, cy0, cx1, cy1, x1, y1 }, edge) {
  for (let t = 0; t <= 1; t += 1 / 64) {
    const weights = [(1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t ** 2, t ** 3];
    yield [[x0, cx0, cx1, x1], [y0, cy0, cy1, y1]].map((axis) => axis.reduce((sum, point, i) => sum + weights[i] * point[edge], 0));
  }
}

function place({ plot, vertices, rings, edges, lit, names }) {
  const frame = Bokeh.index.find_one(plot)?.frame;
  if (!frame?.bbox.width) return;
  const { left, top, width, height } = frame.bbox;
  const { x, y, label, degree, size, alpha, is_named } = vertices.data;
  const across = frame.x_scale.v_compute(x).map((pixel) => pixel - left);
  const down = frame.y_scale.v_compute(y).map((pixel) => pixel - top);
  const ringed = new Set([...rings.data.place, ...[...label.keys()].filter((v) => is_named[v])]);
  const inView = [...label.keys()].filter((v) => across[v] >= 0 && across[v] <= width && down[v] >= 0 && down[v] <= height);
  inView.sort((u, v) => ringed.has(v) - ringed.has(u) || degree[v] - degree[u]);
  const radius = (v) => size[v] / 2 + 4 * ringed.has(v);
  const taken = room(width, height);
  for (const v of inView) if (alpha[v] === 1) taken.take([across[v], down[v], radius(v), radius(v)], VERTEX);
  const heavy = [...edges.data.width.keys()].filter((edge) => edges.data.width[edge] >= HEAVY);
  for (const [{ data }, own] of [[edges, heavy.length > MOST_HEAVY ? [] : heavy], [lit, lit.data.x0.keys()]]) {
    for (const edge of own) {
      for (const [u, v] of course(data, edge)) taken.take([frame.x_scale.compute(u) - left, frame.y_scale.compute(v) - top, 5, 5], EDGE);
    }
  }

  const data = { x: [], y: [], label: [], dx: [], dy: [], style: [] };
  for (const v of inView.slice(0, ringed.size + MOST_TRIED)) {
    const isRinged = ringed.has(v);
    if (!isRinged && (data.x.length >= MOST_NAMES || alpha[v] < 1)) continue;
    const style = isRinged ? "bold" : "normal";
    ruler.font = `${style} 13px helvetica`;
    const [w, h, away] = [ruler.measureText(label[v]).width / 2 + GAP, HEIGHT / 2, radius(v) + GAP];
    const boxes = AROUND.map(([i, j]) => [across[v] + i * (w + away), down[v] + j * (h + away), w, h]);
    const clearOf = (what) => boxes.find((box) => taken.isClear(box, what));
    const box = clearOf(VERTEX | NAME | EDGE) ?? (isRinged && (clearOf(NAME | EDGE) ?? clearOf(NAME) ?? clearOf(0) ?? boxes[0]));
    if (!box) continue;
    taken.take(box, NAME);
    const row = { x: x[v], y: y[v], label: label[v], dx: box[0] - across[v], dy: box[1] - down[v], style };
    for (const key in row) data[key].push(row[key]);
  }
  names.data = data;
}

export default function (args) {
  if (due.has(args.plot)) return;
  due.add(args.plot);
  requestAnimationFrame(() => {
    due.delete(args.plot);
    place(args);
  });
}
