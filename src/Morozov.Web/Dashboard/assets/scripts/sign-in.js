const form = /** @type {HTMLFormElement} */ (document.querySelector('form'));
const notice = /** @type {HTMLElement} */ (document.querySelector('.notice'));

document.documentElement.dataset.theme = localStorage.getItem('theme') ?? '';

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  try {
    const response = await fetch(form.action, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ token: new FormData(form).get('token') }),
    });
    if (response.ok) return location.reload();
    notice.textContent = (await response.json()).detail;
  } catch {
    notice.textContent = 'The server does not answer.';
  }
  notice.hidden = false;
});
