import { poll, rooted } from '../core/api.js';
import { div, el } from '../core/dom.js';
import { bytes, counted, moment, NONE, whole } from '../core/format.js';
import { link } from '../core/router.js';
import { caption, card, definitions, pageHead, table } from '../ui/parts.js';
import { badge, bar } from '../ui/progress.js';
import { livePanel } from '../ui/states.js';

/** @import { Cluster, Failure, Silo } from '../types.js' */

const MOST_GONE_SILOS = 3;

/** @type {import('../core/router.js').Page} */
export async function clusterPage(_, signal) {
  const content = livePanel(signal, 1000, async () => {
    /** @type {Cluster} */
    const { silos, failures } = await poll('/api/cluster', signal);
    const hidden = silos.filter((silo) => silo.status === 'Dead').slice(MOST_GONE_SILOS);
    return [
      div('card', totals(silos.filter((silo) => silo.is_live))),
      card(
        'Silos',
        siloTable(silos.filter((silo) => !hidden.includes(silo))),
        hidden.length > 0 && caption(`Not shown: ${counted(hidden.length, 'older silo')}, also gone.`),
      ),
      card('Recent failures', failures.length > 0 ? failureTable(failures) : caption('No realisation has failed.')),
    ];
  });

  const head = pageHead(
    [el('h1', {}, 'Cluster')],
    el('a', { class: 'button', href: rooted('/orleans/') }, 'Orleans dashboard'),
    el('a', { class: 'button', href: rooted('/metrics') }, 'Metrics'),
  );
  return div('stack', head, content);
}

/** @param {Silo[]} live */
function totals(live) {
  /** @param {'workers' | 'busy_workers' | 'cached_operators' | 'cache_bytes' | 'memory_budget'} key */
  const sum = (key) => live.reduce((total, silo) => total + silo[key], 0);
  return definitions('figures', [
    ['Live silos', whole(live.length)],
    ['Busy workers', `${whole(sum('busy_workers'))} of ${whole(sum('workers'))}`],
    ['Cached operators', whole(sum('cached_operators'))],
    ['Cache in use', bytes(sum('cache_bytes'))],
    ['Memory budget', bytes(sum('memory_budget'))],
  ]);
}

/** @param {Silo[]} silos */
function siloTable(silos) {
  const rows = silos.map((silo) => [
    [el('strong', {}, silo.name), el('small', {}, `${silo.host} · ${silo.address.split('@')[0]}`)],
    statusBadge(silo),
    silo.is_live
      ? [
          bar('Busy workers', [['running', silo.busy_workers]], silo.workers),
          el('small', {}, `${silo.busy_workers} of ${silo.workers} busy`),
        ]
      : NONE,
    silo.is_live
      ? [
          bar('Cache in use', [['running', silo.cache_bytes]], silo.memory_budget),
          el('small', {}, `${counted(silo.cached_operators, 'operator')}, ${bytes(silo.cache_bytes)}`),
        ]
      : NONE,
    silo.is_live && silo.studies.length > 0 ? silo.studies.map((name) => el('div', {}, studyLink(name))) : NONE,
    moment(silo.started_at),
  ]);
  return table(
    'Silos',
    [['Silo', 'wrap'], ['Status'], ['Workers'], ['Cache'], ['Working on', 'wrap optional'], ['Started', 'number optional muted']],
    rows,
  );
}

/** @param {Silo} silo */
function statusBadge(silo) {
  if (silo.is_live) return badge('active', 'good');
  if (silo.status === 'Dead') return badge('gone', 'cancelled');
  return badge({ Active: 'silent', Joining: 'joining' }[silo.status] ?? 'leaving', 'warn');
}

/** @param {Failure[]} failures */
function failureTable(failures) {
  const rows = failures.map((failure) => [
    [
      studyLink(failure.study),
      el(
        'small',
        {},
        el('a', { href: link('/scenario', { study: failure.study, id: failure.scenario }) }, failure.scenario.slice(0, 12)),
      ),
    ],
    failure.message,
    whole(failure.realisations),
    [moment(failure.at), el('small', {}, failure.silo)],
  ]);
  return table(
    'Recent failures',
    [
      ['Scenario', 'wrap'],
      ['Reason', 'wrap'],
      ['Realisations', 'number'],
      ['When', 'number optional'],
    ],
    rows,
  );
}

/** @param {string} name */
const studyLink = (name) => el('a', { href: link('/study', { name }) }, name);
