import { curveChart } from '../../charts/curves.js';
import { lCurveChart } from '../../charts/l-curve.js';
import { get, studyUrl } from '../../core/api.js';
import { number } from '../../core/format.js';
import { titleOf, unitOf } from '../../core/vocabulary.js';
import { figureDownloads } from '../../ui/downloads.js';
import { caption, card } from '../../ui/parts.js';
import { panel } from '../../ui/states.js';

/** @import { LCurve, Result } from '../../types.js' */

/** @type {{ url: string, curve: LCurve } | null} Kept, so that a change elsewhere on the page costs no solve. */
let last = null;

/**
 * @param {string} study
 * @param {Result} result
 * @param {AbortSignal} signal
 */
export function curveCards(study, result, signal) {
  const epsilons = result.curve_epsilon ?? [];
  const tau = result.tau ?? 1;
  const target = result.delta && tau * result.delta;
  const ending = result.curve_discrepancy?.[0] === null ? ' Smaller ε were not computed.' : '';
  const [ceiling, noise] = result.sigma === null ? ['‖g‖', 'δ'] : ['E(∞)', 'σ'];
  const misfit = result.sigma === null ? 'The misfit to the data' : "The readings' root mean square misfit";

  // The labels of the two lower levels face away from each other.
  const [targetLabel, perpLabel] = (target ?? 0) >= (result.perp_norm ?? 0) ? ['Top', 'Bottom'] : ['Bottom', 'Top'];
  const levels = [
    { name: ceiling, value: result.data_norm, tone: 'muted', position: 'insideStartTop' },
    { name: tau === 1 ? noise : `τ${noise}`, value: target, tone: 'orange', position: `insideEnd${targetLabel}` },
    { name: '‖g⊥‖', value: result.perp_norm, tone: 'good', position: `insideEnd${perpLabel}` },
  ];

  const discrepancy = panel(signal, async () => [
    await curveChart(
      'E(ε)',
      epsilons,
      result.curve_discrepancy ?? [],
      { epsilon: result.epsilon, value: result.discrepancy, morozov: result.morozov_epsilon },
      levels,
      unitOf('discrepancy'),
    ),
    caption(`${misfit} rises with ε. ${choiceBy(result, levels[1].name)}${ending}`),
  ]);
  const { curve_error: errors } = result;
  const error =
    errors &&
    panel(signal, async () => [
      await curveChart(titleOf('error_h1'), epsilons, errors, { epsilon: result.epsilon, value: result.error_h1 }),
      caption(`The distance to the exact solution.${ending || ' Its lowest point is the best that any rule could do.'}`),
    ]);
  const { curve_score: scores } = result;
  const score =
    scores &&
    panel(signal, async () => [
      await curveChart('Leave-one-out score', epsilons, scores, { epsilon: result.epsilon, value: null }),
      caption('How badly the other readings predict each one, as a mean square. The rule takes the lowest point.'),
    ]);
  return [
    card('Discrepancy', discrepancy.element, curveDownloads(study, result, 'discrepancy')),
    score && card('Leave-one-out', score.element, curveDownloads(study, result, 'score')),
    error && card('Error', error.element, curveDownloads(study, result, 'error')),
  ];
}

/**
 * @param {string} study
 * @param {Result} result
 * @param {AbortSignal} signal
 */
export function lCurveCard(study, result, signal) {
  const { scenario, replicate } = result;

  async function load() {
    const url = studyUrl(study, `/scenarios/${scenario}/l-curve`, { replicate });
    if (last?.url !== url) last = { url, curve: await get(url, signal) };
    const { curve } = last;
    const choices = curve.choices.map(({ rule, epsilon }) => `${rule} ${number(epsilon)}`).join(', ');
    return [
      await lCurveChart(curve, result.sigma === null ? '‖u − prior‖' : 'Size of the unknowns'),
      caption(
        'Left of the corner, a closer fit costs a much larger solution. ',
        choices && `The ε that each rule takes: ${choices}.`,
      ),
    ];
  }

  return card('L-curve', panel(signal, load, 'Trying every rule…').element, curveDownloads(study, result, 'l-curve'));
}

/** @type {(study: string, result: Result, kind: string) => HTMLElement} */
const curveDownloads = (study, { scenario, replicate }, kind) =>
  figureDownloads((format) => studyUrl(study, '/plot', { kind, scenario, replicate, ...format }));

/**
 * @param {Result} result
 * @param {string} level
 */
function choiceBy({ rule, status, epsilon, morozov_epsilon: morozov }, level) {
  if (status === 'solved' && epsilon === null) return 'Constants alone fit the readings, so there is no ε to choose.';
  if (rule === 'morozov') return `Morozov's rule takes the ε at which it meets ${level}.`;
  const choice = rule === 'fixed' ? 'The study fixes ε.' : `Here the rule ${rule} chose ε.`;
  return morozov === null ? choice : `${choice} Morozov's rule would take ${number(morozov)}, where the misfit meets ${level}.`;
}
