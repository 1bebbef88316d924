/**
 * @typedef {object} Departure
 * @property {string} name
 * @property {number} first When the two runs first hold different values.
 * @property {number} greatest The greatest distance between two numbers, or 0.
 */

/** @param {number} index */
function runLetter(index) {
  return index === 0 ? 'A' : 'B';
}

/**
 * Compares the values that two series hold at each time of either. Events are compared by their times too.
 * @param {Series} a
 * @param {Series} b
 * @param {number} end
 * @returns {Departure[]} One, or none if they are alike.
 */
function compareSeries(a, b, end) {
  const timesA = a.times();
  const timesB = b.times();
  const valuesA = a.values();
  const valuesB = b.values();
  let first = Infinity;
  let greatest = 0;
  let nextA = 0;
  let nextB = 0;
  const nextTime = () => Math.min(timesA[nextA] ?? Infinity, timesB[nextB] ?? Infinity);
  for (let now = nextTime(); now <= end; now = nextTime()) {
    while (timesA[nextA] === now) {
      nextA++;
    }

    while (timesB[nextB] === now) {
      nextB++;
    }

    const valueA = valuesA[nextA - 1] ?? null;
    const valueB = valuesB[nextB - 1] ?? null;
    if (valueA !== valueB || (a.kind === 'event' && nextA !== nextB)) {
      first = Math.min(first, now);
      const distance = a.isNumeric && b.isNumeric ? Math.abs(numberOf(valueA) - numberOf(valueB)) : 0;
      greatest = distance > greatest ? distance : greatest;
    }
  }

  return first < Infinity ? [{ name: a.name, first, greatest }] : [];
}

/**
 * @param {Run} a
 * @param {Run} b
 */
function compareRuns(a, b) {
  const end = Math.min(a.end, b.end);
  const departures = [...a.series.values()].flatMap(series => {
    const other = b.series.get(series.name);
    return other ? compareSeries(series, other, end) : [];
  });
  return departures.sort((one, other) => one.first - other.first);
}

/**
 * @param {Run[]} runs Two.
 * @param {Departure[]} departures
 */
function describeComparison(runs, departures) {
  const end = time(Math.min(...runs.map(run => run.end)));
  const facts = runs.map((run, index) => [
    runLetter(index),
    run.name,
    time(run.end),
    ...[run.rows, total(run, 'overruns'), total(run, 'skips'), total(run, 'aborts')].map(number => number.toLocaleString('en')),
  ]);
  const rows = departures.map(({ name, first, greatest }) =>
    [name, time(first), greatest > 0 ? String(Number(greatest.toPrecision(5))) : '']);
  const lonely = runs.map((run, index) => {
    const names = [...run.series.keys()].filter(name => !runs[1 - index].series.has(name));
    const more = names.length > 10 ? ` and ${(names.length - 10).toLocaleString('en')} more` : '';
    return names.length > 0 ? html('p', {}, `Only ${runLetter(index)} has ${names.slice(0, 10).join(', ')}${more}.`) : '';
  });
  return [
    table(['Run', 'Trace', 'Length', 'Rows', 'Overruns', 'Skipped', 'Aborted'], facts),
    html('h3', {}, rows.length > 0 ? `What differs up to ${end}` : `All that both runs have is equal up to ${end}`),
    rows.length > 0 ? html('div', { class: 'departures' }, table(['Name', 'First at', 'Greatest difference'], rows)) : '',
    ...lonely,
  ];
}
