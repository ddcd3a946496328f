import { div, el } from '../core/dom.js';
import { scrolling } from './scrolling.js';

export { scrolling };

/** @import { Child } from '../core/dom.js' */

/**
 * @param {Child[]} lines The title, and what goes above and below it.
 * @param {...Child} actions
 */
export const pageHead = (lines, ...actions) => el('header', { class: 'page-head' }, el('div', {}, lines), div('row', actions));

/**
 * @param {string} title
 * @param {...Child} content
 */
export const card = (title, ...content) => el('section', { class: 'card', 'aria-label': title }, el('h2', {}, title), content);

/** @param {...Child} content */
export const caption = (...content) => el('p', { class: 'caption' }, content);

/**
 * @param {'figures' | 'facts'} style Figures are a few large numbers; facts are a compact list.
 * @param {[Child, Child][]} entries
 */
export const definitions = (style, entries) =>
  el(
    'dl',
    { class: style },
    entries.map(([term, value]) => el('div', {}, el('dt', {}, term), el('dd', {}, value))),
  );

/**
 * @param {string} label
 * @param {[title: Child, classes?: string][]} columns
 * @param {(Child | Child[])[][]} rows
 * @param {string} [classes]
 */
export function table(label, columns, rows, classes) {
  const head = el(
    'tr',
    {},
    columns.map(([title, style]) => el('th', { scope: 'col', class: style }, title)),
  );
  const body = rows.map((cells) =>
    el(
      'tr',
      {},
      cells.map((cell, index) => el('td', { class: columns[index][1] }, cell)),
    ),
  );
  return scrolling(label, el('table', { class: classes }, el('thead', {}, head), el('tbody', {}, body)));
}

/**
 * @param {string} label
 * @param {HTMLElement} input
 */
export const control = (label, input) => el('label', { class: 'control' }, el('span', {}, label), input);

/**
 * @param {string} label
 * @param {Iterable<[value: string, text: string]>} choices
 * @param {string} chosen
 * @param {(value: string) => void} onChange
 */
export function select(label, choices, chosen, onChange) {
  const options = [...choices].map(([value, text]) => el('option', { value, selected: value === chosen }, text));
  const input = el('select', { id: `choose-${encodeURIComponent(label)}`, 'aria-label': label }, options);
  input.addEventListener('change', () => onChange(input.value));
  return control(label, input);
}

/**
 * A link that looks like a button, or a disabled button when there is nowhere to go.
 * @param {string} text
 * @param {string | false | undefined} href
 */
export const linkButton = (text, href) =>
  href ? el('a', { class: 'button', id: `go-${encodeURIComponent(text)}`, href }, text) : el('button', { disabled: true }, text);
