/**
 * One row of the timeline.
 * @typedef {object} Lane
 * @property {string} name
 * @property {(brush: LaneBrush, y: number) => void} draw
 * @property {(now: number) => string} describe
 */

/** @typedef {{ starts: Float64Array, lengths: number[] }} Spans */

const laneHeight = 22;

/** Draws spans and marks, which uPlot has no series for, on its canvas. It steps through pixels, and not through rows. */
class LaneBrush {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {TimeWindow} view
   * @param {number} left Where the window begins, in pixels.
   * @param {number} width
   */
  constructor(context, view, left, width) {
    this.context = context;
    this.view = view;
    this.left = left;
    this.width = width;
    this.pixel = (view.to - view.from) / width;
  }

  /**
   * @param {Spans} spans
   * @param {string} color
   * @param {number} y
   * @param {number} height
   * @param {number} gap What is left free at the end of a wide bar.
   */
  bars({ starts, lengths }, color, y, height, gap) {
    this.context.fillStyle = themeColor(color);
    this.#eachPixel(starts, (first, next) => {
      const end = starts[next - 1] + lengths[next - 1];
      const x = this.#x(starts[first]);
      const width = this.#x(end) - x;
      if (end >= this.view.from) {
        this.context.fillRect(x, y, width > 3 ? width - gap : Math.max(width + 2 * gap, 1.2), height);
      }
    });
  }

  /**
   * @param {Float64Array} times
   * @param {string} color
   * @param {number} y
   */
  crosses(times, color, y) {
    this.context.strokeStyle = themeColor(color);
    this.context.lineWidth = 2;
    this.#eachShown(times, x => this.context.stroke(new Path2D(`M${x - 4} ${y - 4}l8 8m0 -8l-8 8`)));
  }

  /**
   * @param {Float64Array} times
   * @param {string} color
   * @param {number} y
   */
  marks(times, color, y) {
    this.context.fillStyle = themeColor(color);
    this.#eachShown(times, x => this.context.fill(new Path2D(`M${x - 4} ${y}h8l-4 9z`)));
  }

  /**
   * @param {{ times: Float64Array, values: Value[] }} changes
   * @param {number} end
   * @param {number} y
   */
  texts({ times, values }, end, y) {
    const background = themeColor('mode');
    const ink = themeColor('ink');
    this.#eachPixel(times, (first, next) => {
      const x = this.#x(times[first]);
      const width = this.#x(times[next] ?? end) - x;
      const value = values[next - 1];
      if (value === null || (times[next] ?? end) < this.view.from) {
        return;
      }

      this.context.fillStyle = background;
      this.context.fillRect(x, y + 3, Math.max(1.5, width - 1), 16);
      if (width > 24) {
        this.context.fillStyle = ink;
        this.context.fillText(value.slice(0, (width - 8) / 7), x + 4, y + 15);
      }
    });
  }

  /** @param {number} at */
  #x(at) {
    return this.left + Math.max(0, Math.min(this.width, (at - this.view.from) / this.pixel));
  }

  /**
   * Calls back for each run of items that begin within one pixel, and for the last item before the window.
   * @param {Float64Array} times
   * @param {(first: number, next: number) => void} draw
   */
  #eachPixel(times, draw) {
    const { from, to } = this.view;
    let index = Math.max(0, after(times, from) - 1);
    while (index < times.length && times[index] <= to) {
      const next = times[index] < from ? index + 1 : after(times, times[index] + this.pixel);
      draw(index, next);
      index = next;
    }
  }

  /**
   * @param {Float64Array} times
   * @param {(x: number) => void} draw
   */
  #eachShown(times, draw) {
    this.#eachPixel(times, index => {
      if (times[index] >= this.view.from) {
        draw(this.#x(times[index]));
      }
    });
  }
}

/** @param {TaskData} task */
function readTask(task) {
  const spansOf = (/** @type {SpansData} */ spans) => ({ starts: timesOf(spans.starts), lengths: spans.lengths });
  return {
    slots: spansOf(task.slots),
    runs: spansOf(task.runs),
    background: spansOf(task.background),
    aborts: timesOf(task.aborts),
    overruns: timesOf(task.overruns),
    misses: timesOf(task.misses),
    skips: timesOf(task.skips),
    reasons: task.reasons,
  };
}

/**
 * Tells of the last release up to a time.
 * @param {ReturnType<typeof readTask>} task
 * @param {number} now
 */
function describeRelease({ slots, runs, background, aborts, skips, reasons }, now) {
  const isAbort = (/** @type {number} */ at) => aborts[after(aborts, at) - 1] === at;
  const slot = after(slots.starts, now) - 1;
  const behind = after(background.starts, now) - 1;
  if (behind >= 0 && (slot < 0 || slots.starts[slot] <= background.starts[behind])) {
    const start = background.starts[behind];
    const length = background.lengths[behind];
    return `released at ${time(start)} in the background, ${isAbort(start + length) ? 'aborted after' : 'for'} ${time(length)}`;
  }

  if (slot < 0) {
    return '';
  }

  const release = slots.starts[slot];
  const length = slots.lengths[slot];
  const parts = [`released at ${time(release)}`];
  if (length > 0) {
    parts.push(`${isAbort(release + length) ? 'aborted after' : 'LET'} ${time(length)}`);
  }

  const run = after(runs.starts, release - 1);
  if (run < runs.starts.length) {
    parts.push(`began ${time(runs.starts[run] - release)} later`, `took ${time(runs.lengths[run])}`);
  }

  // A void run is marked at the end of its LET, and a dropped release where its LET would begin.
  const skipped = new Set(reasons.slice(after(skips, release), after(skips, Math.max(now, release + length))));
  return [...parts, ...skipped.size > 0 ? [`skipped: ${[...skipped].join(', ')}`] : []].join(', ');
}

/**
 * @param {TaskData} data
 * @returns {Lane}
 */
function taskLane(data) {
  const task = once(() => readTask(data));
  return {
    name: data.name,
    draw(brush, y) {
      const { slots, runs, background, aborts, misses, overruns, skips } = task();
      brush.bars(slots, 'slot', y + 3, 16, 1);
      brush.bars(runs, 'work', y + 6, 10, 0);
      brush.bars(background, 'soft', y + 9, 4, 2);
      brush.crosses(aborts, 'bad', y + 11);
      brush.marks(misses, 'doubt', y + 1);
      brush.marks(overruns, 'bad', y + 1);
      brush.marks(skips, 'soft', y + 12);
    },
    describe: now => describeRelease(task(), now),
  };
}

/**
 * @param {Series} series Of modes, events or texts.
 * @param {number} end
 * @returns {Lane}
 */
function seriesLane({ name, kind, values, times }, end) {
  /** @type {(value: unknown, index: number) => boolean} */
  const isChange = (_, index) => values()[index] !== values()[index - 1];
  const changes = once(() => ({ times: times().filter(isChange), values: values().filter(isChange) }));
  return {
    name,
    draw: (brush, y) => kind === 'event' ? brush.marks(times(), 'plot', y + 6) : brush.texts(changes(), end, y),
    describe: now => now > end ? '' : values()[after(times(), now) - 1] ?? '',
  };
}

/**
 * Modes and events, then tasks, then the ports that cannot be plotted. The lanes of one name in two runs are neighbours.
 * @param {Run[]} runs
 */
function lanesOf(runs) {
  /** @type {Map<string, Lane[]>} */
  const lanes = new Map();

  /** @param {(run: Run) => Lane[]} create */
  function add(create) {
    runs.forEach((run, index) => create(run).forEach(lane => {
      const named = runs.length > 1 ? { ...lane, name: `${lane.name} (${runLetter(index)})` } : lane;
      lanes.set(lane.name, [...lanes.get(lane.name) ?? [], named]);
    }));
  }

  /** @type {(run: Run, kinds: (kind: string) => boolean) => Lane[]} */
  const unplotted = (run, kinds) => [...run.series.values()]
    .filter(series => !series.isNumeric && kinds(series.kind))
    .map(series => seriesLane(series, run.end));
  add(run => unplotted(run, kind => kind === 'mode' || kind === 'event'));
  add(run => run.tasks.map(taskLane));
  add(run => unplotted(run, kind => kind !== 'mode' && kind !== 'event'));
  return [...lanes.values()].flat();
}
