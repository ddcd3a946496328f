import { seriesColour } from '../../charts/chart.js';
import { div, el } from '../../core/dom.js';
import { percent } from '../../core/format.js';
import { caption, card } from '../../ui/parts.js';

/** @import { ProbeBudget } from '../../types.js' */

/** A smaller share would print as 0%. */
const LEAST_SHARE = 0.005;

/** @param {ProbeBudget[]} budgets What each probe's band is owed to, as a bar with a stretch for each cause. */
export function budgetCard(budgets) {
  const shown = budgets.map(({ probe, shares }) => ({ probe, shares: shares.filter(({ share }) => share >= LEAST_SHARE) }));
  const causes = [...new Set(shown.flatMap(({ shares }) => shares.map(({ cause }) => cause)))];

  /** @type {(element: HTMLElement, cause: string) => HTMLElement} */
  function toned(element, cause) {
    element.style.setProperty('--tone', seriesColour(causes.indexOf(cause)));
    return element;
  }

  const rows = shown.map(({ probe, shares }) => {
    const stretches = shares.map(({ cause, share }) => {
      const stretch = toned(el('span'), cause);
      stretch.style.flexGrow = String(share * 100);
      return stretch;
    });
    const names = shares.map(({ cause, share }) => toned(el('span', {}, `${cause} ${percent(share)}`), cause));
    return div('', el('dt', {}, probe), el('dd', {}, div('bar', stretches), div('counts', names)));
  });
  return card(
    'Budget of the band',
    el('dl', { class: 'budget' }, rows),
    caption(
      "Each cause's share of the variance. To narrow a band, mend its chief cause: more sensors, a finer mesh, or a better number.",
    ),
  );
}
