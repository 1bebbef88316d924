/** @param {Steps} steps */
function timesOf(steps) {
  const times = new Float64Array(steps.length);
  let sum = 0;
  for (let index = 0; index < steps.length; index++) {
    sum += steps[index];
    times[index] = sum;
  }

  return times;
}

/**
 * Works something out when it is first asked for, so that a long run opens with only what is in sight.
 * @template T
 * @param {() => T} create
 */
function once(create) {
  /** @type {T | undefined} */
  let value;
  return () => value ??= create();
}

/**
 * A port, a field of one, the modes of a module or the occurrences of an event, in one run.
 * @typedef {object} Series
 * @property {string} name
 * @property {string} kind
 * @property {boolean} isNumeric
 * @property {() => Value[]} values
 * @property {() => Float64Array} times
 * @property {() => Float64Array} numbers
 */

/** @typedef {RunData & { series: Map<string, Series> }} Run */

/** @param {Value} value */
function numberOf(value) {
  return value === 'true' || value === 'false' ? Number(value === 'true') : Number(value ?? NaN);
}

/**
 * @param {RunData} data
 * @returns {Run}
 */
function readRun(data) {
  const kinds = ['mode', 'event', 'actuator', 'sensor', 'output', 'state', 'parameter'];
  const tracks = data.tracks.toSorted((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
  const series = tracks.flatMap(track => {
    const times = once(() => timesOf(track.times));
    return track.fields.map(field => {
      const values = once(() => field.texts ?? (field.numbers ?? '').split(' ').map(text => text || null));
      return {
        name: track.kind === 'mode' ? `${field.name} mode` : field.name,
        kind: track.kind,
        isNumeric: field.numbers !== undefined,
        values,
        times,
        numbers: once(() => new Float64Array(values().map(numberOf))),
      };
    });
  });
  return { ...data, series: new Map(series.map(item => [item.name, item])) };
}

/**
 * How often something happened to the tasks of a run.
 * @param {Run} run
 * @param {'overruns' | 'skips' | 'aborts'} what
 */
function total(run, what) {
  return run.tasks.reduce((sum, task) => sum + task[what].length, 0);
}
