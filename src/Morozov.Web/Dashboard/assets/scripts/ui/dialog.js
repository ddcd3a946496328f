import { el } from '../core/dom.js';

/**
 * Gives the value of the button that was pressed, or an empty one if the user turns away, also by going to another page.
 * @param {string} title
 * @param {string} text
 * @param {[value: string, text: string, style?: string][]} answers The first has the focus.
 * @returns {Promise<string>}
 */
export function ask(title, text, answers) {
  const buttons = answers.map(([value, label, style]) => el('button', { value, class: style }, label));
  const dialog = el(
    'dialog',
    { class: 'card', 'aria-label': title },
    el('h2', {}, title),
    el('p', {}, text),
    el('form', { method: 'dialog', class: 'row' }, buttons),
  );
  const leave = () => dialog.close('');
  addEventListener('popstate', leave);
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      removeEventListener('popstate', leave);
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}

/**
 * @param {string} title
 * @param {string} text
 * @param {string} action
 */
export const confirmAction = async (title, text, action, refusal = 'Keep it') =>
  (await ask(title, text, [
    ['', refusal],
    ['yes', action, 'danger'],
  ])) === 'yes';
