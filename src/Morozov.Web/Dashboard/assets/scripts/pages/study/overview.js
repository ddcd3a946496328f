import { parallelChart } from '../../charts/parallel.js';
import { ApiError, get, studyUrl } from '../../core/api.js';
import { el } from '../../core/dom.js';
import { counted } from '../../core/format.js';
import { phraseOf, titleOf } from '../../core/vocabulary.js';
import { caption, table } from '../../ui/parts.js';
import { bar } from '../../ui/progress.js';
import { emptyState } from '../../ui/states.js';
import { axisControls, quantityControl } from './controls.js';
import { plotDownloads } from './files.js';
import { doubtful, footnote, whyBlank } from './notes.js';

/** @import { Importance } from '../../types.js' */

const MOST_STRANDS = 2000;

/** @type {import('./page.js').View} */
export async function parallelView(selection, signal) {
  const by = selection.pooled([]);

  async function load() {
    if (by.length === 0) return [needsAxis()];
    const aggregation = await selection.statistics(by, MOST_STRANDS, signal);
    const empty = whyBlank(selection, aggregation);
    if (empty) return [empty];

    const strands = aggregation.rows.flatMap(({ key, statistics: [{ mean }] }) =>
      mean === null ? [] : { key, mean, link: () => selection.linkTo(by, key) },
    );
    const lead = `A line for each scenario, coloured by its mean ${phraseOf(selection.quantity)}. Drag along an axis to pick lines out, and click one to open it.`;
    return [
      await parallelChart(strands, by, selection.quantity),
      ...footnote(lead, [], aggregation),
      plotDownloads(selection, { kind: 'parallel' }),
    ];
  }

  return { controls: [quantityControl(selection), ...axisControls(selection)], load };
}

/** @type {import('./page.js').View} */
export async function importanceView(selection, signal) {
  const { study, quantity, where } = selection;

  async function load() {
    if (selection.pooled([]).length === 0) return [needsAxis()];

    /** @type {Importance | ApiError} */
    const found = await get(studyUrl(study.name, '/importance', { column: quantity, where }), signal).catch((error) =>
      error instanceof ApiError && error.problem.code === 'bad-input' ? error : Promise.reject(error),
    );
    if (found instanceof ApiError) return [emptyState('No shares to show', found.message)];

    const rows = [
      ...found.shares.map(({ axes, share }) => row(axes.map(titleOf).join(' + '), share, 'solved')),
      row('Interactions', found.interactions, 'doubtful'),
      row(found.over_frames ? 'Between frames' : "Replicates' noise", found.replicates, 'cancelled'),
    ];
    const unsolved = found.unsolved > 0 ? ` Left out: ${counted(found.unsolved, 'unsolved realisation')}.` : '';
    return [
      table(
        'Importance',
        [
          ['Source', 'wrap'],
          ['', 'share'],
          ['Share', 'number'],
        ],
        rows,
      ),
      caption(
        `Shares of the variance of ${phraseOf(quantity)}: each axis alone, the axes together, and what varies within a scenario. `,
        `They hold for the values that this study tries; a wider range makes an axis matter more.${unsolved} `,
        doubtful(found.warnings),
      ),
      plotDownloads(selection, { kind: 'importance' }),
    ];
  }

  return { controls: [quantityControl(selection), ...axisControls(selection)], load };
}

/**
 * @param {string} title
 * @param {number} share
 * @param {string} tone
 */
const row = (title, share, tone) => [el('strong', {}, title), bar(title, [[tone, share]], 1), `${(100 * share).toFixed(1)}%`];

const needsAxis = () =>
  emptyState('This view needs an axis that varies', 'A setting becomes an axis when the study file gives it a list or a range.');
