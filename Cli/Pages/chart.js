/** The stretch of time that several charts show together, in microseconds. */
class TimeWindow extends EventTarget {
  static #shortest = 10;

  /**
   * @param {number} start The earliest time that can be shown.
   * @param {number} end The latest.
   */
  constructor(start, end) {
    super();
    this.start = start;
    this.end = Math.max(end, start + TimeWindow.#shortest);
    this.from = this.start;
    this.to = this.end;
  }

  /**
   * Moves the window, within its limits, and raises `change`.
   * @param {number} from
   * @param {number} to
   */
  show(from, to) {
    const span = Math.min(this.end - this.start, Math.max(TimeWindow.#shortest, to - from));
    this.from = Math.max(this.start, Math.min(this.end - span, from));
    this.to = this.from + span;
    this.dispatchEvent(new Event('change'));
  }

  showAll() {
    this.show(this.start, this.end);
  }

  /**
   * @param {number} factor Below 1 zooms in.
   * @param {number} pivot The time that stays in its place.
   */
  zoom(factor, pivot = (this.from + this.to) / 2) {
    this.show(pivot - (pivot - this.from) * factor, pivot + (this.to - pivot) * factor);
  }

  /** @param {number} share Of the window's length. */
  pan(share) {
    const shift = share * (this.to - this.from);
    this.show(this.from + shift, this.to + shift);
  }
}

/**
 * @typedef {object} ChartLayout
 * @property {number} height In pixels, with the time axis.
 * @property {number} [margin] The width of the left axis. Charts with equal margins line up.
 */

/**
 * A uPlot over a time window, which follows the window, its own width and the theme.
 * Dragging zooms to a range, the wheel zooms with Ctrl, dragging with Shift moves, and a double click shows all.
 * Each of these raises `steer` on the window, before its `change`.
 */
class TimeChart {
  static rightMargin = 24;

  #ending = new AbortController();
  #sizes = new ResizeObserver(() => this.redraw());
  #isDue = false;
  #sample;

  /**
   * @param {TimeWindow} view
   * @param {ChartLayout} layout
   * @param {Partial<uPlot.Options>} options What uPlot needs besides the time axis. The first axis and series are the time's.
   * @param {(width: number) => uPlot.AlignedData} sample The data of the window, for so many pixels.
   */
  constructor(view, { height, margin = 64 }, options, sample) {
    this.view = view;
    this.height = height;
    this.margin = margin;
    this.#sample = sample;
    this.element = html('div', { class: 'chart', tabindex: 0 });
    this.plot = new uPlot(this.#withTimeAxis(options), sample(1), this.element);

    const { signal } = this.#ending;
    view.addEventListener('change', () => this.redraw(), { signal });
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.redraw(), { signal });
    this.#sizes.observe(this.element);
    this.#listenToMouse();
    this.#listenToKeys();
  }

  /** Samples and draws before the next frame, however often it is called until then. */
  redraw() {
    if (!this.#isDue) {
      this.#isDue = true;
      requestAnimationFrame(() => this.#draw());
    }
  }

  destroy() {
    this.#ending.abort();
    this.#sizes.disconnect();
    this.plot.destroy();
    this.element.remove();
  }

  #draw() {
    this.#isDue = false;
    const width = this.element.clientWidth;
    if (this.#ending.signal.aborted || width <= this.margin + TimeChart.rightMargin) {
      return;
    }

    this.plot.batch(() => {
      if (width !== this.plot.width || this.height !== this.plot.height) {
        this.plot.setSize({ width, height: this.height });
      }

      this.plot.setData(this.#sample(width - this.margin - TimeChart.rightMargin));
    });
    this.element.dataset.from = String(Math.round(this.view.from));
    this.element.dataset.to = String(Math.round(this.view.to));
  }

  /**
   * @param {Partial<uPlot.Options>} options
   * @returns {uPlot.Options}
   */
  #withTimeAxis(options) {
    const line = { stroke: () => themeColor('line'), width: 1 };
    const axis = { stroke: () => themeColor('soft'), font: '12px system-ui, sans-serif', grid: line, ticks: { ...line, size: 4 } };
    const steps = Array.from({ length: 16 }, (_, power) => [1, 2, 5].map(digit => digit * 10 ** power)).flat();
    return {
      series: [{}],
      padding: [8, TimeChart.rightMargin, 0, 0],
      ...options,
      width: 400,
      height: this.height,
      scales: { ...options.scales, x: { time: false, range: () => [this.view.from, this.view.to] } },
      axes: [
        { ...axis, size: 26, space: 110, incrs: steps, values: (_, ticks) => ticks.map(time), ...options.axes?.[0] },
        { ...axis, size: this.margin, ...options.axes?.[1] },
      ],
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false, dist: 4 },
        sync: { key: 'time', filters: { pub: type => type === 'mousemove' } },
        bind: { dblclick: () => null, mousedown: (_, __, select) => event => event.shiftKey ? null : select(event) },
      },
      hooks: { ...options.hooks, setSelect: [plot => this.#zoomToSelection(plot)] },
    };
  }

  /** @param {() => void} move */
  #steer(move) {
    this.view.dispatchEvent(new Event('steer'));
    move();
  }

  /** @param {uPlot} plot */
  #zoomToSelection(plot) {
    const { left, width } = plot.select;
    if (width > 0) {
      this.#steer(() => this.view.show(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')));
      for (const other of uPlot.sync('time').plots) {
        other.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      }
    }
  }

  #listenToMouse() {
    const { over } = this.plot;
    over.addEventListener('dblclick', () => this.#steer(() => this.view.showAll()));

    // The plain wheel is left to scroll the page. A pinch on a touchpad comes as the wheel with Ctrl.
    over.addEventListener('wheel', event => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        const pivot = this.plot.posToVal(event.clientX - over.getBoundingClientRect().left, 'x');
        this.#steer(() => this.view.zoom(1.004 ** event.deltaY, pivot));
      }
    }, { passive: false });

    let lastX = 0;
    over.addEventListener('pointerdown', event => {
      lastX = event.clientX;
      if (event.shiftKey) {
        over.setPointerCapture(event.pointerId);
      }
    });
    over.addEventListener('pointermove', event => {
      if (over.hasPointerCapture(event.pointerId)) {
        this.#steer(() => this.view.pan((lastX - event.clientX) / over.clientWidth));
        lastX = event.clientX;
      }
    });
  }

  #listenToKeys() {
    const moves = new Map([
      ['+', () => this.view.zoom(0.5)],
      ['-', () => this.view.zoom(2)],
      ['ArrowLeft', () => this.view.pan(-0.2)],
      ['ArrowRight', () => this.view.pan(0.2)],
    ]);
    this.element.addEventListener('keydown', event => {
      const move = moves.get(event.key);
      if (move && !event.ctrlKey && !event.metaKey && !event.altKey) {
        this.#steer(move);
      }
    });
  }
}
