/** @param {Analysis} analysis */
function safetyTable({ nodes, programs }) {
  /** @param {Verdict} result */
  const verdict = result => [html('span', { class: result.verdict }, result.verdict), ` ${result.reason}`];

  const ofNodes = nodes.flatMap(node => {
    const name = node.name || 'all modules';
    const load = `${Number((100 * node.utilization / node.cores).toFixed(1))}% of ${count(node.cores, 'core')}`;
    return [[name, load, node.scheduling, verdict(node.dispatcher)], [name, load, 'EDF', verdict(node.edf)]];
  });
  const ofPrograms = programs.flatMap(program => [
    [program.name, '', program.scheduling, verdict(program.dispatcher)],
    [program.name, '', 'the best, on 1 core', verdict(program.game)],
  ]);
  return table(['Of', 'Load', 'Scheduler', 'Verdict'], [...ofNodes, ...ofPrograms]);
}

/**
 * An actuator has a row of its own if its update makes the chain longer.
 * @param {Chain} chain
 */
function chainRows(chain) {
  /** @param {Reaction} reaction */
  const most = reaction => reaction.maxReactionUs === null ? 'none' : time(reaction.maxReactionUs);

  /** @param {Reaction} reaction */
  const caveat = reaction => reaction.exact ? '' : ` (${reaction.caveat})`;

  /** @param {Reaction} update */
  const differs = update => update.maxReactionUs !== chain.maxReactionUs
    || update.minReactionUs !== chain.minReactionUs
    || update.caveat !== chain.caveat;

  const budget = chain.budgetUs === null
    ? most(chain)
    : html('span', { class: chain.keepsBudget ? 'safe' : 'unsafe' }, `${most(chain)} of ${time(chain.budgetUs)}`);
  const updates = chain.updates.filter(differs).map(update => [
    most(update),
    time(update.minReactionUs),
    most(update),
    `\u2003to the actuator ${update.actuator}${update.caveat === chain.caveat ? '' : caveat(update)}`,
  ]);
  return [[budget, time(chain.minReactionUs), most(chain), chain.tasks.join(' → ') + caveat(chain)], ...updates];
}

/** @param {Analysis} analysis */
function latencyTable({ chains, moreChains }) {
  return [
    table(['Max reaction', 'Min reaction', 'Max data age', 'Chain'], chains.flatMap(chainRows)),
    moreChains ? html('p', {}, 'There are more chains. Name them with --chain.') : '',
  ];
}
