/** Lanes under a time axis. Only those in sight are drawn, so their number hardly counts. */
class LaneChart {
  static #axisHeight = 26;

  #spacer = html('div', {});
  #all;
  #shown;
  #chart;

  /**
   * @param {Lane[]} lanes
   * @param {TimeWindow} view
   * @param {number} margin The width of the names.
   * @param {HTMLElement} readout Tells of what the pointer is on.
   */
  constructor(lanes, view, margin, readout) {
    this.#all = lanes;
    this.#shown = lanes;

    /** @type {Partial<uPlot.Options>} */
    const options = {
      series: [{}, { scale: 'y', paths: () => null, points: { show: false } }],
      scales: { y: { range: [0, 1] } },
      axes: [{ side: 0, size: LaneChart.#axisHeight }, { values: () => [], grid: { show: false }, ticks: { show: false } }],
      padding: [0, TimeChart.rightMargin, 0, 0],
      legend: { show: false },
      hooks: { draw: [plot => this.#draw(plot)] },
    };
    this.#chart = new TimeChart(view, { height: 100, margin }, options, () => [[view.from, view.to], [0, 1]]);
    this.element = html('div', { class: 'lanes' }, this.#chart.element, this.#spacer);
    this.element.addEventListener('scroll', () => this.#chart.redraw());
    this.#chart.plot.over.addEventListener('mousemove', event => readout.replaceChildren(this.#describe(event)));
    addEventListener('resize', () => this.#fit());
    this.#fit();
  }

  /** @param {string} text What the names must have, in lower case. */
  filter(text) {
    this.#shown = this.#all.filter(lane => lane.name.toLowerCase().includes(text));
    this.#fit();
  }

  #fit() {
    const needed = LaneChart.#axisHeight + Math.max(1, this.#shown.length) * laneHeight;
    this.#chart.height = Math.min(needed, Math.max(200, Math.floor(innerHeight / 2)));
    this.element.style.height = `${this.#chart.height}px`;
    this.#spacer.style.height = `${needed - this.#chart.height}px`;
    this.element.dataset.lanes = String(this.#shown.length);
    this.#chart.redraw();
  }

  /** @param {MouseEvent} event */
  #describe(event) {
    const { plot } = this.#chart;
    const corner = plot.over.getBoundingClientRect();
    const lane = this.#shown[Math.floor((event.clientY - corner.top + this.element.scrollTop) / laneHeight)];
    const now = plot.posToVal(event.clientX - corner.left, 'x');
    return lane ? `${time(now)}   ${lane.name}: ${lane.describe(now)}` : '';
  }

  /** @param {uPlot} plot */
  #draw({ ctx: context, width, height }) {
    const { view, margin } = this.#chart;
    const scrolled = this.element.scrollTop;
    const right = width - TimeChart.rightMargin;
    const brush = new LaneBrush(context, view, margin, right - margin);
    context.save();
    context.scale(uPlot.pxRatio, uPlot.pxRatio);
    context.clip(new Path2D(`M0 ${LaneChart.#axisHeight}H${width}V${height}H0z`));
    context.font = '12px system-ui, sans-serif';
    context.textAlign = 'left';
    context.textBaseline = 'alphabetic';
    const last = Math.min(this.#shown.length, Math.ceil((scrolled + height) / laneHeight));
    for (let index = Math.floor(scrolled / laneHeight); index < last; index++) {
      const y = LaneChart.#axisHeight + index * laneHeight - scrolled;
      context.fillStyle = themeColor('line');
      context.fillRect(0, y, right, 0.5);
      context.fillStyle = themeColor('ink');
      context.fillText(this.#shown[index].name, 0, y + 15, margin - 8);
      this.#shown[index].draw(brush, y);
    }

    context.restore();
  }
}

/**
 * @param {Run[]} runs
 * @param {string[]} preferred The ports to plot at first, before any others.
 */
function createTimeline(runs, preferred) {
  const plotsAtFirst = 4;
  const view = new TimeWindow(0, Math.max(...runs.map(run => run.end)));

  // An address that ends in #2000-5000 opens at those microseconds.
  const range = /^#(\d+)-(\d+)$/.exec(location.hash);
  if (range) {
    view.show(Number(range[1]), Number(range[2]));
  }

  const lanes = lanesOf(runs);
  const margin = Math.min(320, lanes.reduce((most, lane) => Math.max(most, textWidth(lane.name, '12px') + 14), 210));
  const readout = html('output', {});
  const laneChart = new LaneChart(lanes, view, margin, readout);
  const plots = new PortPlots(runs, view, margin);
  const plottable = new Set(plots.names);
  const first = new Set([...preferred.filter(name => plottable.has(name)), ...plots.names]);
  [...first].slice(0, plotsAtFirst).forEach(name => plots.toggle(name));

  const filter = html('input', { type: 'search', placeholder: 'Filter by name', 'aria-label': 'Filter by name' });
  filter.addEventListener('input', () => {
    laneChart.filter(filter.value.trim().toLowerCase());
    plots.filter(filter.value.trim().toLowerCase());
  });
  const tools = html('div', { class: 'tools' },
    button('+', () => view.zoom(0.5), { 'aria-label': 'Zoom in' }),
    button('−', () => view.zoom(2), { 'aria-label': 'Zoom out' }),
    button('All', () => view.showAll()),
    filter,
    readout);
  const help = html('p', {},
    'Drag to zoom in, drag with Shift to move, and double-click to see all. '
    + 'Bars are LETs, with real execution inside them, and thin ones are background runs. A cross marks an abort. '
    + 'Red marks an overrun, grey a skipped run, and amber a missed remote value.');
  return [tools, laneChart.element, help, ...plots.elements];
}
