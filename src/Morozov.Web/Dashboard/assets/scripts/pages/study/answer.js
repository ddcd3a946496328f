import { get, studyUrl } from '../../core/api.js';
import { div } from '../../core/dom.js';
import { link } from '../../core/router.js';
import { linkButton } from '../../ui/parts.js';
import { answer } from '../scenario/answer.js';
import { View } from '../scenario/view.js';

/** @type {import('./page.js').View} The one scenario of a part. It is made once, and hears of new results. */
export async function answerView({ study, outline, state }, signal) {
  const [{ id }] = await get(studyUrl(study.name, '/scenarios', { limit: 1 }), signal);
  const view = new View(study, outline, await get(studyUrl(study.name, `/scenarios/${id}`), signal), state, signal);

  const target = () => link('/scenario', { study: study.name, id, replicate: view.place.replicate || null });
  const more = linkButton('The solve, its curves and its settings', target());
  view.watch(['replicate'], () => more.setAttribute('href', target()));

  /** @type {HTMLElement[] | null} */
  let content = null;

  async function load() {
    if (content) view.tell('results');
    return (content ??= [...answer(view, study.replicates === 1), div('row', more)]);
  }

  return { load };
}
