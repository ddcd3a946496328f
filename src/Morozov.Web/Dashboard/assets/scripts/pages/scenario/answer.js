import { div, el } from '../../core/dom.js';
import { whole } from '../../core/format.js';
import { emptyState } from '../../ui/states.js';
import { budgetCard } from './budget.js';
import { fieldsCard } from './fields.js';
import { fitCard } from './fit.js';
import { budgetsOf, probesCard } from './probes.js';
import { FieldSource } from './source.js';
import { transport } from './transport.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Result } from '../../types.js' */
/** @import { View } from './view.js' */

/**
 * What a scenario's user came for, in that order: the probes, the part with its unknowns, the fit, and the budget of the band.
 * @param {View} view
 * @param {boolean} isRemarked Whether the page has told of a solved result's warning and notice already.
 * @returns {HTMLElement[]}
 */
export function answer(view, isRemarked) {
  const source = new FieldSource(view);
  const hasProbes = view.contents.probes.length > 0;

  async function lead() {
    const result = await view.result();
    if (!result) {
      const title = view.study.replicates > 1 ? `Replicate ${whole(view.place.replicate)} is not stored` : 'No result yet';
      return [div('card', emptyState(title, 'It appears once the study has solved it.'))];
    }
    return [
      ...(isRemarked && result.status === 'solved' ? [] : remarks(result)),
      hasProbes && result.status !== 'failed' && (await probesCard(view, result)),
    ];
  }

  const budget = ofResult(view, async (result) => {
    const budgets = hasProbes ? await budgetsOf(view, result) : [];
    return [budgets.length > 0 && budgetCard(budgets)];
  });

  // The controls stay in sight for as long as one of these does.
  return [view.panel(['replicate', 'results'], lead), div('stack', transport(view), fieldsCard(source), fitCard(source), budget)];
}

/**
 * A panel on the stored result in view, which waits for the end of a play.
 * @type {(view: View, load: (result: Result) => Promise<Child[]> | Child[]) => HTMLElement}
 */
export const ofResult = (view, load) =>
  view.panel(['replicate', 'results'], () => view.result().then((result) => (result ? load(result) : [])), { isPatient: true });

/** @param {Result} result */
const remarks = ({ status, message, warning }) => [
  (message || status !== 'solved') && el('p', { class: `notice ${status}` }, message ?? `The status is ${status}.`),
  warning && el('p', { class: 'notice doubtful' }, el('strong', {}, 'Warning: '), warning),
];
