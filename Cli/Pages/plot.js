/**
 * Values that each hold until the next one. A plot reads these fields whenever it draws, so they may be replaced.
 * @typedef {object} Signal
 * @property {string} label
 * @property {ArrayLike<number>} times In microseconds, ascending.
 * @property {ArrayLike<number>} values What is not finite leaves a gap.
 * @property {number} [end] Until when the last value holds. Without it, to the end of the window.
 * @property {number} [color] Which of the theme's colours. Without it, the signal's place in its plot decides.
 * @property {boolean} [isDashed]
 * @property {(index: number) => string} [textAt] How the legend writes a value.
 */

/**
 * The index of the first time that is later than the limit.
 * @param {ArrayLike<number>} times
 * @param {number} limit
 */
function after(times, limit) {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= limit) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }

  return low;
}

const pointsPerPixel = 3;

/**
 * Keeps the distance between any two values finite.
 * @param {number} value
 */
function plottable(value) {
  return Math.max(-1e300, Math.min(1e300, value));
}

/**
 * uPlot wants all series at the same times. So each pixel gets the least, the greatest and the last value
 * that a signal has in it: no spike is lost, and a long signal draws as fast as a short one.
 * @param {Signal} signal
 * @param {TimeWindow} view
 * @param {number} pixels
 * @returns {(number | null)[]}
 */
function samplePixels({ times, values, end = Infinity }, { from, to }, pixels) {
  const points = new Array(pointsPerPixel * (pixels + 1)).fill(null);
  const pixel = (to - from) / pixels;
  let next = after(times, from);
  let held = next > 0 ? values[next - 1] : NaN;
  for (let column = 0; column <= pixels && from + (column - 1) * pixel < end; column++) {
    const before = held;
    let least = Number.isFinite(held) ? held : Infinity;
    let most = Number.isFinite(held) ? held : -Infinity;
    for (const until = column === pixels ? to : from + column * pixel; next < times.length && times[next] <= until; next++) {
      held = values[next];
      if (Number.isFinite(held)) {
        least = Math.min(least, held);
        most = Math.max(most, held);
      }
    }

    if (least <= most) {
      const isFalling = held < before;
      points[pointsPerPixel * column] = plottable(isFalling ? most : least);
      points[pointsPerPixel * column + 1] = plottable(isFalling ? least : most);
      points[pointsPerPixel * column + 2] = Number.isFinite(held) ? plottable(held) : null;
    }
  }

  return points;
}

/**
 * @param {Signal[]} signals
 * @param {TimeWindow} view
 * @param {number} pixels
 * @returns {uPlot.AlignedData}
 */
function sampleSignals(signals, view, pixels) {
  const timeOf = (/** @type {number} */ point) => view.from + (view.to - view.from) * Math.floor(point / pointsPerPixel) / pixels;
  const times = Array.from({ length: pointsPerPixel * (pixels + 1) }, (_, point) => timeOf(point));
  return [times, ...signals.map(signal => samplePixels(signal, view, pixels))];
}

/**
 * @param {Signal} signal
 * @param {number} now
 */
function textOfSignal({ times, values, end = Infinity, textAt }, now) {
  const index = now > end ? -1 : after(times, now) - 1;
  return index < 0 ? '–' : textAt?.(index) ?? String(values[index]);
}

/**
 * Few enough digits to fit beside the plot.
 * @param {number} tick
 */
function textOfTick(tick) {
  const rounded = Number(tick.toPrecision(10));
  const isExtreme = rounded !== 0 && (Math.abs(rounded) >= 1e7 || Math.abs(rounded) < 1e-4);
  return isExtreme ? rounded.toExponential() : String(rounded);
}

/**
 * Signals on one axis. The legend has their values under the pointer, or else at the end of the window.
 * @param {TimeWindow} view
 * @param {Signal[]} signals
 * @param {ChartLayout} layout
 */
function createPlot(view, signals, layout) {
  const colors = signals.map((signal, place) => `series${(signal.color ?? place) % 8}`);
  const shownTime = (/** @type {uPlot} */ plot) => {
    const left = plot.cursor.left ?? -1;
    return left < 0 ? view.to : plot.posToVal(left, 'x');
  };

  /** @type {uPlot.Series[]} */
  const series = signals.map((signal, place) => ({
    label: signal.label,
    stroke: () => themeColor(colors[place]),
    width: 1.5,
    dash: signal.isDashed ? [6, 4] : undefined,
    points: { show: false },
    value: plot => textOfSignal(signal, shownTime(plot)),
  }));

  /** @type {Partial<uPlot.Options>} */
  const options = {
    series: [{ label: 'at', value: plot => time(shownTime(plot)) }, ...series],

    // With no value in sight uPlot would drop the axis, and the plot would no longer line up with others.
    scales: { y: { range: (_, least, most) => least === null ? [0, 1] : uPlot.rangeNum(least, most, 0.1, true) } },
    axes: [{}, { space: 24, values: (_, ticks) => ticks.map(textOfTick) }],
    legend: {
      markers: {
        stroke: (_, index) => `var(--${colors[index - 1]})`,
        dash: (_, index) => signals[index - 1]?.isDashed ? 'dashed' : 'solid',
      },
    },
    hooks: { draw: [plot => plot.setLegend({ idx: plot.cursor.idx ?? 0 }, false)] },
  };
  return new TimeChart(view, layout, options, pixels => sampleSignals(signals, view, pixels));
}
