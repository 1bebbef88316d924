/** The plots of a report, and the list of ports from which they are chosen. */
class PortPlots {
  static #mostListed = 200;

  /** @type {{ names: string[], element: HTMLElement, chart?: TimeChart }[]} */
  #plots = [];
  #list = html('div', { class: 'ports' });
  #stack = html('div', {});
  #filter = '';

  /**
   * @param {Run[]} runs
   * @param {TimeWindow} view
   * @param {number} margin The width of what stands left of each plot.
   */
  constructor(runs, view, margin) {
    this.runs = runs;
    this.view = view;
    this.margin = margin;
    const all = runs.flatMap(run => [...run.series.values()]);
    this.names = [...new Set(all.filter(series => series.isNumeric).map(series => series.name))];
    this.elements = this.names.length > 0 ? [html('h3', {}, 'Ports'), this.#list, this.#stack] : [];
    this.#listPorts();
  }

  /** @param {string} text What the listed names must have, in lower case. */
  filter(text) {
    this.#filter = text;
    this.#listPorts();
  }

  /**
   * Gives a port a plot of its own, or takes it out of all plots.
   * @param {string} name
   */
  toggle(name) {
    const showing = this.#plots.filter(plot => plot.names.includes(name));
    showing.forEach(plot => this.#show(plot, plot.names.filter(other => other !== name)));
    if (showing.length === 0) {
      const plot = { names: [], element: html('div', { class: 'plot' }) };
      this.#plots.push(plot);
      this.#stack.append(plot.element);
      this.#show(plot, [name]);
    }
  }

  /**
   * @param {{ names: string[], element: HTMLElement, chart?: TimeChart }} plot
   * @param {string[]} names None removes the plot.
   */
  #show(plot, names) {
    plot.chart?.destroy();
    plot.names = names;
    if (names.length === 0) {
      plot.element.remove();
      this.#plots = this.#plots.filter(other => other !== plot);
    } else {
      plot.chart = createPlot(this.view, this.#signalsOf(names), { height: 130, margin: this.margin });
      const tools = html('div', { class: 'tools' },
        button('×', () => this.#show(plot, []), { 'aria-label': 'Remove this plot', title: 'Remove this plot' }),
        this.#chooser(names, name => this.#show(plot, [...names, name])));
      plot.element.replaceChildren(tools, plot.chart.element);
      plot.element.dataset.ports = names.join(' ');
    }

    this.#markPlotted();
  }

  /**
   * A port has one colour, and is dashed in the second run. Alone in its plot, it has a colour for each run.
   * @param {string[]} names
   * @returns {Signal[]}
   */
  #signalsOf(names) {
    return names.flatMap((name, place) => this.runs.flatMap((run, index) => {
      const series = run.series.get(name);
      return series?.isNumeric ? [{
        label: this.runs.length > 1 ? `${name} (${runLetter(index)})` : name,
        times: series.times(),
        values: series.numbers(),
        end: run.end >= this.view.end ? Infinity : run.end,
        color: names.length === 1 ? index : place,
        isDashed: index > 0,
        textAt: row => series.values()[row] ?? '–',
      }] : [];
    }));
  }

  /**
   * A program may have thousands of ports, so the options are made only when they are needed.
   * @param {string[]} shown
   * @param {(name: string) => void} choose
   */
  #chooser(shown, choose) {
    const select = html('select', { 'aria-label': 'Overlay a port' }, html('option', { value: '' }, 'Overlay…'));
    const addOptions = once(() => fill(select, {}, this.names
      .filter(name => !shown.includes(name))
      .map(name => html('option', { value: name }, name))));
    select.addEventListener('pointerenter', addOptions);
    select.addEventListener('focus', addOptions);
    select.addEventListener('change', () => choose(select.value));
    return select;
  }

  #listPorts() {
    const names = this.names.filter(name => name.toLowerCase().includes(this.#filter));
    const more = names.length - PortPlots.#mostListed;
    this.#list.replaceChildren(
      ...names.slice(0, PortPlots.#mostListed).map(name => button(name, () => this.toggle(name), { value: name })),
      more > 0 ? html('p', {}, `and ${more.toLocaleString('en')} more, which the filter finds`) : '');
    this.#markPlotted();
  }

  #markPlotted() {
    const plotted = new Set(this.#plots.flatMap(plot => plot.names));
    for (const choice of this.#list.querySelectorAll('button')) {
      choice.setAttribute('aria-pressed', String(plotted.has(choice.value)));
    }
  }
}
