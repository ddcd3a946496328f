import { get, send } from './core/api.js';
import { deleteAllDrafts, listDrafts } from './core/draft-store.js';
import { counted } from './core/format.js';
import { redraw, startRouter } from './core/router.js';
import { startTheme } from './core/theme.js';
import { loadVocabulary } from './core/vocabulary.js';
import { clusterPage } from './pages/cluster.js';
import { unsaved } from './pages/new-study/draft.js';
import { newStudyPage } from './pages/new-study/page.js';
import { queryPage } from './pages/query.js';
import { scenarioPage } from './pages/scenario/page.js';
import { studiesPage } from './pages/studies.js';
import { studyPage } from './pages/study/page.js';
import { confirmAction } from './ui/dialog.js';

/** @import { Page } from './core/router.js' */

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @type {(page: Page) => Page} */
const worded = (page) => (state, signal) => loadVocabulary(signal).then(() => page(state, signal));

startTheme(find('#theme'), redraw);
startRouter(find('main'), {
  '/': studiesPage,
  '/new': worded(newStudyPage),
  '/study': worded(studyPage),
  '/scenario': worded(scenarioPage),
  '/query': queryPage,
  '/cluster': clusterPage,
});

find('#skip').addEventListener('click', () => find('main').focus());
find('#sign-out').addEventListener('click', signOut);

/** Whoever signs in next must not find this user's meshes and readings. */
async function signOut() {
  const { size } = new Set([...(await listDrafts()), ...unsaved].map(({ id }) => id));
  const warning = `This browser holds ${counted(size, 'draft')}. Signing out removes every draft, with its files.`;
  if (size > 0 && !(await confirmAction('Sign out?', warning, 'Remove and sign out', 'Stay'))) return;
  unsaved.clear();
  await Promise.allSettled([deleteAllDrafts(), send('DELETE', '/session')]);
  if (location.hash.includes('draft=')) history.replaceState(null, '', '#/new');
  location.reload();
}

// If the server is away, the page itself says so.
get('/api/server').then(
  (server) => (find('#sign-out').hidden = !server.needs_token),
  () => {},
);
