import { rooted } from './api.js';

/**
 * A study file as the editor holds it.
 * @typedef {object} Sheet
 * @property {string} key
 * @property {string} title
 * @property {string} fileName
 * @property {string} original What it was before any edit.
 * @property {string} text
 * @property {string[]} undone Edited texts that were put aside, the latest last.
 */

/** @typedef {{ content: Blob, origin: string }} DraftFile */

/**
 * A draft without its files, which are stored apart so that a keystroke does not write them again.
 * @typedef {{ id: string, revision: number, savedAt: string, sheets: Sheet[], open: string }} DraftRecord
 */

// Servers behind one proxy share an origin, and with it the browser's store.
const NAME = `drafts of ${rooted('/')}`;
const STORES = ['drafts', 'files'];

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function connect() {
  const request = indexedDB.open(NAME);
  request.onupgradeneeded = () => STORES.forEach((store) => request.result.createObjectStore(store));
  const database = await resultOf(request);

  // Signing out deletes the store, and no other tab may then write its draft back.
  database.onversionchange = () => database.close();
  return database;
}

/**
 * Does all of the work or none of it.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(drafts: IDBObjectStore, files: IDBObjectStore) => Promise<T>} work
 */
async function transact(mode, work) {
  const transaction = (await (connection ??= connect())).transaction(STORES, mode);
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const [result] = await Promise.all([work(transaction.objectStore('drafts'), transaction.objectStore('files')), committed]);
  return result;
}

/** @returns {Promise<DraftRecord[]>} The latest first. A browser that stores nothing has none, and says so on the first save. */
export const listDrafts = () =>
  transact('readonly', (drafts) => resultOf(drafts.getAll())).then(
    (records) => records.sort((a, b) => b.savedAt.localeCompare(a.savedAt)),
    () => [],
  );

/**
 * @param {string} id
 * @returns {Promise<[DraftRecord | undefined, Map<string, DraftFile>]>}
 */
export const readDraft = (id) =>
  transact('readonly', (...stores) => Promise.all([resultOf(stores[0].get(id)), resultOf(stores[1].get(id))]));

/**
 * False, with nothing written, if another tab has saved this draft since the revision before.
 * @param {DraftRecord} record
 * @param {Map<string, DraftFile>} contents
 * @param {boolean} filesChanged
 */
export const writeDraft = (record, contents, filesChanged) =>
  transact('readwrite', async (drafts, files) => {
    const stored = await resultOf(drafts.get(record.id));
    if (stored && stored.revision !== record.revision - 1) return false;
    drafts.put(record, record.id);
    if (filesChanged || !stored) files.put(contents, record.id);
    return true;
  });

/**
 * Spares a draft that another tab has saved since.
 * @param {string} id
 * @param {number} revision
 */
export const deleteDraft = (id, revision) =>
  transact('readwrite', async (drafts, files) => {
    if ((await resultOf(drafts.get(id)))?.revision === revision) [drafts, files].forEach((store) => store.delete(id));
  });

export const deleteAllDrafts = async () => resultOf(indexedDB.deleteDatabase(NAME));
