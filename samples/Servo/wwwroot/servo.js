// @ts-check

/** @typedef {{ time: number, target: number, angle: number }} Sample */

const shownMilliseconds = 5000;
const plotWidth = 1000;
const refreshMilliseconds = 50;

const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const slider = /** @type {HTMLInputElement} */ (element('target'));

/** @type {Sample[]} */
let samples = [];
let hasNewTarget = false;

/** @param {string} path */
async function get(path) {
  const response = await fetch(path);
  if (!response.ok) {
    throw new Error(response.statusText);
  }

  return response.json();
}

// One request at a time, so that an older target cannot overtake a newer one.
async function sendTarget() {
  if (hasNewTarget) {
    hasNewTarget = false;
    const body = JSON.stringify({ degrees: slider.valueAsNumber });
    await fetch('target', { method: 'PUT', headers: { 'Content-Type': 'application/json' }, body });
  }
}

/**
 * @param {'target' | 'angle'} name
 * @param {number} start
 */
function plot(name, start) {
  const points = samples.map(sample => `${(sample.time - start) * plotWidth / shownMilliseconds},${-sample[name]}`);
  element(`${name}-line`).setAttribute('points', points.join(' '));
}

async function showSamples() {
  samples = samples.concat(await get(`samples?after=${samples.at(-1)?.time ?? -1}`));
  const start = (samples.at(-1)?.time ?? 0) - shownMilliseconds;
  samples = samples.filter(sample => sample.time >= start);
  plot('target', start);
  plot('angle', start);
}

async function showStatus() {
  const status = await get('status');
  if (!hasNewTarget && document.activeElement !== slider) {
    slider.valueAsNumber = status.target;
  }

  element('degrees').textContent = `${slider.value}°`;
  element('status').textContent =
    `The machine runs in ${status.isIsolated ? 'its own' : "the web app's"} process. `
    + `Of ${status.instants} instants, 99% began within ${Math.ceil(status.latenessP99)} µs. `
    + `Missed LETs: ${status.overruns}. Garbage collections of the web app: ${status.collections}.`;
}

async function refresh() {
  try {
    await sendTarget();
    await showSamples();
    await showStatus();
  } catch {
    // An app that is started again begins at time 0.
    samples = [];
    element('status').textContent = 'The app does not answer.';
  }

  setTimeout(refresh, refreshMilliseconds);
}

slider.addEventListener('input', () => {
  hasNewTarget = true;
});
await refresh();

export {};
