import { deleteDraft, readDraft, writeDraft } from '../../core/draft-store.js';
import { lastSegment, requireRoom } from './batch.js';

/** @import { DraftFile, Sheet } from '../../core/draft-store.js' */
/** @import { Batch } from './batch.js' */

/** @type {Set<Draft>} Those that are being saved, or that the browser refused. Only this tab holds them. */
export const unsaved = new Set();

addEventListener('beforeunload', (event) => unsaved.size > 0 && event.preventDefault());

/**
 * @param {string} key
 * @param {string} title
 * @param {string} source
 * @returns {Sheet}
 */
export function newSheet(key, title, source, fileName = 'study.yaml') {
  // A text area does the same, which must not count as an edit.
  const text = source.replace(/\r\n?/g, '\n');
  return { key, title, fileName, original: text, text, undone: [] };
}

/** @param {Sheet} sheet */
export const isEdited = (sheet) => sheet.text !== sheet.original;

// crypto.randomUUID is not offered to a page that comes from another machine without HTTPS.
const newId = () => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

/** Study files with their edits, and the meshes and data that go with them. From its first change on, every change is saved. */
export class Draft {
  id = newId();
  revision = 0;
  savedAt = '';
  /** @type {unknown} Why the last save failed. */
  refusal = null;
  /** Whether it took a new identity, because another tab had changed the old one. */
  hasForked = false;
  /** Called when a save begins, and when it ends. */
  onSave = () => {};
  #filesChanged = false;
  #changes = 0;
  #saving = Promise.resolve();

  /**
   * @param {Sheet[]} sheets
   * @param {Map<string, DraftFile>} files By their paths. The map is replaced, and never changed.
   */
  constructor(sheets, files = new Map(), open = sheets[0]?.key) {
    this.sheets = sheets;
    this.files = files;
    this.open = open;
  }

  /** @param {string} id */
  static async load(id) {
    const held = [...unsaved].find((draft) => draft.id === id);
    if (held) return held;
    const [record, files] = await readDraft(id);
    if (!record) return null;
    return Object.assign(new Draft(record.sheets, files, record.open), {
      id,
      revision: record.revision,
      savedAt: record.savedAt,
    });
  }

  get sheet() {
    return /** @type {Sheet} */ (this.sheets.find(({ key }) => key === this.open));
  }

  /** False for an example or a copy that is as it came, which its link can make again. */
  get isChanged() {
    return this.savedAt !== '';
  }

  /** Settles when the changes so far are saved, or refused. */
  get saving() {
    return this.#saving;
  }

  /** @param {string} text */
  edit(text) {
    this.sheet.text = text;
    this.#save();
  }

  undo() {
    putAside(this.sheet);
    this.edit(this.sheet.original);
  }

  /** Edits that were made meanwhile go to the far end of those put aside, so that each comes round in its turn. */
  redo() {
    const { sheet } = this;
    const text = sheet.undone.pop();
    if (text === undefined) return;
    if (isEdited(sheet)) sheet.undone.unshift(sheet.text);
    this.edit(text);
  }

  /** @param {Sheet} sheet It joins the draft, unless the draft has one of its key. */
  turnTo(sheet) {
    if (!this.sheets.some(({ key }) => key === sheet.key)) this.sheets.push(sheet);
    this.open = sheet.key;
    this.#save();
  }

  /** @param {Batch} batch Another folder with a study is another piece of work, which must not find this one's data. */
  isOtherWork({ studies }) {
    const path = studies[0]?.[0] ?? '';
    const own = this.sheets.filter(({ key }) => !key.startsWith('example:'));
    return path.includes('/') && own.length > 0 && !own.some(({ fileName }) => fileName.split('/')[0] === path.split('/')[0]);
  }

  /**
   * Adds files to those that are there. Each replaces any that a study could mean by its name.
   * @param {Batch} batch
   * @param {number} mostBytes
   * @returns {string[]} What became of edits, in sentences.
   */
  add({ studies, files }, mostBytes) {
    /** @type {(path: string, old: string) => boolean} Two folders of data may hold files of one name. */
    const replaces = (path, old) =>
      this.files.has(path)
        ? path === old
        : lastSegment(path) === lastSegment(old) && (studies.length > 0 || [path, old].includes(lastSegment(path)));
    const all = [...[...this.files].filter(([old]) => ![...files.keys()].some((path) => replaces(path, old))), ...files];
    requireRoom(
      all.map(([path, { content }]) => [path, content.size]),
      mostBytes,
    );

    const left = this.sheet;
    const taken = studies.map(([path, text]) => this.#take(newSheet(`file:${path}`, `Your file: ${path}`, text, path)));
    this.open = taken[0]?.sheet.key ?? this.open;
    this.#setFiles(all);
    const isLeft = left && left !== this.sheet && isEdited(left);
    return [
      ...taken.flatMap(({ remark }) => remark ?? []),
      ...(isLeft ? [`Your edits stay under “${left.title}” in Start from.`] : []),
    ];
  }

  /** @param {string} path */
  remove(path) {
    this.#setFiles([...this.files].filter(([other]) => other !== path));
  }

  async discard() {
    await this.#saving;
    unsaved.delete(this);
    if (this.revision > 0) await deleteDraft(this.id, this.revision);
  }

  /**
   * A file that comes again as it was leaves its edits in the editor.
   * @param {Sheet} fresh
   */
  #take(fresh) {
    const isSame = (/** @type {Sheet} */ old) => old.key.startsWith('file:') && old.fileName === fresh.fileName;
    const sheet = this.sheets.find(isSame) ?? fresh;
    if (sheet === fresh) this.sheets.push(sheet);
    if (sheet.original === fresh.original) {
      return { sheet, remark: isEdited(sheet) ? `${sheet.fileName} has not changed, so your edits to it stay.` : null };
    }

    const remark = isEdited(sheet)
      ? `This is the new ${sheet.fileName}. “Bring back my edits” gives the text that you had.`
      : null;
    putAside(sheet);
    sheet.text = sheet.original = fresh.original;
    return { sheet, remark };
  }

  /** @param {[string, DraftFile][]} files */
  #setFiles(files) {
    this.files = new Map(files);
    this.#filesChanged = true;
    this.#save();
  }

  #save() {
    const change = ++this.#changes;
    this.savedAt = new Date().toISOString();
    unsaved.add(this);
    this.#saving = this.#saving.then(async () => {
      if (change < this.#changes) return;
      try {
        await this.#write();
        this.refusal = null;
        if (change === this.#changes) unsaved.delete(this);
      } catch (error) {
        this.refusal = error;
      }
      this.onSave();
    });
    this.onSave();
  }

  async #write() {
    const { files } = this;
    const write = () => {
      const { id, revision, savedAt, sheets, open } = this;
      return writeDraft(structuredClone({ id, revision: revision + 1, savedAt, sheets, open }), files, this.#filesChanged);
    };
    if (!(await write())) {
      Object.assign(this, { id: newId(), revision: 0, hasForked: true });
      await write();
    }
    this.revision++;
    this.#filesChanged = files !== this.files;
  }
}

/** @param {Sheet} sheet */
function putAside(sheet) {
  if (isEdited(sheet)) sheet.undone = [...sheet.undone.filter((text) => text !== sheet.text), sheet.text];
}
