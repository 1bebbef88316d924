/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {Node | string | (Node | string)[]} Content */

/**
 * Strings become text nodes, so nothing from a program or a trace is ever parsed as markup.
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Content[]} children
 */
function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  children.flat().forEach(child => element.append(child));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} children
 */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} children
 */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @param {string} text
 * @param {() => void} act
 * @param {Attributes} attributes
 */
function button(text, act, attributes = {}) {
  const element = html('button', attributes, text);
  element.addEventListener('click', act);
  return element;
}

/**
 * @param {string[]} heads
 * @param {Content[][]} rows
 */
function table(heads, rows) {
  return html('table', { class: 'facts' },
    html('tr', {}, heads.map(head => html('th', {}, head))),
    rows.map(row => html('tr', {}, row.map(cell => html('td', {}, cell)))));
}

/**
 * @param {number} number
 * @param {string} noun
 */
function count(number, noun) {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** @param {number} us */
function time(us) {
  const whole = Math.round(us);
  if (Math.abs(whole) >= 1e6) {
    return `${whole / 1e6} s`;
  }

  return Math.abs(whole) >= 1e3 ? `${whole / 1e3} ms` : `${whole} µs`;
}

/**
 * A canvas knows no CSS variables, so it asks for each colour when it draws.
 * @param {string} name A variable of theme.css, without its dashes.
 */
function themeColor(name) {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`);
}
