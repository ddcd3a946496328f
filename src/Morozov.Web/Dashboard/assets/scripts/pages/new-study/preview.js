import { geometryFigures } from '../../charts/geometry.js';
import { send, withQuery } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { counted, whole } from '../../core/format.js';
import { placeOf } from '../../core/vocabulary.js';
import { caption, card, control } from '../../ui/parts.js';

/** @import { Geometry, Validated } from '../../types.js' */

const MOST_TRIED_FILES = 4;

/** @type {WeakMap<Blob, Promise<Geometry | null>>} Null for a file that is no mesh. */
const meshes = new WeakMap();

/** The part that the study in the editor describes. */
export class Preview {
  position = 0;
  #chooser = div('controls');
  #figures = div('stack tight');
  #note = caption('The part appears here once the study is valid, or a mesh is added.');
  /** @type {Geometry | null} */
  #shown = null;
  #drawn = '';
  #isOfStudy = false;
  #onChoice;

  /** @param {() => void} onChoice Called when another scenario is wanted. */
  constructor(onChoice) {
    this.#onChoice = onChoice;
    this.element = card('Geometry', this.#chooser, this.#figures, this.#note);
  }

  /** @param {Validated} study */
  show({ axes, scenarios, preview: { position, coordinates, geometry, reason } }) {
    this.position = position;
    const input = el('input', { id: 'previewed', type: 'number', min: 1, max: scenarios, value: position + 1, required: true });
    input.addEventListener('change', () => {
      if (!input.reportValidity()) return;
      this.position = input.valueAsNumber - 1;
      this.#onChoice();
    });
    this.#chooser.hidden = scenarios === 1;
    fill(this.#chooser, control(`Scenario (1 to ${whole(scenarios)})`, input), caption(placeOf(axes, coordinates)));
    this.#isOfStudy = geometry !== null;
    this.#draw(geometry, reason ?? '');
  }

  /**
   * A study with a fault keeps its last picture, dimmed. Without one, a mesh alone shows the names that a study can use.
   * @param {Map<string, Blob>} files
   * @param {AbortSignal} signal
   */
  async showWithoutStudy(files, signal) {
    if (this.#isOfStudy) {
      this.#figures.classList.add('stale');
      this.#note.textContent = 'As it was when the study was last valid.';
    } else {
      await this.showMesh(files, signal);
    }
  }

  /**
   * @param {Map<string, Blob>} files The newest that is a mesh is drawn.
   * @param {AbortSignal} signal
   */
  async showMesh(files, signal) {
    for (const [path, file] of [...files].slice(-MOST_TRIED_FILES).reverse()) {
      const read = () => send('POST', withQuery('/api/mesh', { path }), { body: file }).then((response) => response.json());
      meshes.set(file, meshes.get(file) ?? read().catch(() => null));
      const geometry = await meshes.get(file);
      if (signal.aborted) break;
      if (!geometry) continue;
      this.#isOfStudy = false;
      this.#chooser.hidden = true;
      this.#draw(geometry, `This is ${path} alone, with the names that a study can use.`);
      return true;
    }
    return false;
  }

  /**
   * @param {Geometry | null} geometry
   * @param {string} note
   */
  #draw(geometry, note) {
    const turns = geometry?.surface && 'Drag the part, or use the arrow keys, to turn it.';
    this.#note.textContent = [note, geometry && `The mesh has ${counted(geometry.nodes, 'node')}.`, turns]
      .filter(Boolean)
      .join(' ');
    this.#figures.classList.remove('stale');
    const drawn = JSON.stringify(geometry && { ...geometry, surface: geometry.surface && { ...geometry.surface, view: null } });
    if (drawn === this.#drawn) return;

    // An edit leaves a part as it was turned.
    if (geometry?.surface && this.#shown?.surface) geometry.surface.view = this.#shown.surface.view;
    [this.#shown, this.#drawn] = [geometry, drawn];
    fill(this.#figures, ...(geometry ? geometryFigures(geometry) : []));
  }
}
