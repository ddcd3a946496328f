import { studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { bytes } from '../../core/format.js';
import { downloadLink, downloadLinks, figureDownloads } from '../../ui/downloads.js';
import { caption, scrolling } from '../../ui/parts.js';
import { axisControls } from './controls.js';

/** @import { Query } from '../../core/api.js' */
/** @import { Selection } from './selection.js' */

/** @type {import('./page.js').View} */
export async function sourceView({ study, outline }) {
  const source = scrolling('Study file', el('pre', {}, outline.source));
  source.classList.add('source');
  const files = outline.files.map(({ name, bytes: size }) =>
    downloadLink(`${name} (${bytes(size)})`, () => studyUrl(study.name, '/file', { path: name })),
  );
  return { load: async () => [source, files.length > 0 && div('row files', files)] };
}

/** @type {import('./page.js').View} */
export async function downloadsView(selection) {
  const report = downloadLink('HTML', () => studyUrl(selection.study.name, '/report'));
  const content = [
    offer('Report', 'One page on the whole study, with its figures, to send to a colleague.', [report]),
    offer('Summary table', 'A row for each scenario, with means and deviations.', tableDownloads(selection, {})),
    offer(
      'Every realisation',
      `A record for each ${selection.noun}, with its curves. Parquet is the smallest and the quickest to load.`,
      downloads(selection, '/export', { csv: 'CSV', json: 'JSON', parquet: 'Parquet' }, {}),
    ),
    selection.outline.probes.length > 0 &&
      offer(
        'Probes',
        'Every value of every probe, with its deviation.',
        downloads(selection, '/probes', { csv: 'CSV', json: 'JSON', parquet: 'Parquet' }, {}),
      ),
  ];
  return { controls: axisControls(selection), load: async () => content };
}

/**
 * @param {Selection} selection
 * @param {Query} query
 */
export const tableDownloads = (selection, query) =>
  downloads(selection, '/table', { csv: 'CSV', markdown: 'Markdown', latex: 'LaTeX' }, query);

/**
 * The view's chart as the server draws it, for print.
 * @param {Selection} selection
 * @param {Query} query
 */
export const plotDownloads = ({ study, quantity, where }, query) =>
  figureDownloads((format) => studyUrl(study.name, '/plot', { y: quantity, where, ...query, ...format }));

/**
 * @param {Selection} selection
 * @param {string} resource
 * @param {Record<string, string>} formats
 * @param {Query} query
 */
const downloads = ({ study, where }, resource, formats, query) =>
  downloadLinks(formats, (format) => studyUrl(study.name, resource, { ...query, where, ...format }));

/**
 * @param {string} title
 * @param {string} text
 * @param {HTMLElement[]} links
 */
const offer = (title, text, links) =>
  el(
    'section',
    { class: 'stack tight', 'aria-label': title },
    el('div', {}, el('h3', {}, title), caption(text)),
    div('row', links),
  );
