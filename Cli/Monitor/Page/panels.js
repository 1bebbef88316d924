/** @typedef {{ name: string, field: string, kind: string, type: string, text: string }} FieldLine */
/** @typedef {{ name: string, type: string, text: string | null, refusal: string | null, choices: string[] }} ParameterLine */
/** @typedef {{ what: string, name: string, count: number, time: number }} Incident */

/**
 * @typedef {object} TaskLine
 * @property {string} name
 * @property {number | null} recent
 * @property {number} worst
 * @property {number | null} wcet
 * @property {number | null} shortestLet
 * @property {number | null} longestLet
 * @property {number} runs
 * @property {number} runsAboveWcet
 * @property {number} overruns
 */

/**
 * A box that adds a plot and removes it.
 * @param {Plots} plots
 * @param {Subject} subject
 * @param {string} text
 */
function chooser(plots, subject, text = `${subject.name}${subject.field}`) {
  const box = html('input', { type: 'checkbox' });
  box.addEventListener('change', () => plots.toggle(subject));
  const update = () => {
    box.checked = plots.has(subject);
  };

  // A long name breaks after a dot.
  const name = text.split(/(?<=\.)/).flatMap(part => [part, html('wbr', {})]);
  return { element: html('label', {}, box, html('span', {}, name)), update };
}

/**
 * @param {string} title
 * @param {Plots} plots
 * @returns {LiveTable<FieldLine>}
 */
function createFieldTable(title, plots) {
  return new LiveTable(title, [], line => `${line.name}${line.field}`, ({ name, field, kind, type }) => {
    const choice = chooser(plots, { source: 'value', name, field });
    const value = html('span', { class: 'value' });
    choice.element.title = `${kind} ${type}`;
    return {
      cells: [choice.element, value],
      update: ({ text }) => {
        choice.update();
        setText(value, type === 'String' || !/^-?\d+\.\d+(E[-+]\d+)?$/.test(text) ? text : brief(Number(text)));
      },
    };
  });
}

/**
 * @param {ParameterLine} parameter
 * @param {(value: string) => Promise<string | null>} set Gives the error, if there is one.
 */
function createEditor({ name, choices }, set) {
  const input = choices.length > 0
    ? html('select', { 'aria-label': name }, choices.map(choice => html('option', {}, choice)))
    : html('input', { 'aria-label': name, type: 'text', autocomplete: 'off', spellcheck: 'false' });
  const form = html('form', {}, input, html('button', {}, 'Set'));
  const error = html('p', { class: 'problem', role: 'alert' });
  let isEdited = false;
  input.addEventListener('input', () => {
    isEdited = true;
  });
  form.addEventListener('keydown', event => {
    if (event.key === 'Escape') {
      isEdited = false;
      setText(error, '');
    }
  });
  form.addEventListener('submit', async event => {
    event.preventDefault();
    const sent = input.value;
    const refusal = await set(sent);
    setText(error, refusal ?? '');
    isEdited = refusal !== null || input.value !== sent;
  });
  const update = (/** @type {string} */ text) => {
    if (!isEdited && input.value !== text) {
      input.value = text;
    }

    form.classList.toggle('edited', isEdited);
  };
  return { form, error, update };
}

/**
 * @param {Plots} plots
 * @param {() => boolean} canSet
 * @param {(name: string, value: string) => Promise<string | null>} set
 * @returns {LiveTable<ParameterLine>}
 */
function createParameterTable(plots, canSet, set) {
  return new LiveTable('Parameters', [], line => line.name, parameter => {
    const choice = chooser(plots, { source: 'value', name: parameter.name, field: '' });
    const editor = canSet() && parameter.refusal === null ? createEditor(parameter, text => set(parameter.name, text)) : null;
    const reason = parameter.refusal ?? 'the app was not started with --monitor-can-set';
    const value = html('span', { class: 'value', title: `It cannot be set: ${reason}.` });
    choice.element.title = `parameter ${parameter.type}`;
    return {
      cells: [[choice.element, ...editor ? [editor.error] : []], editor?.form ?? value],
      update: ({ text }) => {
        choice.update();
        setText(value, text ?? '');
        editor?.update(text ?? '');
      },
    };
  });
}

/**
 * A bar whose whole length is the LET, with the recent time filled in and a mark at the wcet.
 * @param {TaskLine} task
 */
function createGauge({ wcet, shortestLet }) {
  const whole = shortestLet ?? wcet ?? Infinity;
  const share = (/** @type {number} */ us) => `${Math.min(100, 100 * us / Math.max(1, whole))}%`;
  const filled = html('div', { class: 'filled' });
  const mark = wcet === null ? [] : html('div', { class: 'mark', style: `left: ${share(wcet)}` });
  const element = html('div', { class: 'gauge' }, filled, mark);
  const update = (/** @type {number | null} */ recent) => {
    element.hidden = recent === null || whole === Infinity;
    filled.style.width = share(recent ?? 0);
    filled.classList.toggle('bad', (recent ?? 0) > Math.min(wcet ?? Infinity, whole));
  };
  return { element, update };
}

/**
 * @param {Plots} plots
 * @returns {LiveTable<TaskLine>}
 */
function createTaskTable(plots) {
  const heads = ['Task', 'Recent', 'Worst', 'wcet', 'LET', 'Runs', 'Above wcet', 'Overruns', 'Of the LET'];
  const optional = (/** @type {number | null} */ us) => us === null ? '–' : time(us);
  return new LiveTable('Tasks', heads, line => line.name, first => {
    const choice = chooser(plots, { source: 'task', name: first.name, field: '' });
    const gauge = createGauge(first);
    const [recent, worst, runs, above, overruns] = Array.from({ length: 5 }, () => html('span', {}));
    const lets = [...new Set([first.shortestLet, first.longestLet])].map(optional).join(' to ');
    return {
      cells: [choice.element, recent, worst, optional(first.wcet), lets, runs, above, overruns, gauge.element],
      update: task => {
        choice.update();
        gauge.update(task.recent);
        setText(recent, optional(task.recent));
        setText(worst, task.runs > 0 ? time(task.worst) : '–');
        setText(runs, task.runs.toLocaleString('en'));
        setText(above, task.runsAboveWcet.toLocaleString('en'));
        setText(overruns, task.overruns.toLocaleString('en'));
        above.classList.toggle('doubt', task.runsAboveWcet > 0);
        overruns.classList.toggle('problem', task.overruns > 0);
      },
    };
  });
}

/** @returns {LiveTable<Incident>} */
function createIncidentTable() {
  return new LiveTable('Incidents', ['Last at', 'Count', 'What', 'Of'], line => `${line.what} ${line.name}`, ({ what, name }) => {
    const last = html('span', {});
    const times = html('span', {});
    return {
      cells: [last, times, what, name],
      update: incident => {
        setText(last, time(incident.time));
        setText(times, incident.count.toLocaleString('en'));
      },
    };
  });
}
