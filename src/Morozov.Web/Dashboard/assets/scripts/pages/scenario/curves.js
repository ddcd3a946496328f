import { curveChart } from '../../charts/curves.js';
import { caption, card } from '../../ui/parts.js';
import { emptyState, panel } from '../../ui/states.js';

/** @import { Result, Scenario } from '../../types.js' */

/**
 * @param {Scenario} scenario
 * @param {Result} result
 * @param {AbortSignal} signal
 */
export function curveCards(scenario, result, signal) {
  const epsilons = result.curve_epsilon ?? [];
  const tau = scenario.settings.tau ?? 1;
  const target = result.delta && tau * result.delta;

  // The labels of the two lower levels face away from each other.
  const [targetLabel, perpLabel] = (target ?? 0) >= (result.perp_norm ?? 0) ? ['Top', 'Bottom'] : ['Bottom', 'Top'];
  const levels = [
    { name: '‖g‖', value: result.data_norm, tone: 'muted', position: 'insideStartTop' },
    { name: tau === 1 ? 'δ' : 'τδ', value: target, tone: 'orange', position: `insideEnd${targetLabel}` },
    { name: '‖g⊥‖', value: result.perp_norm, tone: 'good', position: `insideEnd${perpLabel}` },
  ];

  const discrepancy = panel(signal, async () => [
    await curveChart(
      'E(ε)',
      epsilons,
      result.curve_discrepancy ?? [],
      { epsilon: result.epsilon, value: result.discrepancy },
      levels,
    ),
    caption(`The misfit to the data rises with ε. Morozov's rule takes the ε at which it meets ${levels[1].name}.`),
  ]);
  const error = panel(signal, async () =>
    result.curve_error
      ? [
          await curveChart('H¹ error', epsilons, result.curve_error, { epsilon: result.epsilon, value: result.error_h1 }),
          caption('The distance to the exact solution. Its lowest point is the best that any rule could do.'),
        ]
      : [emptyState('No exact solution', 'The study names none, so the error is not known.')],
  );
  return [card('Discrepancy', discrepancy.element), card('Error', error.element)];
}
