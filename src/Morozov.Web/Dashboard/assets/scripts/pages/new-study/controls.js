import { div, el, fill } from '../../core/dom.js';
import { moment } from '../../core/format.js';
import { link } from '../../core/router.js';
import { confirmAction } from '../../ui/dialog.js';
import { caption, linkButton, select } from '../../ui/parts.js';
import { messageOf } from '../../ui/states.js';
import { isEdited, unsaved } from './draft.js';

/** @import { DraftRecord, Sheet } from '../../core/draft-store.js' */
/** @import { Draft } from './draft.js' */
/** @import { StudyForm } from './form.js' */

/**
 * Which draft this is, whether it is safe, and which of its texts is in the editor.
 * @param {Draft} draft
 * @param {DraftRecord[]} others
 * @param {Sheet[]} examples
 * @param {StudyForm} form
 */
export function draftControls(draft, others, examples, form) {
  const [drafts, texts, state] = [div('controls'), div('controls'), div('stack tight')];
  const blank = link('/new', { example: examples[0].title });

  async function discard() {
    if (!(await confirmAction('Discard this draft?', 'Its text and its files leave this browser for good.', 'Discard it')))
      return;
    await draft.discard();
    location.replace(blank);
  }

  function show() {
    const listed = [draft, ...others.filter(({ id }) => id !== draft.id)];
    const names = new Map(listed.map((one) => [one.id, nameOf(one)]));
    fill(
      drafts,
      listed.length > 1 && select('Draft', names, draft.id, (id) => (location.hash = link('/new', { draft: id }))),
      (draft.isChanged || draft.files.size > 0) && linkButton('New draft', blank),
      draft.isChanged && el('button', { id: 'discard', class: 'danger', onclick: discard }, 'Discard'),
    );

    const { sheet } = draft;
    const starts = new Map([...draft.sheets, ...examples].map((start) => [start.key, start]));
    const titles = new Map([...starts].map(([key, { title }]) => [key, title]));
    const [undo, redo] = [() => form.apply(() => draft.undo()), () => form.apply(() => draft.redo())];
    fill(
      texts,
      select('Start from', titles, draft.open, (key) => form.apply(() => draft.turnTo(/** @type {Sheet} */ (starts.get(key))))),
      el('button', { id: 'undo', class: 'quiet', disabled: !isEdited(sheet), onclick: undo }, 'Undo my edits'),
      sheet.undone.length > 0 && el('button', { id: 'redo', class: 'quiet', onclick: redo }, 'Bring back my edits'),
    );
    fill(state, ...stateOf(draft));
  }

  show();
  return { drafts, texts, state, show };
}

/** @param {Pick<DraftRecord, 'sheets' | 'open' | 'savedAt'>} draft */
function nameOf({ sheets, open, savedAt }) {
  const sheet = sheets.find(({ key }) => key === open);
  const name = sheet?.text.match(/^name: *["']?([^"'#\n]+)/m)?.[1].trim() ?? sheet?.title;
  return `${name} · ${savedAt ? moment(savedAt) : 'new'}`;
}

/** @param {Draft} draft */
function stateOf(draft) {
  if (draft.refusal) {
    const text = `This browser did not save the draft, so it lasts only as long as this tab. ${messageOf(draft.refusal)}`;
    return [el('p', { class: 'notice bad', role: 'alert' }, text)];
  }

  const saved = unsaved.has(draft) ? 'Saving…' : 'Saved in this browser, with its files.';
  return [
    caption(draft.isChanged ? saved : 'It is checked as you type, and saved in this browser.'),
    draft.hasForked && el('p', { class: 'notice' }, 'Another tab changed this draft, so yours goes on as a draft of its own.'),
  ];
}
