import { div, el } from '../core/dom.js';
import { download } from './saving.js';

/** @import { Query } from '../core/api.js' */

const FIGURE_FORMATS = { svg: 'SVG', png: 'PNG', pdf: 'PDF' };

/**
 * @param {string} text
 * @param {() => string} urlOf It is asked again on a click, since a part may have been turned by then.
 */
export function downloadLink(text, urlOf) {
  const link = el('a', { class: 'button', download: true, href: urlOf() }, `↓ ${text}`);
  link.addEventListener('click', (event) => {
    event.preventDefault();
    if (event.detail < 2) download(urlOf(), text);
  });
  return link;
}

/**
 * @param {Record<string, string>} formats Their titles, by their names in the API.
 * @param {(query: Query) => string} urlWith
 */
export const downloadLinks = (formats, urlWith) =>
  Object.entries(formats).map(([format, title]) => downloadLink(title, () => urlWith({ format })));

/**
 * A labelled row of small links, one for each format.
 * @param {string} label
 * @param {Record<string, string>} formats
 * @param {(query: Query) => string} urlWith
 */
export function downloadRow(label, formats, urlWith) {
  const row = div('row downloads', el('span', { class: 'caption' }, label), downloadLinks(formats, urlWith));
  return Object.assign(row, { role: 'group', ariaLabel: label });
}

/** @param {(query: Query) => string} urlWith */
export const figureDownloads = (urlWith) => downloadRow('Figure', FIGURE_FORMATS, urlWith);
