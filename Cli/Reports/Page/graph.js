/** @typedef {{ x: number, y: number }} Point */
/** @typedef {Point & { width: number, height: number }} Place The middle and the size. */
/** @typedef {Point & { points: Point[], from: Place, to: Place }} Route Its own point is that of the label. */

/** With more boxes and arrows than this, modules begin folded. */
const mostUnfolded = 200;

/** With more than this, a layout takes too long, and the arrows are listed instead. */
const mostLaidOut = 1500;

const ruler = /** @type {CanvasRenderingContext2D} */ (html('canvas', {}).getContext('2d'));

/**
 * @param {string} text
 * @param {string} font Its weight and size.
 */
function textWidth(text, font) {
  ruler.font = `${font} system-ui, sans-serif`;
  return Math.ceil(ruler.measureText(text).width);
}

/** @param {string} text */
function shortened(text) {
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

/**
 * The graph in which each folded group is one box, which has the arrows of all that is in it.
 * @param {Graph} graph
 * @param {Set<string>} folded
 * @returns {Graph}
 */
function foldGroups({ boxes, arrows, groups }, folded) {
  const groupsById = new Map(groups.map(group => [group.id, group]));

  /** @type {Map<string, Box>} */
  const shownFor = new Map();

  /** @type {Set<BoxGroup>} */
  const frames = new Set();
  for (const box of boxes) {
    const path = [];
    for (let group = groupsById.get(box.group ?? ''); group; group = groupsById.get(group.parent ?? '')) {
      path.unshift(group);
    }

    const outermost = path.find(group => folded.has(group.id));
    path.slice(0, outermost && path.indexOf(outermost)).forEach(group => frames.add(group));
    shownFor.set(box.id, outermost
      ? { id: outermost.id, kind: 'folded', title: `▸ ${outermost.title}`, detail: '', group: outermost.parent }
      : box);
  }

  /** @type {Map<string, Arrow>} */
  const shownArrows = new Map();
  for (const arrow of arrows) {
    const from = shownFor.get(arrow.from);
    const to = shownFor.get(arrow.to);
    if (from && to && (from.id !== to.id || from.kind !== 'folded')) {
      const shown = { ...arrow, from: from.id, to: to.id };
      shownArrows.set(JSON.stringify(shown), shown);
    }
  }

  const shownBoxes = new Map([...shownFor.values()].map(box => [box.id, box]));
  return { boxes: [...shownBoxes.values()], arrows: [...shownArrows.values()], groups: [...frames] };
}

/**
 * dagre keeps nodes in plain objects, so no id may be a name that those have, such as `constructor`.
 * @param {Graph} graph
 */
function layOut({ boxes, arrows, groups }) {
  const layout = new dagre.graphlib.Graph({ compound: groups.length > 0, multigraph: true });
  layout.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 14, ranksep: groups.length > 0 ? 52 : 44, marginx: 4, marginy: 12 });
  for (const group of groups) {
    layout.setNode(`group ${group.id}`, {});
  }

  for (const box of boxes) {
    const width = Math.max(40, textWidth(shortened(box.title), 'bold 12px'), textWidth(shortened(box.detail), '11px'));
    layout.setNode(`box ${box.id}`, { width: width + 24, height: box.detail ? 38 : 26 });
  }

  groups.filter(group => group.parent).forEach(group => layout.setParent(`group ${group.id}`, `group ${group.parent}`));
  boxes.filter(box => box.group).forEach(box => layout.setParent(`box ${box.id}`, `group ${box.group}`));
  const edges = arrows.map((arrow, index) => {
    const edge = { v: `box ${arrow.from}`, w: `box ${arrow.to}`, name: `arrow ${index}` };
    const label = { width: textWidth(shortened(arrow.label), '11px'), height: 14, labelpos: 'c' };
    layout.setEdge(edge, arrow.label || arrow.from === arrow.to ? label : {});
    return edge;
  });
  dagre.layout(layout);
  return {
    size: /** @type {{ width: number, height: number }} */ (layout.graph()),
    ofBox: (/** @type {Box} */ box) => /** @type {Place} */ (layout.node(`box ${box.id}`)),
    ofGroup: (/** @type {BoxGroup} */ group) => /** @type {Place} */ (layout.node(`group ${group.id}`)),
    ofArrow: (/** @type {number} */ index) => /** @type {Route} */ ({
      ...layout.edge(edges[index]),
      from: layout.node(edges[index].v),
      to: layout.node(edges[index].w),
    }),
  };
}

/**
 * Where an arrow meets a box: on the side that faces the next point of its way, and a little towards that.
 * @param {Place} box
 * @param {Point} next
 */
function sideOf(box, next) {
  const shift = Math.max(-7, Math.min(7, (next.y - box.y) / 3));
  return { x: box.x + Math.sign(next.x - box.x) * box.width / 2, y: box.y + shift };
}

/**
 * A way that is level at each of its points, so that it climbs between the columns and not behind their boxes.
 * @param {Point[]} bends
 * @param {Place} from
 * @param {Place} to
 */
function wayBetween(bends, from, to) {
  const last = bends[bends.length - 1];
  const points = [sideOf(from, bends[0]), ...bends, sideOf(to, last)];
  const curves = points.slice(1).map((point, before) => {
    const middle = (points[before].x + point.x) / 2;
    return `C${middle} ${points[before].y} ${middle} ${point.y} ${point.x} ${point.y}`;
  });
  return { d: `M${points[0].x} ${points[0].y}${curves.join('')}`, end: points[points.length - 1], angle: last.x < to.x ? 0 : 180 };
}

/**
 * From a box to itself, through the room that the layout has left below it.
 * @param {Place} box
 */
function loopBelow({ x, y, height }) {
  const bottom = y + height / 2;
  return { d: `M${x + 12} ${bottom}c6 18 -30 18 -24 0`, end: { x: x - 12, y: bottom }, angle: -90 };
}

/**
 * @param {Arrow} arrow
 * @param {Route} route
 */
function drawArrow(arrow, { x, y, points, from, to }) {
  const { d, end, angle } = from === to ? loopBelow(from) : wayBetween(points.slice(1, -1), from, to);
  return svg('g', { class: arrow.isControl ? 'control' : 'data', 'data-from': arrow.from, 'data-to': arrow.to },
    svg('path', { class: 'arrow', d }),
    svg('path', { class: 'head', d: 'M0 0l-7 -3.5v7z', transform: `translate(${end.x} ${end.y}) rotate(${angle})` }),
    arrow.label && svg('text', { class: 'detail label', x, y: y + 4, 'text-anchor': 'middle' }, shortened(arrow.label)));
}

/**
 * @param {Box} box
 * @param {Place} place
 */
function drawBox(box, { x, y, width, height }) {
  const isSquare = ['task', 'folded', 'guard', 'switch'].includes(box.kind);
  return svg('g', { class: 'box', 'data-id': box.id, transform: `translate(${x} ${y})`, 'text-anchor': 'middle' },
    svg('title', {}, `${box.title} ${box.detail}`.trim()),
    svg('rect', { class: box.kind, x: -width / 2, y: -height / 2, width, height, rx: isSquare ? 5 : 13 }),
    svg('text', { y: box.detail ? -3 : 4, 'font-weight': box.kind === 'guard' ? 'normal' : 'bold' }, shortened(box.title)),
    svg('text', { class: 'detail', y: 12 }, shortened(box.detail)));
}

/** @param {Place} place */
function drawFrame({ x, y, width, height }) {
  return svg('rect', { class: 'frame', x: x - width / 2, y: y - height / 2, width, height, rx: 8 });
}

/**
 * @param {BoxGroup} group
 * @param {Place} place
 */
function drawFrameTitle(group, { x, y, width, height }) {
  const attributes = { class: 'detail label title', 'data-id': group.id, x: x - width / 2 + 8, y: y - height / 2 + 4 };
  return svg('text', attributes, `▾ ${group.title}`);
}

/**
 * @param {Graph} graph
 * @param {(group: string) => void} toggle Folds or unfolds a group.
 */
function drawLayout(graph, toggle) {
  /**
   * @param {SVGElement} element
   * @param {string} group
   */
  function asButton(element, group) {
    element.addEventListener('click', () => toggle(group));
    element.addEventListener('keydown', event => event.key === 'Enter' && toggle(group));
    return fill(element, { role: 'button', tabindex: 0 }, []);
  }

  const { size, ofBox, ofGroup, ofArrow } = layOut(graph);
  const rightEnds = graph.groups.map(group =>
    ofGroup(group).x - ofGroup(group).width / 2 + textWidth(group.title, 'bold 11px') + 24);
  const width = Math.ceil(Math.max(size.width, ...rightEnds));
  const height = Math.ceil(size.height);

  // It shrinks to fit the page, and scrolls only when its words would get too small.
  const picture = svg('svg', { class: 'graph', width, height, viewBox: `0 0 ${width} ${height}` },
    graph.groups.map(group => drawFrame(ofGroup(group))),
    graph.arrows.map((arrow, index) => drawArrow(arrow, ofArrow(index))),
    graph.boxes.map(box => box.kind === 'folded' ? asButton(drawBox(box, ofBox(box)), box.id) : drawBox(box, ofBox(box))),
    graph.groups.map(group => asButton(drawFrameTitle(group, ofGroup(group)), group.id)));
  picture.style.maxWidth = `max(100%, ${0.7 * width}px)`;
  return picture;
}

/**
 * A graph that dagre fails on must not take the rest of the page with it.
 * @param {Graph} graph
 * @param {(group: string) => void} toggle
 */
function tryToDraw(graph, toggle) {
  try {
    return graph.boxes.length > 0 ? drawLayout(graph, toggle) : '';
  } catch (error) {
    console.error(error);
    return null;
  }
}

/**
 * @param {Graph} graph
 * @param {Graph} shown What is left of it after folding.
 */
function listArrows(graph, shown) {
  const boxes = new Map(graph.boxes.map(box => [box.id, box]));
  const nameOf = (/** @type {string} */ id) => [boxes.get(id)?.group, boxes.get(id)?.title].filter(Boolean).join('.');
  return [
    html('p', {}, `This graph of ${count(shown.arrows.length, 'arrow')} cannot be drawn, so here is a list.`),
    table(['From', 'To', ''], graph.arrows.map(arrow => [nameOf(arrow.from), nameOf(arrow.to), arrow.label])),
  ];
}

/** @param {Graph} graph */
function drawGraph(graph) {
  const sizeOf = (/** @type {Graph} */ item) => item.boxes.length + item.arrows.length;
  const folded = new Set(sizeOf(graph) > mostUnfolded ? graph.groups.map(group => group.id) : []);
  const outermost = graph.groups.filter(group => !group.parent);
  if (outermost.length === 1) {
    folded.delete(outermost[0].id);
  }

  const element = html('div', {});
  function draw() {
    const shown = foldGroups(graph, folded);
    const picture = sizeOf(shown) <= mostLaidOut ? tryToDraw(shown, toggle) : null;
    const back = shown.groups.length > 0 ? button('Fold all modules', foldAll) : '';
    element.replaceChildren(...picture === null ? [back, ...listArrows(graph, shown)] : [picture]);
  }

  function foldAll() {
    graph.groups.forEach(group => folded.add(group.id));
    draw();
  }

  /** @param {string} group */
  function toggle(group) {
    if (!folded.delete(group)) {
      folded.add(group);
    }

    draw();
  }

  draw();
  return element;
}
