/**
 * @typedef {object} Overview
 * @property {string} name
 * @property {string} status
 * @property {string} sentence
 * @property {string | null} problem
 * @property {string | null} run
 * @property {number} now
 * @property {boolean} canSet
 * @property {{ p50: number, p90: number, p99: number, most: number } | null} lateness
 * @property {Listing<FieldLine>} ports
 * @property {Listing<FieldLine>} modes
 * @property {Listing<ParameterLine>} parameters
 * @property {Listing<TaskLine>} tasks
 * @property {Listing<Incident>} incidents
 */

/** @typedef {{ run: string | null, now: number, series: SeriesPoints[] }} Samples */

const historyLength = 60e6;

/**
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<any>} Null if the server cannot be reached, or refuses.
 */
async function ask(path, body) {
  try {
    const response = await fetch(path, body ? { method: 'POST', body: JSON.stringify(body) } : {});
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}

/**
 * Each turn begins when the last one has been drawn, so a slow or hidden page asks less often and never falls behind.
 * @param {number} pauseMs
 * @param {() => Promise<boolean>} turn Says whether the server has answered.
 */
async function repeat(pauseMs, turn) {
  for (;;) {
    const pause = await turn() ? pauseMs : 2000;
    await new Promise(resolve => setTimeout(resolve, pause));
    await new Promise(requestAnimationFrame);
  }
}

/** Keeps the plots at the present, or holds them still. */
class Player {
  /** @type {string | null} */
  #run = null;

  #isPaused = false;
  #span = html('select', { id: 'span', 'aria-label': 'Length of the plots' },
    [1, 10, 60].map(seconds => html('option', { value: seconds * 1e6 }, `${seconds} s`)));
  #pause = button('Pause', () => this.#setPaused(!this.#isPaused), { id: 'pause' });

  view = new TimeWindow(0, 10e6);
  plots = new Plots(this.view);
  controls = [this.#span, this.#pause];

  constructor() {
    this.#span.selectedIndex = 1;
    this.#span.addEventListener('change', () => this.#setPaused(false));
    this.view.addEventListener('steer', () => this.#setPaused(true));

    // What is under the pointer must stay there during a drag.
    this.plots.element.addEventListener('pointerdown', ({ target }) => {
      if (target instanceof Element && target.closest('.u-over')) {
        this.#setPaused(true);
      }
    });
  }

  /** While it is paused, only a plot that has just been added gets points, and no point is forgotten. */
  async fetchPoints() {
    const wanted = this.plots.series.filter(series => !this.#isPaused || series.end < this.view.end);
    if (this.#isPaused && wanted.length === 0) {
      return true;
    }

    /** @type {Samples | null} */
    const samples = await ask('samples', { run: this.#run, series: wanted.map(({ subject, cursor }) => ({ ...subject, cursor })) });
    if (samples && (samples.run === this.#run || !this.#isPaused)) {
      this.#take(samples, wanted);
    }

    return samples !== null;
  }

  /**
   * @param {Samples} samples
   * @param {Series[]} wanted
   */
  #take(samples, wanted) {
    if (samples.run !== this.#run) {
      this.#run = samples.run;
      this.plots.series.forEach(series => series.clear());
    }

    wanted.forEach((series, place) => series.append(samples.series[place]));
    this.plots.refresh();
    if (this.#isPaused) {
      this.view.show(this.view.from, this.view.to);
    } else {
      this.#moveTo(samples.now);
    }
  }

  /** @param {number} now */
  #moveTo(now) {
    const span = Number(this.#span.value);
    this.view.start = Math.max(0, now - historyLength);
    this.view.end = Math.max(now, 1000);
    this.plots.series.forEach(series => series.trim(this.view.start));
    this.view.show(this.view.end - span, this.view.end);
  }

  /** @param {boolean} isPaused */
  #setPaused(isPaused) {
    this.#isPaused = isPaused;
    this.#pause.textContent = isPaused ? 'Resume' : 'Pause';
    this.#pause.setAttribute('aria-pressed', String(isPaused));
  }
}

/** Lays the page out, and keeps its figures and lists up to date. */
class MonitorPage {
  /** @type {Overview | null} */
  #overview = null;

  #player = new Player();
  #title = html('h1', {});
  #status = html('span', { id: 'status' });
  #sentence = html('span', { id: 'sentence', role: 'status' });
  #now = html('span', { id: 'now', title: 'Logical time' });
  #problem = html('p', { id: 'problem', class: 'problem', role: 'alert' });
  #filter = html('input', { id: 'filter', type: 'search', placeholder: 'Filter by name', 'aria-label': 'Filter by name' });
  #latenessChoice = chooser(this.#player.plots, { source: 'lateness', name: '', field: '' }, 'Lateness');
  #lateness = html('span', { id: 'lateness' });
  #ports = createFieldTable('Ports', this.#player.plots);
  #modes = createFieldTable('Modes', this.#player.plots);
  #parameters = createParameterTable(
    this.#player.plots, () => this.#overview?.canSet === true, (name, value) => this.#set(name, value));
  #tasks = createTaskTable(this.#player.plots);
  #incidents = createIncidentTable();

  start() {
    const save = html('a', { id: 'save', href: 'trace.csv', download: '' }, 'Save the last minute');
    const tools = html('div', { class: 'tools' }, this.#now, this.#player.controls, save);
    const timing = html('section', { id: 'timing' }, this.#latenessChoice.element, this.#lateness);
    document.querySelector('main')?.append(
      html('header', {}, this.#title, this.#status, this.#sentence, tools, this.#problem),
      html('aside', {}, this.#filter, this.#parameters.element, this.#modes.element, this.#ports.element),
      html('article', {}, this.#player.plots.element, timing, this.#tasks.element, this.#incidents.element));
    this.#player.plots.addEventListener('choice', () => this.#overview && this.#show(this.#overview));
    repeat(30, () => this.#player.fetchPoints());
    repeat(200, () => this.#fetchOverview());
  }

  async #fetchOverview() {
    /** @type {Overview | null} */
    const overview = await ask(`overview?filter=${encodeURIComponent(this.#filter.value)}`);
    if (overview) {
      this.#show(overview);
    } else {
      this.#showStatus('offline', "'giotto monitor' does not answer. If you have started it again, open its new address.");
    }

    return overview !== null;
  }

  /** @param {Overview} overview */
  #show(overview) {
    if (overview.run !== this.#overview?.run) {
      [this.#ports, this.#modes, this.#parameters, this.#tasks].forEach(table => table.clear());
    }

    this.#overview = overview;
    document.title = `${overview.name} – Giotto monitor`;
    setText(this.#title, overview.name);
    setText(this.#now, `${(overview.now / 1e6).toFixed(1)} s`);
    setText(this.#problem, overview.problem ?? '');
    this.#showStatus(overview.status, overview.sentence);
    this.#showLateness(overview.lateness);
    this.#ports.show(overview.ports);
    this.#modes.show(overview.modes);
    this.#parameters.show(overview.parameters);
    this.#tasks.show(overview.tasks);
    this.#incidents.show(overview.incidents);
    this.#player.plots.takeLimits(overview.tasks.items);
  }

  /**
   * @param {string} status
   * @param {string} sentence
   */
  #showStatus(status, sentence) {
    this.#status.className = status;
    setText(this.#status, status);
    setText(this.#sentence, sentence);
  }

  /** @param {Overview['lateness']} lateness */
  #showLateness(lateness) {
    const fine = (/** @type {number} */ us) => us < 100 ? `${us.toFixed(1)} µs` : time(us);
    this.#latenessChoice.update();
    setText(this.#lateness, lateness
      ? `since the start: p50 ${fine(lateness.p50)}, p90 ${fine(lateness.p90)}, p99 ${fine(lateness.p99)}, at most ${fine(lateness.most)}`
      : '');
  }

  /**
   * @param {string} name
   * @param {string} value
   * @returns {Promise<string | null>}
   */
  async #set(name, value) {
    const answer = await ask('parameter', { run: this.#overview?.run, name, value });
    return answer ? answer.error : "'giotto monitor' does not answer.";
  }
}

new MonitorPage().start();
