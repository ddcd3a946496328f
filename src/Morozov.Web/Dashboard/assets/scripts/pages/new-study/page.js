import { bodyOf, get, send, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { listDrafts } from '../../core/draft-store.js';
import { link } from '../../core/router.js';
import { linkButton, pageHead } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';
import { draftControls } from './controls.js';
import { Draft, newSheet, unsaved } from './draft.js';
import { StudyForm } from './form.js';

/** @import { DraftRecord, Sheet } from '../../core/draft-store.js' */
/** @import { Study, StudyDetails } from '../../types.js' */

/** @type {import('../../core/router.js').Page} */
export async function newStudyPage(state, signal) {
  /** @type {[{ name: string, text: string }[], Study[], { upload_bytes: number }, DraftRecord[]]} */
  const [texts, stored, server, saved] = await Promise.all([
    get('/api/examples', signal),
    get('/api/studies', signal),
    get('/api/server', signal),
    listDrafts(),
  ]);
  const examples = texts.map(({ name, text }) => newSheet(`example:${name}`, name, text));
  const drafts = [...unsaved, ...saved.filter(({ id }) => ![...unsaved].some((held) => held.id === id))];
  const draft = await draftFor(state, drafts, examples, signal);
  if (!draft) {
    const text = 'It was submitted or discarded, or it is in another browser. A draft is never sent to the server.';
    return div('card', emptyState('That draft is not here', text, linkButton('New study', link('/new'))));
  }

  /** @param {Draft} other */
  const open = (other) => (location.hash = link('/new', { draft: other.id }));
  const form = new StudyForm(draft, { stored, mostBytes: server.upload_bytes }, open, signal);
  const controls = draftControls(draft, drafts, examples, form);
  draft.onSave = () => {
    if (signal.aborted) return;
    const address = link('/new', { draft: draft.id });
    if (draft.isChanged && location.hash !== address) history.replaceState(null, '', address);
    controls.show();
  };
  draft.onSave();

  const editing = div('card', form.list.element, controls.texts, form.editor.element);
  return div(
    'stack',
    pageHead([el('h1', {}, 'New study'), controls.state], controls.drafts),
    div('workbench', editing, div('stack', form.verdict.element, form.preview.element)),
    form.bar,
  );
}

/**
 * A copy and an example begin a draft. A link that names nothing leads to the latest.
 * @param {URLSearchParams} state
 * @param {DraftRecord[]} drafts
 * @param {Sheet[]} examples
 * @param {AbortSignal} signal
 */
async function draftFor(state, drafts, examples, signal) {
  const [copied, example] = [state.get('from'), state.get('example')];
  if (copied !== null) return copyOf(copied, signal);
  const id = state.get('draft') ?? (example === null ? drafts[0]?.id : undefined);
  return id ? Draft.load(id) : new Draft([examples.find(({ title }) => title === example) ?? examples[0]]);
}

/**
 * A stored study under a name of its own, with its files.
 * @param {string} name
 * @param {AbortSignal} signal
 */
async function copyOf(name, signal) {
  /** @type {[{ source: string }, StudyDetails]} */
  const [copy, details] = await Promise.all([get(studyUrl(name, '/copy'), signal), get(studyUrl(name, '/details'), signal)]);
  const files = new Map();
  for (const { name: path } of details.files) {
    const response = await send('GET', studyUrl(name, '/file', { path }), { signal });
    files.set(path, { content: await bodyOf(response.blob()), origin: `from ${name}` });
  }
  return new Draft([newSheet('copy', `A copy of ${name}`, copy.source)], files);
}
