import { div, el } from '../core/dom.js';

/** A text area with line numbers, which can mark one line. Tab leaves it, as it leaves any field. */
export class Editor {
  #gutter = el('pre', { class: 'gutter', 'aria-hidden': 'true' });
  #mark = el('div', { class: 'marked-line', hidden: true });
  #markedLine = 0;

  /**
   * @param {string} label
   * @param {string} text
   * @param {number} rows
   */
  constructor(label, text, rows) {
    this.input = el('textarea', {
      id: 'editor',
      'aria-label': label,
      rows,
      wrap: 'off',
      spellcheck: 'false',
      autocapitalize: 'off',
    });
    this.element = div('editor', this.#gutter, this.#mark, this.input);
    this.input.addEventListener('input', () => this.#number());
    this.input.addEventListener('scroll', () => this.#align());
    this.setText(text);
  }

  /** @param {string} text */
  setText(text) {
    if (this.input.value !== text) this.input.value = text;
    this.#number();
  }

  /** @param {number | undefined} line One-based. */
  mark(line) {
    this.#markedLine = line ?? 0;
    this.#mark.hidden = !line;
    this.#mark.dataset.line = String(this.#markedLine);
    this.input.ariaInvalid = line ? 'true' : null;
    this.#align();
  }

  /** @param {number} line One-based. */
  goTo(line) {
    const lines = this.input.value.split('\n');
    const end = lines.slice(0, line).join('\n').length;
    this.input.focus();
    this.input.setSelectionRange(end, end);
    this.input.scrollTop = (line - 1) * parseFloat(getComputedStyle(this.input).lineHeight) - this.input.clientHeight / 2;
  }

  /** @param {() => void} action What Ctrl+Enter does. */
  onCommit(action) {
    this.input.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) action();
    });
  }

  #number() {
    this.#gutter.textContent = this.input.value
      .split('\n')
      .map((_, index) => index + 1)
      .join('\n');
  }

  #align() {
    this.#gutter.style.translate = `0 ${-this.input.scrollTop}px`;
    this.#mark.style.translate = `0 calc(${this.#markedLine - 1} * var(--leading) - ${this.input.scrollTop}px)`;
  }
}
