
const { analysis, program, run } = JSON.parse(document.getElementById('data').textContent);
const main = document.querySelector('main');
const section = (title, ...content) => main.append(html('section', {}, html('h2', {}, title), ...content));
const verdict = result => [html('span', { class: result.verdict }, result.verdict), ` ${result.reason}`];

// A large program's pictures are drawn only when they are opened.
function foldable(title, isOpen, draw) {
  const details = html('details', {}, html('summary', {}, title));
  details.ontoggle = () => details.children.length === 1 && fill(details, {}, draw());
  main.append(Object.assign(details, { open: isOpen }));
  isOpen && details.ontoggle();
}

const tasks = program.flow.boxes.filter(box => box.kind === 'task').length;
const overruns = run?.tasks.reduce((sum, task) => sum + task.overruns.length, 0);
const aborts = run?.tasks.reduce((sum, task) => sum + task.aborts.length, 0);
const skips = run?.tasks.reduce((sum, task) => sum + task.skips.length, 0);
const modules = program.modules.reduce((sum, module) => sum + module.count, 0);
main.append(html('h1', {}, 'Timing report'), html('p', {}, [count(modules, 'module'), count(tasks, 'task'),
  ...run ? [`a run of ${time(run.end)} in ${count(run.rows, 'row')}`, count(overruns, 'overrun')] : [],
  ...skips ? [count(skips, 'skipped run')] : [], ...aborts ? [count(aborts, 'aborted run')] : []].join(' · ')));

function nodeRows(node) {
  const load = `${+(100 * node.utilization / node.cores).toFixed(1)}% of ${count(node.cores, 'core')}`;
  return [[node.scheduling, node.dispatcher], ['EDF', node.edf]]
    .map(([scheduler, result]) => [node.name || 'all modules', load, scheduler, verdict(result)]);
}

const programRows = item => [[item.scheduling, item.dispatcher], ['the best, on 1 core', item.game]]
  .map(([scheduler, result]) => [item.name, '', scheduler, verdict(result)]);

section('Time safety', table(['Of', 'Load', 'Scheduler', 'Verdict'],
  [...analysis.nodes.flatMap(nodeRows), ...analysis.programs.flatMap(programRows)]));

// An actuator has a row of its own if its update makes the chain longer.
function chainRows(chain) {
  const most = item => item.maxReactionUs === null ? 'none' : time(item.maxReactionUs);
  const caveat = item => item.exact ? '' : ` (${item.caveat})`;
  const budget = chain.budgetUs === null ? most(chain)
    : html('span', { class: chain.keepsBudget ? 'safe' : 'unsafe' }, `${most(chain)} of ${time(chain.budgetUs)}`);
  const differs = update => ['maxReactionUs', 'minReactionUs', 'caveat'].some(key => update[key] !== chain[key]);
  return [
    [budget, time(chain.minReactionUs), most(chain), chain.tasks.join(' → ') + caveat(chain)],
    ...chain.updates.filter(differs).map(update => [most(update), time(update.minReactionUs), most(update),
      `\u2003to the actuator ${update.actuator}${update.caveat === chain.caveat ? '' : caveat(update)}`])];
}

if (analysis.chains.length) {
  const heads = ['Max reaction', 'Min reaction', 'Max data age', 'Chain'];
  section('Latency', table(heads, analysis.chains.flatMap(chainRows)),
    analysis.moreChains ? html('p', {}, 'There are more chains. Name them with --chain.') : '');
}

if (run) {
  const timeline = createTimeline(run);
  section('Timeline', timeline.elements, html('p', {},
    'Bars are LETs, with real execution inside them, and thin ones are background runs. A cross marks an abort. '
    + 'Red marks an overrun, grey a skipped run, and amber a missed remote value. Scroll to zoom, and drag to move.'));
  timeline.draw();
}

foldable('Dataflow', tasks <= 300, () => [drawGraph(program.flow)]);
const activities = program.modules.flatMap(module => [module, ...module.modes.flatMap(mode => mode.activities)]).length;
for (const module of program.modules) {
  foldable(module.name + (module.node && ` on ${module.node}`), activities <= 1000, () => [
    module.graph.arrows.length ? drawGraph(module.graph) : '',
    ...module.modes.flatMap(mode => [html('h3', {}, `Mode ${mode.name}, period ${time(mode.period)}`), drawSchedule(mode)])]);
}
