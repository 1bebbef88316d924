
function sums(steps) {
  let sum = 0;
  return Float64Array.from(steps, step => sum += step);
}

// The index of the first time that is later than this one.
function after(times, limit) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    times[middle] <= limit ? low = middle + 1 : high = middle;
  }

  return low;
}

// Only the lanes in sight are drawn, and each steps through pixels, so the length of a trace hardly counts.
class View {
  constructor(context, left, width, from, to) {
    const style = getComputedStyle(document.body);
    Object.assign(this, { context, left, width, from, to, pixel: (to - from) / width, color: name => style.getPropertyValue(`--${name}`) });
  }

  x(time) { return this.left + Math.max(-2, Math.min(this.width + 2, (time - this.from) / this.pixel)); }

  // Calls back for each run of items that begin within one pixel.
  each(times, draw) {
    for (let index = Math.max(0, after(times, this.from) - 1); index < times.length && times[index] <= this.to;) {
      const next = times[index] < this.from ? index + 1 : after(times, times[index] + this.pixel);
      draw(index, next);
      index = next;
    }
  }

  bars({ starts, lengths }, color, y, height, gap) {
    this.context.fillStyle = this.color(color);
    this.each(starts, (first, next) => {
      const x = this.x(starts[first]), width = this.x(starts[next - 1] + lengths[next - 1]) - x;
      this.context.fillRect(x, y, width > 3 ? width - gap : Math.max(width + 2 * gap, 1.2), height);
    });
  }

  crosses(times, color, y) {
    Object.assign(this.context, { strokeStyle: this.color(color), lineWidth: 2 });
    const cross = time => new Path2D(`M${this.x(time) - 4} ${y - 4}l8 8m0 -8l-8 8`);
    this.each(times, index => times[index] >= this.from && this.context.stroke(cross(times[index])));
  }

  marks(times, color, y) {
    this.context.fillStyle = this.color(color);
    this.each(times, index => times[index] >= this.from && this.context.fill(new Path2D(`M${this.x(times[index]) - 4} ${y}h8l-4 9z`)));
  }
}

function taskLane(task) {
  const [slots, runs, background] = [task.slots, task.runs, task.background]
    .map(spans => ({ starts: sums(spans.starts), lengths: spans.lengths }));
  const aborts = sums(task.aborts);
  const [overruns, misses] = [sums(task.overruns), sums(task.misses)];
  const skips = sums(task.skips);

  // A void run is marked at the end of its LET, and a dropped release where its LET would begin.
  function skipped(slot, now) {
    const last = after(skips, Math.max(now, slots.starts[slot] + slots.lengths[slot])) - 1;
    const first = after(skips, slots.starts[slot]);
    return first > last ? '' : `, skipped: ${[...new Set(task.reasons.slice(first, last + 1))].join(', ')}`;
  }

  const endsInAbort = (spans, index) => {
    const end = spans.starts[index] + spans.lengths[index];
    return aborts[after(aborts, end) - 1] === end;
  };

  function inBackground(run) {
    const end = `${endsInAbort(background, run) ? 'aborted after' : 'for'} ${time(background.lengths[run])}`;
    return `released at ${time(background.starts[run])} in the background, ${end}`;
  }

  return {
    name: task.name,
    height: 22,
    draw(view, y) {
      view.bars(slots, 'slot', y + 3, 16, 1);
      view.bars(runs, 'work', y + 6, 10, 0);
      view.bars(background, 'soft', y + 9, 4, 2);
      view.crosses(aborts, 'bad', y + 11);
      view.marks(misses, 'doubt', y + 1);
      view.marks(overruns, 'bad', y + 1);
      view.marks(skips, 'soft', y + 12);
    },
    at(now) {
      const slot = after(slots.starts, now) - 1, run = after(runs.starts, slots.starts[slot] - 1);
      const behind = after(background.starts, now) - 1;
      if (behind >= 0 && !(slots.starts[slot] > background.starts[behind])) {
        return inBackground(behind);
      }

      const length = `${endsInAbort(slots, slot) ? 'aborted after' : 'LET'} ${time(slots.lengths[slot])}`;
      return slot < 0 ? '' : `released at ${time(slots.starts[slot])}, ${length}`
        + (run < runs.starts.length ? `, began ${time(runs.starts[run] - slots.starts[slot])} later, took ${time(runs.lengths[run])}` : '')
        + skipped(slot, now);
    },
  };
}

function drawPlot(view, y, times, numbers, end) {
  const columns = [], { context } = view;
  let [least, most] = [Infinity, -Infinity];
  view.each(times, (first, next) => {
    let [low, high] = [Infinity, -Infinity];
    for (let index = first; index < next; index++) {
      low = numbers[index] < low ? numbers[index] : low;
      high = numbers[index] > high ? numbers[index] : high;
    }

    [least, most] = [Math.min(least, low), Math.max(most, high)];
    columns.push([view.x(times[first]), low, high, numbers[next - 1], view.x(times[next] ?? end)]);
  });
  const level = value => y + 39 - 34 * (most > least ? (value - least) / (most - least) : 0.5);
  context.beginPath();
  for (const [x, low, high, last, until] of columns) {
    Number.isNaN(last) ? context.moveTo(until, level(least)) : [[x, low], [x, high], [x, last], [until, last]].forEach(([at, value]) => context.lineTo(at, level(value)));
  }

  Object.assign(context, { strokeStyle: view.color('plot'), lineWidth: 1.3 }).stroke();
  return least <= most ? [...new Set([least, most].map(value => +value.toPrecision(5)))].join(' to ') : '';
}

function drawTexts(view, y, times, values, end) {
  view.each(times, (first, next) => {
    const x = Math.max(view.left, view.x(times[first])), width = view.x(times[next] ?? end) - x;
    Object.assign(view.context, { fillStyle: view.color('mode') }).fillRect(x, y + 3, Math.max(1.5, width - 1), 16);
    if (width > 24) {
      Object.assign(view.context, { fillStyle: view.color('ink') }).fillText(values[next - 1].slice(0, (width - 8) / 7), x + 4, y + 15);
    }
  });
}

function valueLane({ name, kind, isNumeric, times: steps, values: all }, end) {
  const changes = (_, index) => isNumeric || kind === 'event' || all[index] !== all[index - 1];
  const [times, values] = [sums(steps).filter(changes), all.filter(changes)];
  const numbers = Float64Array.from(isNumeric ? values : [], value => value === 'true' ? 1 : value === 'false' ? 0 : Number.isFinite(+value) ? +value : NaN);
  return {
    name: kind === 'mode' ? `${name} mode` : name,
    height: isNumeric ? 44 : 22,
    draw: (view, y) => kind === 'event' ? view.marks(times, 'plot', y + 6) : isNumeric ? drawPlot(view, y, times, numbers, end) : drawTexts(view, y, times, values, end),
    at: now => values[after(times, now) - 1] ?? '',
  };
}

function createTimeline(run) {
  const axis = 22, end = Math.max(run.end, 1), kinds = names => run.values.filter(track => names.includes(track.kind)).map(track => valueLane(track, end));
  const all = [
    ...kinds(['mode', 'event']), ...run.tasks.map(taskLane), ...kinds(['parameter', 'sensor', 'output', 'state', 'actuator'])];
  const left = Math.min(320, all.reduce((most, lane) => Math.max(most, 7 * lane.name.length + 14), 120));
  const [canvas, spacer, readout] = [html('canvas', { tabindex: 0, 'aria-label': 'Timeline' }), html('div', {}), html('output', {})];
  const [pane, filter] = [html('div', { class: 'lanes' }, canvas, spacer), html('input', { type: 'search', placeholder: 'Filter by name' })];
  let [from, to, lanes, isDue] = [0, end, [], false];

  function draw() {
    let total = axis;
    lanes = all.filter(lane => lane.name.toLowerCase().includes(filter.value.toLowerCase()));
    lanes.forEach(lane => [lane.top, total] = [total, total + lane.height]);
    const [width, height, context] = [canvas.clientWidth, Math.min(total, Math.floor(0.75 * innerHeight)), canvas.getContext('2d')];
    [canvas.width, canvas.height, canvas.style.height, spacer.style.height] = [width * devicePixelRatio, height * devicePixelRatio, `${height}px`, `${total - height}px`];
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = '12px system-ui, sans-serif';
    const view = new View(context, left, width - left - 4, from, to), paint = color => Object.assign(context, { fillStyle: view.color(color) });
    const unit = 10 ** Math.floor(Math.log10(120 * view.pixel)), step = Math.max(1, unit * [1, 2, 5, 10].find(factor => unit * factor >= 120 * view.pixel));
    const ticks = Array.from({ length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, index) => (Math.ceil(from / step) + index) * step);
    ticks.forEach(tick => paint('line').fillRect(view.x(tick), axis, 1, height));
    for (const lane of lanes.filter(item => item.top + item.height > pane.scrollTop && item.top < pane.scrollTop + height)) {
      const y = lane.top - pane.scrollTop, range = lane.draw(view, y);
      paint('card').fillRect(0, y, left - 1, lane.height);
      paint('line').fillRect(0, y, width, 0.5);
      paint('ink').fillText(lane.name, 0, y + 15, left - 8);
      paint('soft').fillText(range ?? '', 0, y + 32, left - 8);
    }

    paint('card').fillRect(0, 0, width, axis);
    paint('card').fillRect(width - 3, 0, 3, height);
    ticks.filter(tick => view.x(tick) < width - 50).forEach(tick => paint('soft').fillText(time(tick), view.x(tick), 14));
    Object.assign(canvas.dataset, { from: Math.round(from), to: Math.round(to), lanes: lanes.length });
    isDue = false;
  }

  const redraw = () => isDue ||= requestAnimationFrame(draw) > 0;
  const timeAt = x => from + (to - from) * Math.max(0, x - left) / (canvas.clientWidth - left - 4);
  function show(start, span) {
    span = Math.min(end, Math.max(10, span));
    from = Math.max(0, Math.min(end - span, start));
    to = from + span;
    redraw();
  }

  const zoom = (factor, pivot = (from + to) / 2) => show(pivot - (pivot - from) * factor, (to - from) * factor);
  const pan = share => show(from + share * (to - from), to - from);
  const keys = { '+': () => zoom(0.5), '-': () => zoom(2), ArrowLeft: () => pan(-0.2), ArrowRight: () => pan(0.2) };
  const button = (text, onclick) => Object.assign(html('button', {}, text), { onclick });
  canvas.addEventListener('wheel', event => event.offsetX > left && (event.preventDefault(), zoom(1.002 ** event.deltaY, timeAt(event.offsetX))), { passive: false });
  canvas.onkeydown = event => keys[event.key]?.();
  canvas.onpointerdown = event => canvas.setPointerCapture(event.pointerId);
  canvas.onpointermove = event => {
    const lane = lanes.findLast(item => item.top <= event.offsetY + pane.scrollTop), now = timeAt(event.offsetX);
    readout.textContent = lane ? `${time(now)}   ${lane.name}: ${lane.at(now)}` : '';
    event.buttons && pan(-event.movementX / (canvas.clientWidth - left));
  };
  pane.onscroll = filter.oninput = onresize = matchMedia('(prefers-color-scheme: dark)').onchange = redraw;

  // An address that ends in #2000-5000 opens at those microseconds.
  const [, start, stop] = /^#(\d+)-(\d+)$/.exec(location.hash) ?? [];
  start && show(+start, stop - start);
  const tools = html('div', { class: 'tools' }, button('+', keys['+']), button('−', keys['-']), button('All', () => show(0, end)), filter, readout);
  return { elements: [tools, pane], draw };
}
