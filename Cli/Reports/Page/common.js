'use strict';

// Strings become text nodes, so nothing from a program or a trace is ever parsed as markup.
function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  children.flat().forEach(child => element.append(child));
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

function time(us) {
  const [scale, unit] = Math.abs(us) >= 1e6 ? [1e6, 's'] : Math.abs(us) >= 1e3 ? [1e3, 'ms'] : [1, 'µs'];
  return `${Math.round(us) / scale} ${unit}`;
}

const table = (heads, rows) => html('table', {}, html('tr', {}, heads.map(head => html('th', {}, head))),
  rows.map(row => html('tr', {}, row.map(cell => html('td', {}, cell)))));
