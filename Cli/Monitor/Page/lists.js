/**
 * @template T
 * @typedef {{ items: T[], more: number }} Listing
 */

/**
 * @template T
 * @typedef {{ cells: Content[], update: (item: T) => void }} Line
 */

/**
 * Sets an element's text only if that differs, so that the user can select it.
 * @param {Element} element
 * @param {string} text
 */
function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * A table under a heading, whose lines stay the same elements while their values change. So a click or a half-typed
 * value is never lost to an update.
 * @template T
 */
class LiveTable {
  /** @type {Map<string, Line<T> & { row: HTMLElement }>} */
  #lines = new Map();

  #body = html('tbody', {});
  #more = html('p', {});
  #keyOf;
  #create;

  /**
   * @param {string} title
   * @param {string[]} heads
   * @param {(item: T) => string} keyOf
   * @param {(item: T) => Line<T>} create
   */
  constructor(title, heads, keyOf, create) {
    this.#keyOf = keyOf;
    this.#create = create;
    const head = heads.length > 0 ? html('thead', {}, html('tr', {}, heads.map(text => html('th', {}, text)))) : [];
    this.element = html('section', { id: title.toLowerCase(), hidden: '' },
      html('h2', {}, title), html('table', { class: 'facts' }, head, this.#body), this.#more);
  }

  /** @param {Listing<T>} listing */
  show({ items, more }) {
    const before = this.#lines;
    this.#lines = new Map();
    for (const item of items) {
      const key = this.#keyOf(item);
      const line = before.get(key) ?? this.#createLine(key, item);
      line.update(item);
      this.#lines.set(key, line);
    }

    const rows = [...this.#lines.values()].map(line => line.row);
    if (rows.length !== this.#body.children.length || rows.some((row, place) => row !== this.#body.children[place])) {
      this.#body.replaceChildren(...rows);
    }

    setText(this.#more, more > 0 ? `${more.toLocaleString('en')} more. Use the filter to reach them.` : '');
    this.element.hidden = items.length === 0;
  }

  clear() {
    this.show({ items: [], more: 0 });
  }

  /**
   * @param {string} key
   * @param {T} item
   */
  #createLine(key, item) {
    const line = this.#create(item);
    return { ...line, row: html('tr', { 'data-name': key }, line.cells.map(cell => html('td', {}, cell))) };
  }
}
