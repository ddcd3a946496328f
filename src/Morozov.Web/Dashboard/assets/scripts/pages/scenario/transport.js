import { get, studyUrl } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { tick, whole, withUnit } from '../../core/format.js';
import { control } from '../../ui/parts.js';

/** @import { Aggregation, Result } from '../../types.js' */
/** @import { View } from './view.js' */

const MOST_LISTED_FRAMES = 2000;

/** A play shows at most so many of the times, and lasts at least so long, within these pauses. */
const [MOST_SHOWN_TIMES, PLAY_MS, SHORTEST_MS, LONGEST_MS] = [100, 6000, 100, 900];

/**
 * The controls of the frame and the time. They are made once, so they keep the keyboard's focus.
 * @param {View} view
 */
export function transport(view) {
  const { study, contents, steps } = view;
  const noun = contents.has_frames ? 'frame' : 'replicate';

  /** @type {Map<HTMLElement, 'replicate' | 'step'>} */
  const buttons = new Map();
  let plays = 0;

  /** @param {'replicate' | 'step' | null} key */
  function setPlaying(key) {
    view.setPlaying(key);
    for (const [button, own] of buttons) {
      button.ariaPressed = String(own === key);
      button.textContent = own === key ? 'Pause' : 'Play';
    }
    return ++plays;
  }

  /** @param {'replicate' | 'step'} key */
  async function play(key) {
    const [count, stride] = key === 'step' ? [steps + 1, Math.ceil(steps / MOST_SHOWN_TIMES)] : [view.replicates, 1];
    const own = setPlaying(view.playing === key ? null : key);
    const pause = Math.min(LONGEST_MS, Math.max(SHORTEST_MS, (PLAY_MS * stride) / count));
    while (view.playing && plays === own && !view.signal.aborted) {
      const at = view.place[key];
      const next = at >= count - 1 ? 0 : Math.min(count - 1, at + stride);
      await Promise.all([view.move({ [key]: next }), new Promise((resolve) => setTimeout(resolve, pause))]);
    }
  }

  /** @type {(key: 'replicate' | 'step', label: string) => HTMLElement} */
  function playButton(key, label) {
    const button = el('button', { id: `play-${key}`, class: 'play', 'aria-label': label, onclick: () => play(key) });
    buttons.set(button, key);
    return button;
  }

  /** @param {{ replicate?: number, step?: number }} changes The user's own choice ends a play. */
  function choose(changes) {
    if (view.playing && view.playing in changes) setPlaying(null);
    view.move(changes);
  }

  const replicateControl = contents.has_frames && study.replicates <= MOST_LISTED_FRAMES ? frameControl : numberControl;
  const groups = [
    study.replicates > 1 && div('transport-group', replicateControl(view, choose), playButton('replicate', `Play the ${noun}s`)),
    steps > 0 && div('transport-group time', timeControl(view, choose), playButton('step', 'Play the times')),
  ];
  setPlaying(null);
  view.watch(['fault'], () => void setPlaying(null));
  document.addEventListener('visibilitychange', () => setPlaying(null), { signal: view.signal });
  return groups.some(Boolean) && el('div', { class: 'transport', role: 'group', 'aria-label': 'In view' }, groups);
}

/** @type {(view: View, step: number) => string} */
export const timeText = (view, step) => `t = ${withUnit(tick(view.timeAt(step)), view.contents.units.time)}`;

/** @type {(view: View, choose: (changes: { step: number }) => void) => HTMLElement} */
function timeControl(view, choose) {
  const slider = el('input', { id: 'time', type: 'range', min: 0, max: view.steps, 'aria-label': 'Time' });
  const label = el('span');
  slider.addEventListener('input', () => choose({ step: slider.valueAsNumber }));

  function show() {
    slider.valueAsNumber = view.place.step;
    slider.ariaValueText = timeText(view, view.place.step);
    label.textContent = `Time: ${slider.ariaValueText}`;
  }

  view.watch(['step'], show);
  show();
  return el('div', { class: 'control' }, label, slider);
}

/** @typedef {(view: View, choose: (changes: { replicate: number }) => void) => HTMLElement} ReplicateControl */

/** @type {ReplicateControl} Frames are chosen by their labels. One that is not stored yet has only its number. */
function frameControl(view, choose) {
  const { study, scenario, place, signal } = view;
  const input = el('select', { id: 'replicate', 'aria-label': 'Frame' });
  const show = () => void (input.value = String(place.replicate));

  /** @param {{ rows: Result[] }} stored */
  function list({ rows }) {
    const labels = new Map(rows.map((row) => [row.replicate, row.frame]));
    fill(
      input,
      ...Array.from({ length: study.replicates }, (_, value) => el('option', { value }, labels.get(value) ?? `no. ${value}`)),
    );
    show();
  }

  // If the server is away, the panels say so.
  const query = { where: `scenario=${scenario.id}`, columns: 'replicate,frame', limit: MOST_LISTED_FRAMES };
  const relist = () => get(studyUrl(study.name, '/results', query), signal).then(list, show);
  input.addEventListener('change', () => choose({ replicate: Number(input.value) }));
  view.watch(['replicate'], show);
  view.watch(['results'], relist);
  list({ rows: [] });
  relist();
  return control('Frame', input);
}

/** @type {ReplicateControl} */
function numberControl(view, choose) {
  const { study, contents, scenario, place, signal } = view;
  const input = el('input', { id: 'replicate', type: 'number', min: 0, required: true });
  const label = el('span');

  function show() {
    Object.assign(input, { value: place.replicate, max: view.replicates - 1 });
    label.textContent = `${contents.has_frames ? 'Frame' : 'Replicate'} (0 to ${whole(view.replicates - 1)})`;
  }

  /** @param {Aggregation} stored A study that replicates until a mean is known has fewer in some scenarios. */
  function recount({ rows }) {
    view.replicates = Object.values(rows[0].counts).reduce((sum, count) => sum + count, 0) || 1;
    show();
  }

  const query = { where: `scenario=${scenario.id}`, columns: 'replicate' };
  const count = () => get(studyUrl(study.name, '/statistics', query), signal).then(recount, show);
  input.addEventListener('change', () => input.reportValidity() && choose({ replicate: input.valueAsNumber }));
  view.watch(['replicate'], show);
  if (study.goal?.until) {
    view.watch(['results'], count);
    count();
  }
  show();
  return el('label', { class: 'control' }, label, input);
}
