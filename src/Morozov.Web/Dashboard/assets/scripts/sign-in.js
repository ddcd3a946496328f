const form = /** @type {HTMLFormElement} */ (document.querySelector('form'));
const notice = /** @type {HTMLElement} */ (document.querySelector('.notice'));

// At any other address this page stands in for the one that was asked for, and the fragment is that page's.
const isOwnAddress = location.pathname.endsWith('/sign-in');

document.documentElement.dataset.theme = localStorage.getItem('theme') ?? '';

/** @param {{ token: unknown } | { link: string }} credentials */
async function signIn(credentials) {
  try {
    const response = await fetch(form.action, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(credentials),
    });
    if (response.ok) return isOwnAddress ? location.replace('./') : location.reload();
    notice.textContent = (await response.json()).detail;
  } catch {
    notice.textContent = 'The server does not answer.';
  }
  notice.hidden = false;
}

function followLink() {
  if (isOwnAddress && location.hash) void signIn({ link: location.hash.slice(1) });
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  void signIn({ token: new FormData(form).get('token') });
});
addEventListener('hashchange', followLink);
followLink();
