const systemDark = matchMedia('(prefers-color-scheme: dark)');

const isDark = () => (localStorage.getItem('theme') ?? (systemDark.matches ? 'dark' : 'light')) === 'dark';

/**
 * Follows the system's theme until the user picks the other one.
 * @param {HTMLElement} button
 * @param {() => void} repaint Canvases do not follow the style sheet by themselves.
 */
export function startTheme(button, repaint) {
  function apply() {
    document.documentElement.dataset.theme = localStorage.getItem('theme') ?? '';
    button.textContent = isDark() ? 'Light theme' : 'Dark theme';
  }

  button.addEventListener('click', () => {
    if (isDark() === systemDark.matches) localStorage.setItem('theme', isDark() ? 'light' : 'dark');
    else localStorage.removeItem('theme');
    apply();
    repaint();
  });
  systemDark.addEventListener('change', () => {
    apply();
    repaint();
  });
  apply();
}

/**
 * A colour of base.css as rgb(), which takes an element to resolve.
 * @param {string} name
 */
export function colour(name) {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = `var(--${name})`;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}
