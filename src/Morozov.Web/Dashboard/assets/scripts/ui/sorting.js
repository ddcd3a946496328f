import { el } from '../core/dom.js';
import { linkWith } from '../core/router.js';

/** @param {URLSearchParams} state The order that a link asks for. */
export const orderIn = (state) => ({ sort: state.get('sort'), descending: state.has('sort') && state.has('descending') });

/**
 * A column's heading, which sorts the rows by it, or turns them round.
 * @param {string} title
 * @param {string} key
 * @param {URLSearchParams} state
 */
export function sortHeading(title, key, state) {
  const { sort, descending } = orderIn(state);
  const href = linkWith({ sort: key, descending: sort === key && !descending ? true : null, offset: null });
  const arrow =
    sort === key && el('span', { role: 'img', 'aria-label': descending ? 'descending' : 'ascending' }, descending ? ' ↓' : ' ↑');
  return el('a', { class: 'sort', id: `sort-${encodeURIComponent(key)}`, href, title: 'Sort by this column' }, title, arrow);
}
