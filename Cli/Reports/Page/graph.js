
// Puts each box one column after those that feed it. An arrow that closes a cycle is left out of that, and drawn below.
function columnsOf(boxes) {
  const finished = [];
  for (const root of [...boxes.filter(box => !box.from.length), ...boxes]) {
    for (const path = root.seen ? [] : [root]; path.length;) {
      const box = path.at(-1), next = (box.seen = true) && box.to.find(other => !other.seen);
      next ? path.push(next) : finished.push(path.pop());
    }
  }

  finished.reverse().forEach(box => box.column = box.from.reduce((most, other) => Math.max(most, (other.column ?? -1) + 1), 0));
  finished.filter(box => !box.from.length && box.to.length).forEach(box => box.column = Math.min(...box.to.map(other => other.column)) - 1);
  const columns = [];
  finished.forEach(box => (columns[box.column] ??= []).push(box));
  return columns;
}

// An arrow gets a place of its own in each column that it crosses, so that it never runs behind a box.
function routeOf(a, b, columns) {
  const route = [a];
  for (let column = a.column + 1; column < b.column && b.column - a.column < 20; column++) {
    route.push({ title: '', detail: '', from: [route.at(-1)] });
    columns[column].push(route.at(-1));
  }

  b.from[b.from.indexOf(a)] = route.at(-1);
  return [...route, b];
}

function drawGraph({ boxes: given, arrows }) {
  const height = 38, pitch = 50, textWidth = text => 7 * text.length;
  const boxes = new Map(given.map(box => [box.id, { ...box, from: [], to: [] }]));
  for (const { from, to } of arrows) {
    boxes.get(from).to.push(boxes.get(to));
    boxes.get(to).from.push(boxes.get(from));
  }

  const columns = columnsOf([...boxes.values()]);
  const routes = arrows.map(arrow => routeOf(boxes.get(arrow.from), boxes.get(arrow.to), columns));
  const rows = columns.reduce((most, column) => Math.max(most, column.length), 1);
  const gap = arrows.reduce((most, arrow) => Math.max(most, textWidth(arrow.label) + 24), 56);
  let x = 14;
  for (const column of columns.filter(Boolean)) {
    const width = column.reduce((most, box) => Math.max(most, 1.15 * textWidth(box.title), 0.92 * textWidth(box.detail)), 40) + 22;
    const level = box => box.from.reduce((sum, other) => sum + (other.y ?? 0), 0) / (box.from.length || 1);
    column.sort((a, b) => level(a) - level(b)).forEach((box, row) => Object.assign(box, { x, width, y: 20 + pitch * (row + (rows - column.length) / 2) }));
    x += width + gap;
  }

  let bottom = 14 + pitch * rows;
  const lines = arrows.map((arrow, index) => {
    const a = boxes.get(arrow.from), b = boxes.get(arrow.to);
    const [x1, y1, x2, y2] = [a.x + a.width, a.y + height / 2, b.x, b.y + height / 2], middle = (x1 + x2) / 2;
    const isBack = b.column <= a.column, low = isBack ? bottom += arrow.label ? 16 : 7 : 0;
    const curves = routes[index].slice(1).map((box, before) => {
      const bend = box.x - gap / 2, y = box.y + height / 2;
      return `H${box.x - gap}C${bend} ${routes[index][before].y + height / 2} ${bend} ${y} ${box.x} ${y}`;
    });
    const d = isBack ? `M${x1} ${y1 + 8}h4q8 0 8 8V${low - 8}q0 8 -8 8H${x2 - 4}q-8 0 -8 -8V${y2 + 16}q0 -8 8 -8h4`
      : `M${x1} ${y1}${curves.join('')}`;
    return svg('g', {}, svg('path', { class: 'arrow', d }), svg('path', { class: 'head', d: `M${x2} ${y2 + (isBack ? 8 : 0)}l-7 -4v8z` }),
      svg('text', { class: 'detail label', x: isBack ? middle : x2 - gap / 2, y: (isBack ? low : y2) - 5, 'text-anchor': 'middle' }, arrow.label));
  });
  const shapes = [...boxes.values()].map(box => svg('g', { transform: `translate(${box.x} ${box.y})`, 'text-anchor': 'middle' },
    svg('rect', { class: box.kind, width: box.width, height, rx: box.kind === 'task' ? 5 : 16 }),
    svg('text', { x: box.width / 2, y: box.detail ? 16 : 23, 'font-weight': 'bold' }, box.title),
    svg('text', { class: 'detail', x: box.width / 2, y: 31 }, box.detail)));
  return svg('svg', { width: Math.max(0, x - gap + 16), height: bottom + 4 }, lines, shapes);
}
