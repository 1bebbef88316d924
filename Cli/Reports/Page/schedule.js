const scheduleWidth = 720;

/**
 * Where the slots of an activity begin within a period, in pixels. Slots that are too close to tell apart are merged.
 * @param {Activity} activity
 * @param {number} period
 */
function slotsOf(activity, period) {
  const shown = Math.min(activity.frequency, scheduleWidth / 3);
  const length = scheduleWidth / shown;
  const offset = shown < activity.frequency ? 0 : activity.offsetUs * scheduleWidth / period;
  return { length, starts: Array.from({ length: shown }, (_, index) => offset + index * length) };
}

/**
 * The strongly coloured part of each LET is the wcet. What reaches past the period is drawn at its beginning.
 * @param {Activity} task
 * @param {number} period
 */
function drawWindows(task, period) {
  const { length, starts } = slotsOf(task, period);
  const slot = period / task.frequency;

  /** @type {(kind: string, x: number, width: number) => SVGElement[]} */
  const bar = (kind, x, width) => [[x, Math.min(width, scheduleWidth - x)], [0, x + width - scheduleWidth]]
    .filter(([, part]) => part > 0)
    .map(([from, part]) => svg('rect', { class: kind, x: from, width: part, height: 15 }));
  if (task.background) {
    return starts.flatMap(x => bar('background', x, length - 2));
  }

  const window = Math.max(1.5, Math.min(length - 1, length * (task.letUs ?? 0) / slot));
  const work = task.wcetUs ? Math.max(1, Math.min(window, length * task.wcetUs / slot)) : 0;
  return starts.flatMap(x => [...bar('slot', x, window), ...bar('work', x, work)]);
}

/**
 * With no offset, an update or a switch is at the end of its slot.
 * @param {Activity} activity
 * @param {number} period
 */
function drawInstants(activity, period) {
  const { length, starts } = slotsOf(activity, period);
  const kind = activity.kind === 'actuator' ? 'update' : activity.aborts ? 'abort' : 'switch';
  const shift = (activity.offsetUs ? 0 : length) - 1;
  return starts.map(x => svg('rect', { class: kind, x: x + shift, y: 2, width: 2, height: 11 }));
}

/** @param {Activity} activity */
function titleOf({ kind, name, aborts }) {
  return kind === 'switch' ? `${aborts ? 'abort' : 'switch'} to ${name}` : name;
}

/**
 * @param {Activity} activity
 * @param {number} period
 */
function detailsOf(activity, period) {
  const isTask = activity.kind === 'task';
  return [
    !isTask && `every ${time(period / activity.frequency)}`,
    isTask && (activity.background ? 'background' : `LET ${time(activity.letUs ?? 0)}`),
    isTask && `wcet ${activity.wcetUs === null ? 'unknown' : time(activity.wcetUs)}`,
    activity.offsetUs && `offset ${time(activity.offsetUs)}`,
    activity.guard && `if ${activity.guard}`,
  ].filter(Boolean).join(', ');
}

/**
 * One period of a mode, with a row for each activity.
 * @param {Mode} mode
 */
function drawSchedule({ period, activities }) {
  /** @type {(text: (activity: Activity) => string, least: number) => number} */
  const widest = (text, least) => activities.reduce((most, item) => Math.max(most, 7 * text(item).length + 12), least);
  const left = widest(titleOf, 130);
  const right = widest(item => detailsOf(item, period), 0);
  const rows = activities.map((activity, row) => svg('g', { transform: `translate(${left} ${20 * row + 2})` },
    svg('text', { x: -left, y: 12 }, titleOf(activity)),
    svg('rect', { class: 'period', y: 7, width: scheduleWidth, height: 1 }),
    svg('g', { class: activity.guard && activity.kind !== 'switch' ? 'guarded' : '' },
      (activity.kind === 'task' ? drawWindows : drawInstants)(activity, period)),
    svg('text', { class: 'detail', x: scheduleWidth + 10, y: 12 }, detailsOf(activity, period))));
  return svg('svg', { class: 'schedule', width: left + scheduleWidth + right, height: 20 * activities.length }, rows);
}
