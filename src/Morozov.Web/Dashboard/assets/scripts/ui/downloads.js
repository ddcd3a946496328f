import { div, el } from '../core/dom.js';

/** @import { Query } from '../core/api.js' */

const FIGURE_FORMATS = { svg: 'SVG', png: 'PNG', pdf: 'PDF' };

/**
 * @param {string} text
 * @param {string} href
 */
export const downloadLink = (text, href) => el('a', { class: 'button', download: true, href }, `↓ ${text}`);

/**
 * @param {Record<string, string>} formats Their titles, by their names in the API.
 * @param {(query: Query) => string} urlWith It is asked again on a click, since a part may have been turned by then.
 */
export const downloadLinks = (formats, urlWith) =>
  Object.entries(formats).map(([format, title]) => {
    const link = downloadLink(title, urlWith({ format }));
    link.addEventListener('click', () => (link.href = urlWith({ format })));
    return link;
  });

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
