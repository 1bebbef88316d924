/**
 * What a line of a plot shows.
 * @typedef {object} Subject
 * @property {'value' | 'task' | 'lateness'} source
 * @property {string} name
 * @property {string} field The path within a struct or an array, or empty.
 */

/**
 * @typedef {object} SeriesPoints
 * @property {boolean} exists
 * @property {boolean} isText
 * @property {boolean} isEvent
 * @property {number} cursor
 * @property {number} end
 * @property {number[]} times
 * @property {(number | string | null)[]} values
 */

/**
 * A fraction is cut to few digits, so that the page does not jump as it changes. A saved trace has all.
 * @param {number} number
 */
function brief(number) {
  return String(Number.isInteger(number) ? number : Number(number.toPrecision(7)));
}

/** @param {Subject} subject */
function keyOf({ source, name, field }) {
  return `${source} ${name}${field}`;
}

/**
 * The points of one line that the page has got so far. Text, such as a mode, is drawn as one level for each text.
 * @implements {Signal}
 */
class Series {
  static #mostLevels = 32;

  /** @type {number[]} */
  times = [];

  /** @type {number[]} */
  values = [];

  /** @type {string[]} */
  levels = [];

  /** The text of each point that is no number. @type {(string | null)[]} */
  #texts = [];

  cursor = 0;
  end = 0;
  exists = true;
  color = 0;

  /** @param {Subject} subject */
  constructor(subject) {
    this.subject = subject;
    this.key = keyOf(subject);
    const units = { value: '', task: ', run time in µs', lateness: 'lateness in µs' };
    this.label = `${subject.name}${subject.field}${units[subject.source]}`;
  }

  textAt = (/** @type {number} */ index) => this.#texts[index] ?? brief(this.values[index]);

  /** Forgets all points, for another run. */
  clear() {
    this.times = [];
    this.values = [];
    this.levels = [];
    this.#texts = [];
    this.cursor = 0;
    this.end = 0;
  }

  /** @param {SeriesPoints} points */
  append(points) {
    this.exists = points.exists;
    this.cursor = points.cursor;
    this.end = Math.max(this.end, points.end);
    points.values.forEach((value, index) => {
      const time = points.times[index];
      if (points.isEvent && value !== null) {
        this.#addImpulse(time, value);
      } else if (typeof value === 'number') {
        this.#add(time, value, null);
      } else if (value === null) {
        this.#add(time, NaN, '–');
      } else {
        const isGap = !points.isText && /^(NaN|-?Infinity$|null$)/.test(value);
        this.#add(time, isGap ? NaN : this.#levelOf(value), value);
      }
    });
  }

  /**
   * Forgets the points before a time, but for the one that still holds then. It does so in large steps, which cost less.
   * @param {number} time
   */
  trim(time) {
    const old = after(this.times, time) - 1;
    if (old > this.times.length / 8) {
      [this.times, this.values, this.#texts].forEach(list => list.splice(0, old));
    }
  }

  /**
   * An occurrence does not hold, so it is a spike of its value, or else of 1.
   * @param {number} time
   * @param {number | string} value
   */
  #addImpulse(time, value) {
    this.#add(time, 0, '–');
    this.#add(time, typeof value === 'number' ? value : 1, String(value));
    this.#add(time + 1, 0, '–');
  }

  /**
   * @param {number} time
   * @param {number} value
   * @param {string | null} text
   */
  #add(time, value, text) {
    this.times.push(Math.max(time, this.times.at(-1) ?? 0));
    this.values.push(value);
    this.#texts.push(text);
  }

  /** @param {string} text */
  #levelOf(text) {
    if (this.levels.length === 0 && text === 'true') {
      this.levels.push('false');
    }

    const level = this.levels.indexOf(text);
    if (level >= 0) {
      return level;
    }

    // All further texts share the last level. The legend still tells them apart.
    if (this.levels.length <= Series.#mostLevels) {
      this.levels.push(this.levels.length < Series.#mostLevels ? text : '…');
    }

    return this.levels.length - 1;
  }
}
