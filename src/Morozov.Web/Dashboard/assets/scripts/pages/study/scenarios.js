import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { whole } from '../../core/format.js';
import { link, linkWith, wholeNumber } from '../../core/router.js';
import { labelOf, titleOf } from '../../core/vocabulary.js';
import { caption, linkButton, table } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';
import { axisControls } from './controls.js';

/** @import { ScenarioEntry } from '../../types.js' */

const PAGE_SIZE = 50;

/** @type {import('./page.js').View} */
export async function scenariosView(selection, signal) {
  const { study, where } = selection;
  const offset = wholeNumber(selection.state.get('offset'));

  async function load() {
    /** @type {ScenarioEntry[]} */
    const found = await get(studyUrl(study.name, '/scenarios', { where, offset, limit: PAGE_SIZE + 1 }), signal);
    if (found.length === 0) return [emptyState('Nothing matches', 'No scenario meets the filters.')];

    const rows = found
      .slice(0, PAGE_SIZE)
      .map(({ id, position, coordinates }) => [
        el('a', { href: link('/scenario', { study: study.name, id }) }, `Scenario ${whole(position + 1)}`),
        ...coordinates.map((value) => labelOf([value])),
        el('code', {}, id.slice(0, 12)),
      ]);
    const axes = study.axes.map(({ name }) => /** @type {[string]} */ ([titleOf(name)]));
    return [
      table('Scenarios', [['Scenario'], ...axes, ['Id', 'optional muted']], rows),
      (offset > 0 || found.length > PAGE_SIZE) &&
        div(
          'row',
          linkButton('Previous', offset > 0 && linkWith({ offset: Math.max(0, offset - PAGE_SIZE) })),
          linkButton('Next', found.length > PAGE_SIZE && linkWith({ offset: offset + PAGE_SIZE })),
          caption(
            `${whole(offset + 1)} to ${whole(offset + rows.length)}${where.length > 0 ? '' : ` of ${whole(study.scenarios)}`}`,
          ),
        ),
    ];
  }

  return { controls: axisControls(selection), load };
}
