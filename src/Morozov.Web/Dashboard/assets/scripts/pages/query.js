import { ApiError, bodyOf, send, withQuery } from '../core/api.js';
import { div, el, fill } from '../core/dom.js';
import { counted, NONE, number } from '../core/format.js';
import { linkWith } from '../core/router.js';
import { Editor } from '../ui/editor.js';
import { caption, pageHead, table } from '../ui/parts.js';
import { save } from '../ui/saving.js';
import { errorNotice, loadingState, messageOf } from '../ui/states.js';

const SHOWN_ROWS = 500;
const TYPING_PAUSE_MS = 400;

const EXAMPLE = `SELECT study, status, count(*) AS realisations, avg(error_h1_rel) AS mean_error
FROM results
GROUP BY study, status
ORDER BY study, status`;

/** @type {import('../core/router.js').Page} */
export async function queryPage(state, signal) {
  const editor = new Editor('SQL', state.get('sql') ?? EXAMPLE, 7);
  const output = div('stack');
  let running = new AbortController();

  // The link holds the text, so that it outlives a reload. Browsers limit how often a link may change.
  const keep = () => signal.aborted || history.replaceState(null, '', linkWith({ sql: editor.input.value }));
  let timer = 0;
  editor.input.addEventListener('change', keep);
  editor.input.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(keep, TYPING_PAUSE_MS);
  });

  /** @param {(options: RequestInit) => Promise<import('../core/dom.js').Child[]>} action */
  async function run(action) {
    running.abort();
    running = new AbortController();
    const own = AbortSignal.any([signal, running.signal]);
    keep();
    fill(output, loadingState('Running…'));
    const content = await action({ body: editor.input.value, signal: own }).catch((error) => [errorNotice(error)]);
    if (!own.aborted) fill(output, ...content);
  }

  editor.onCommit(() => run(showRows));
  const head = pageHead([
    el('h1', {}, 'Query'),
    el('p', { class: 'muted' }, 'Read-only SQL on the views results, curves, probes, scenario_summaries, studies and silos.'),
  ]);
  const actions = div(
    'row',
    el('button', { class: 'primary', onclick: () => run(showRows) }, 'Run'),
    el('button', { onclick: () => run(downloadRows) }, 'Download CSV'),
    caption('Ctrl+Enter runs it.'),
  );
  return div('stack', head, div('card', editor.element, actions, output));
}

/** @param {RequestInit} options */
async function showRows(options) {
  const response = await send('POST', withQuery('/api/query', { format: 'ndjson', limit: SHOWN_ROWS + 1 }), options);
  const [header, ...rows] = (await bodyOf(response.text()))
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const { error } = rows.pop();
  if (error) throw new ApiError(error);

  /** @type {{ name: string, kind: string }[]} */
  const columns = header.columns;
  const cells = rows.slice(0, SHOWN_ROWS).map((row) => columns.map(({ kind }, index) => cellText(row[index], kind)));
  return [
    caption(rows.length > SHOWN_ROWS ? `The first ${SHOWN_ROWS} rows. The download has them all.` : counted(rows.length, 'row')),
    table(
      'Rows',
      columns.map(({ name, kind }) => [name, kind.endsWith('number') ? 'number' : undefined]),
      cells,
      'results',
    ),
  ];
}

/** @param {RequestInit} options */
async function downloadRows(options) {
  const response = await send('POST', '/api/query?format=csv', options);
  try {
    return [caption(`Saved as ${await save(response)}.`)];
  } catch (cutOff) {
    throw new Error(`Nothing was saved. ${(await lateError(options)) ?? messageOf(cutOff)}`, { cause: cutOff });
  }
}

/**
 * A CSV that fails half-way can only break off. The same query as a row stream gives the reason in its last line.
 * @param {RequestInit} options
 * @returns {Promise<string | undefined>}
 */
async function lateError(options) {
  const response = await send('POST', '/api/query?format=ndjson', options);
  let line = '';
  const lastLine = new WritableStream({
    write(text) {
      const joined = line + text;
      line = joined.slice(joined.lastIndexOf('\n', joined.length - 2) + 1);
    },
  });
  await bodyOf(Promise.resolve(response.body?.pipeThrough(new TextDecoderStream()).pipeTo(lastLine)));
  return JSON.parse(line).error?.detail;
}

/**
 * @param {unknown} value
 * @param {string} kind
 * @returns {string}
 */
function cellText(value, kind) {
  if (value === null) return NONE;
  if (Array.isArray(value)) return value.map((item) => cellText(item, 'number')).join(', ');
  return kind === 'number' && typeof value === 'number' ? number(value, 6) : String(value);
}
