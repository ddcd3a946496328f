/** @type {Map<string | null, Uploads>} */
const kept = new Map();

/**
 * The files of a new study, or of the copy of a stored one. They stay while the user looks at other pages.
 * @param {string | null} copied
 */
export function uploadsOf(copied) {
  const uploads = kept.get(copied) ?? new Uploads(copied);
  kept.set(copied, uploads);
  return uploads;
}

/** @param {string} path */
export const lastSegment = (path) => path.replace(/^.*[/\\]/s, '');

/**
 * A dropped file's path as a study would write it, so that each study of a folder gets its own data.
 * @param {string} study
 * @param {string} path
 */
export function pathFrom(study, path) {
  const [folders, steps] = [study.split('/').slice(0, -1), path.split('/')];
  if (steps.length === 1) return path;
  while (folders.length > 0 && folders[0] === steps[0]) for (const list of [folders, steps]) list.shift();
  return [...folders.map(() => '..'), ...steps].join('/');
}

/** @param {string} path `morozov init` puts its schema beside the study. */
const isStudy = (path) => /\.(ya?ml|json)$/i.test(path) && !/\.schema\.json$/i.test(path);

/** Meshes and data by their paths, and the texts of study files. Only texts outlive a reload. */
export class Uploads {
  /** @type {Map<string, Blob>} */
  files = new Map();
  /** @type {string | null} Tells which stored files these began as. */
  origin = null;
  /** @type {Map<string, string>} */
  #texts;
  #storageKey;

  /** @param {string | null} copied */
  constructor(copied) {
    this.#storageKey = `editor:${JSON.stringify(copied)}`;
    this.#texts = new Map(JSON.parse(sessionStorage.getItem(this.#storageKey) ?? '[]'));
  }

  /** @returns {[name: string, text: string][]} */
  studies() {
    return [...this.#texts].filter(([key]) => key.startsWith('file:')).map(([key, text]) => [key.slice('file:'.length), text]);
  }

  /** @param {string} key */
  recall(key) {
    return this.#texts.get(key);
  }

  /**
   * @param {string} key
   * @param {string} text
   */
  remember(key, text) {
    this.#texts.set(key, text);
    try {
      sessionStorage.setItem(this.#storageKey, JSON.stringify([...this.#texts]));
    } catch {
      // A browser stores a few megabytes. An older text must not come back in place of this one.
      sessionStorage.removeItem(this.#storageKey);
    }
  }

  /**
   * @param {Map<string, Blob>} files
   * @param {string | null} origin
   */
  startWith(files, origin) {
    this.files = files;
    this.origin = origin;
  }

  /**
   * Adds files to those that are there. Each replaces any that a study could mean by its name.
   * @param {[path: string, Blob][]} batch
   * @param {number} mostBytes
   * @returns {Promise<string | undefined>} The study file to open, if there is one among them.
   */
  async add(batch, mostBytes) {
    const studies = batch.filter(([path]) => isStudy(path));
    const [opened] = studies.find(([path]) => /^study\./i.test(lastSegment(path))) ?? studies[0] ?? [];
    const others = batch.map(([path]) => path).filter((path) => !isStudy(path));

    /** @type {(path: string, old: string) => boolean} Two folders of data may hold files of one name. */
    const replaces = (path, old) =>
      this.files.has(path)
        ? path === old
        : lastSegment(path) === lastSegment(old) && (!!opened || [path, old].includes(lastSegment(path)));
    const isReplaced = (/** @type {string} */ old) => others.some((path) => replaces(path, old));
    const staying = [...this.files].filter(([old]) => !isReplaced(old));
    if ([...staying, ...batch].reduce((sum, [, file]) => sum + file.size, 0) > mostBytes) {
      throw new Error(
        `With these, the files would pass the limit of ${mostBytes / 2 ** 20} MiB. Add only those that the study names.`,
      );
    }

    // Read at once, since a browser refuses to send a file that was saved again after it was chosen.
    const read = new Map(
      await Promise.all(
        batch.map(
          async ([path, file]) => /** @type {const} */ ([path, isStudy(path) ? await readText(file) : await file.arrayBuffer()]),
        ),
      ),
    );
    this.files = new Map(staying);
    for (const [path, content] of read) {
      if (typeof content === 'string') {
        this.#texts.delete(`draft:file:${path}`);
        this.remember(`file:${path}`, content);
      } else {
        this.files.set(path, new Blob([content]));
      }
    }
    return opened;
  }
}

/** @type {(file: Blob) => Promise<string>} Unlike `text()`, a FileReader heeds the byte-order mark of UTF-16. */
const readText = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsText(file);
  });
