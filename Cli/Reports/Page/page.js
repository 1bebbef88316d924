/**
 * @param {string} title
 * @param {Content[]} content
 */
function section(title, ...content) {
  return html('section', { id: title.toLowerCase().replace(' ', '-') }, html('h2', {}, title), ...content);
}

/**
 * A large program's pictures are drawn only when they are opened.
 * @param {string} title
 * @param {boolean} isOpen
 * @param {() => Content[]} draw
 */
function foldable(title, isOpen, draw) {
  const details = html('details', {}, html('summary', {}, title));
  const drawOnce = once(() => fill(details, {}, draw()));
  details.addEventListener('toggle', () => details.open && drawOnce());
  details.open = isOpen;
  return isOpen ? drawOnce() : details;
}

/**
 * @param {Report['program']} program
 * @param {Run[]} runs
 */
function summarize({ modules, flow }, runs) {
  const facts = [
    count(modules.reduce((sum, module) => sum + module.count, 0), 'module'),
    count(flow.boxes.filter(box => box.kind === 'task').length, 'task'),
  ];
  if (runs.length === 1) {
    const [run] = runs;
    facts.push(`a run of ${time(run.end)} in ${count(run.rows, 'row')}`, count(total(run, 'overruns'), 'overrun'));
    facts.push(...total(run, 'skips') > 0 ? [count(total(run, 'skips'), 'skipped run')] : []);
    facts.push(...total(run, 'aborts') > 0 ? [count(total(run, 'aborts'), 'aborted run')] : []);
  }

  return facts.join(' · ');
}

/** @param {Run[]} runs */
function runSections(runs) {
  const departures = runs.length > 1 ? compareRuns(runs[0], runs[1]) : [];
  return [
    runs.length > 1 ? section('Comparison', ...describeComparison(runs, departures)) : '',
    runs.length > 0 ? section('Timeline', ...createTimeline(runs, departures.map(item => item.name))) : '',
  ];
}

/** @param {Report['program']} program */
function programSections({ flow, modules }) {
  const help = 'Dashed arrows lead to and from conditions. Click the name of a module to fold or unfold it.';
  const size = modules.reduce((sum, module) =>
    sum + 1 + module.graph.arrows.length + module.modes.flatMap(mode => mode.activities).length, 0);
  const dataflow = foldable('Dataflow', flow.boxes.length + flow.arrows.length <= 600, () => [drawGraph(flow), html('p', {}, help)]);
  dataflow.id = 'dataflow';
  return [
    dataflow,
    ...modules.map(module => foldable(module.name + (module.node && ` on ${module.node}`), size <= 600, () => [
      module.graph.arrows.length > 0 ? drawGraph(module.graph) : '',
      ...module.modes.flatMap(mode => [html('h3', {}, `Mode ${mode.name}, period ${time(mode.period)}`), drawSchedule(mode)]),
    ])),
  ];
}

/** @param {Report} report */
function showReport({ analysis, program, runs: recorded }) {
  const runs = recorded.map(readRun);
  fill(/** @type {HTMLElement} */ (document.querySelector('main')), {}, [
    html('h1', {}, 'Timing report'),
    html('p', {}, summarize(program, runs)),
    runs.flatMap(run => run.caveats).map(caveat => html('p', { class: 'unproven' }, caveat)),
    section('Time safety', safetyTable(analysis)),
    analysis.chains.length > 0 ? section('Latency', latencyTable(analysis)) : '',
    runSections(runs),
    programSections(program),
  ]);
}

showReport(JSON.parse(document.getElementById('data')?.textContent ?? ''));
