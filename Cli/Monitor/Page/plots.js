/** The plots that the user has chosen. Each has one or more series on one axis. It raises `choice` when they change. */
class Plots extends EventTarget {
  static #storageKey = 'plots';
  static #layout = { height: 130, margin: 76 };

  /** @type {Series[][]} */
  #groups;

  /** @type {TimeChart[]} */
  #charts = [];

  /** The limit to draw with each task. @type {Map<string, Signal>} */
  #limits = new Map();

  #shown = '';

  // A chart that is out of sight is given no width, and so is not drawn.
  #sight = new IntersectionObserver(
    entries => entries.forEach(({ target, isIntersecting }) => target.classList.toggle('unseen', !isIntersecting)));

  element = html('section', { id: 'plots' });

  /** @param {TimeWindow} view */
  constructor(view) {
    super();
    this.view = view;
    const stored = sessionStorage.getItem(Plots.#storageKey);

    /** @type {Subject[][]} */
    const subjects = stored ? JSON.parse(stored) : [[{ source: 'lateness', name: '', field: '' }]];
    this.#groups = subjects.map(group => group.map(subject => new Series(subject)));
    this.refresh();
  }

  get series() {
    return this.#groups.flat();
  }

  /** @param {Subject} subject */
  has(subject) {
    return this.series.some(series => series.key === keyOf(subject));
  }

  /** @param {Subject} subject */
  toggle(subject) {
    const others = this.#groups.map(group => group.filter(series => series.key !== keyOf(subject)));
    this.#arrange(this.has(subject) ? others : [[new Series(subject)], ...this.#groups]);
  }

  /**
   * A task is drawn against its wcet, or else against its LET.
   * @param {TaskLine[]} tasks
   */
  takeLimits(tasks) {
    for (const { name, wcet, shortestLet } of tasks) {
      const limit = wcet ?? shortestLet;
      if (limit === null) {
        this.#limits.delete(name);
      } else {
        this.#limits.set(name, { label: wcet === null ? 'LET' : 'wcet', times: [0], values: [limit], color: 5, isDashed: true });
      }
    }

    this.refresh();
  }

  /** Builds the plots anew, if they are to show other lines. What the current program lacks is kept, but not shown. */
  refresh() {
    const groups = this.#groups.filter(group => group.some(series => series.exists));
    const shown = JSON.stringify(groups.map(group => this.#signalsOf(group).map(
      signal => signal instanceof Series ? signal.key : signal)));
    if (shown !== this.#shown) {
      this.#shown = shown;
      this.#sight.disconnect();
      this.#charts.splice(0).forEach(chart => chart.destroy());
      const hint = html('p', {}, groups.length === 0
        ? 'Tick a port, a parameter, a mode or a task to plot it.'
        : 'Drag across a plot to pause and zoom in. Drag with Shift to move, and double-click to see the whole minute.');
      this.element.replaceChildren(...groups.map((group, place) => this.#draw(group, groups[place - 1])), hint);
      this.element.querySelectorAll('.plot').forEach(plot => this.#sight.observe(plot));
    }
  }

  /** @param {Series[][]} groups */
  #arrange(groups) {
    this.#groups = groups.filter(group => group.length > 0);
    sessionStorage.setItem(Plots.#storageKey, JSON.stringify(this.#groups.map(group => group.map(series => series.subject))));
    this.refresh();
    this.dispatchEvent(new Event('choice'));
  }

  /**
   * @param {Series[]} group
   * @returns {Signal[]}
   */
  #signalsOf(group) {
    const lines = group.filter(series => series.exists);
    const limit = lines.length === 1 && lines[0].subject.source === 'task' && this.#limits.get(lines[0].subject.name);
    return limit ? [...lines, limit] : lines;
  }

  /**
   * @param {Series[]} group
   * @param {Series[] | undefined} above
   */
  #draw(group, above) {
    group.forEach((series, place) => {
      series.color = place;
    });
    const chart = createPlot(this.view, this.#signalsOf(group), Plots.#layout);
    this.#charts.push(chart);
    if (group.length === 1) {
      Plots.#nameLevels(chart.plot.axes[1], group[0]);
    }

    /** @param {(other: Series[]) => Series[][]} replace */
    const change = replace => () => this.#arrange(this.#groups.flatMap(replace));
    const join = change(other => other === group ? [] : [other === above ? [...other, ...group] : other]);
    const split = change(other => other === group ? group.map(series => [series]) : [other]);
    const remove = change(other => other === group ? [] : [other]);
    return html('div', { class: 'plot', 'data-series': group.map(series => series.label).join(' ') },
      chart.element,
      html('div', { class: 'tools' },
        above ? button('Join above', join, { class: 'join' }) : [],
        group.length > 1 ? button('Split', split, { class: 'split' }) : [],
        button('Remove', remove, { class: 'remove' })));
  }

  /**
   * Has an axis show the texts of a series, once that turns out to have texts.
   * @param {uPlot.Axis} axis
   * @param {Series} series
   */
  static #nameLevels(axis, series) {
    const longest = 10;
    const numbers = /** @type {uPlot.Axis.DynamicValues} */ (axis.values);
    const splits = /** @type {Exclude<uPlot.Axis.Splits, number[]>} */ (axis.splits);
    const shorten = (/** @type {string} */ text) => text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
    const levelsBetween = (/** @type {number} */ least, /** @type {number} */ most) => [...series.levels.keys()]
      .filter(level => level >= least && level <= most && level % Math.ceil((most - least) / 7) === 0);
    axis.splits = (...call) => series.levels.length > 0 ? levelsBetween(call[2], call[3]) : splits(...call);
    axis.values = (...call) => series.levels.length > 0 ? call[1].map(level => shorten(series.levels[level] ?? '')) : numbers(...call);
  }
}
