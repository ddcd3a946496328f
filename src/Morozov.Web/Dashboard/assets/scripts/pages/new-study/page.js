import { get, send, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { change, linkWith, redraw } from '../../core/router.js';
import { card, pageHead, select } from '../../ui/parts.js';
import { StudyForm } from './form.js';
import { UploadList } from './upload-list.js';
import { uploadsOf } from './uploads.js';

/** @import { Study, StudyDetails } from '../../types.js' */
/** @import { Uploads } from './uploads.js' */

/**
 * The text that the editor starts from.
 * @typedef {{ key: string, title: string, fileName: string, text: string }} Start
 */

const FILE_NAME = 'study.yaml';

/** @type {import('../../core/router.js').Page} */
export async function newStudyPage(state, signal) {
  /** @type {[{ name: string, text: string }[], Study[], { upload_bytes: number }]} */
  const [examples, stored, server] = await Promise.all([
    get('/api/examples', signal),
    get('/api/studies', signal),
    get('/api/server', signal),
  ]);
  const copied = state.get('from');
  const uploads = uploadsOf(copied);

  /** @type {Start[]} */
  const starts = [
    ...(copied === null ? [] : [await copyOf(copied, uploads, signal)]),
    ...uploads.studies().map(([name, text]) => ({ key: `file:${name}`, title: `Your file: ${name}`, fileName: name, text })),
    ...examples.map(({ name, text }) => ({ key: `example:${name}`, title: name, fileName: FILE_NAME, text })),
  ];
  const wanted = state.has('file')
    ? `file:${state.get('file')}`
    : `example:${state.get('example') ?? (copied === null ? examples[0].name : '')}`;
  const start = starts.find(({ key }) => key === wanted) ?? starts[0];

  // Edits outlive a reload, or a look at another example.
  const list = new UploadList(uploads, start.fileName, server.upload_bytes);
  const form = new StudyForm(start.fileName, uploads.recall(`draft:${start.key}`) ?? start.text, list, stored, signal);
  form.editor.input.addEventListener('input', () => uploads.remember(`draft:${start.key}`, form.editor.input.value));
  list.onChange = (study) => (study ? open(`file:${study}`) : form.check());
  list.acceptDrops(signal);

  function reset() {
    form.editor.input.value = start.text;
    form.editor.input.dispatchEvent(new Event('input'));
  }

  const choices = new Map(starts.map(({ key, title }) => [key, title]));
  const editing = div(
    'card',
    div(
      'controls',
      select('Start from', choices, start.key, open),
      el('button', { class: 'quiet', onclick: reset }, 'Undo my edits'),
    ),
    form.editor.element,
    list.element,
  );
  const checking = div('stack', card('Check', form.verdict, form.actions), form.preview.element);
  return div('stack', pageHead([el('h1', {}, 'New study')]), div('workbench', editing, checking));
}

/** @param {string} key That of a start. */
function open(key) {
  const [kind, name] = key.split(/:(.*)/s);
  const changes = { example: kind === 'example' ? name : null, file: kind === 'file' ? name : null };
  if (linkWith(changes) === location.hash) redraw();
  else change(changes);
}

/**
 * A stored study under a name of its own. Its files join the uploads.
 * @param {string} name
 * @param {Uploads} uploads
 * @param {AbortSignal} signal
 * @returns {Promise<Start>}
 */
async function copyOf(name, uploads, signal) {
  /** @type {[{ name: string, source: string }, StudyDetails]} */
  const [copy, { files }] = await Promise.all([get(studyUrl(name, '/copy'), signal), get(studyUrl(name, '/details'), signal)]);
  const hashes = files.map((file) => file.hash).join();
  if (uploads.origin !== hashes) {
    /** @type {Map<string, Blob>} */
    const contents = new Map();
    for (const { name: path } of files)
      contents.set(path, await (await send('GET', studyUrl(name, '/file', { path }), { signal })).blob());
    uploads.startWith(contents, hashes);
  }
  return { key: `copy:${copy.name}`, title: `A copy of ${name}`, fileName: FILE_NAME, text: copy.source };
}
