import type { PageData } from '../data.js';
import type { Point } from './curves.js';
import { byId } from './dom.js';
import { effectOf } from './effect.js';
import { steer } from './gestures.js';
import { NetworkMap } from './map.js';
import { tellOutcome } from './outcome.js';
import { Picker } from './picker.js';
import type { Shown } from './picture.js';
import { LoadList } from './traffic.js';

const data = JSON.parse(byId('data').textContent) as PageData;
let effect = effectOf(data, []);

const map = new NetworkMap(data, effect);
const loadList = data.traffic && new LoadList(data, data.traffic);
const picker = new Picker(data, {
  toggle(risk) {
    toggle(risk);
    if (effect.scenario.includes(risk)) map.reveal([risk], effect.cutOff);
  },
  preview(risk) {
    map.highlight(risk);
    if (risk !== undefined) map.reveal([risk]);
  },
});

function cut(risks: readonly number[]): void {
  effect = effectOf(data, risks);
  map.highlight(undefined);
  map.show(effect);
  picker.mark(risks);
  tellOutcome(data, effect, (risk) => {
    toggle(risk);
    keepFocus();
  });
  loadList?.show(effect);
}

function toggle(risk: number): void {
  const { scenario: risks } = effect;
  cut(risks.includes(risk) ? risks.filter((other) => other !== risk) : [...risks, risk]);
}

/** For when the button that had the focus is gone. */
function keepFocus(): void {
  byId('outcome').focus({ preventScroll: true });
}

function hover(risk: number | undefined, [x, y]: Point): void {
  const tip = byId('tip');
  map.highlight(risk);
  map.frame.classList.toggle('pointing', risk !== undefined);
  tip.hidden = risk === undefined;
  if (risk === undefined) return;
  tip.textContent = picker.describe(risk);
  const left = Math.max(0, Math.min(x + 12, map.view.width - tip.offsetWidth));
  tip.style.transform = `translate(${left}px, ${y > 50 ? y - tip.offsetHeight - 12 : y + 20}px)`;
}

steer(map, { click: toggle, hover });
byId('restore').addEventListener('click', () => {
  cut([]);
  keepFocus();
});
map.frame.addEventListener('keydown', ({ key }) => key === 'Escape' && cut([]));
for (const box of byId('layers').querySelectorAll('input')) {
  const apply = (): void => {
    map.shown[box.name as keyof Shown] = box.checked;
    map.redraw();
  };
  box.addEventListener('change', apply);
  apply();
}
for (const button of document.querySelectorAll<HTMLButtonElement>('button.cut')) {
  button.addEventListener('click', () => {
    cut(button.value.split(',').map(Number));
    map.reveal(effect.scenario, effect.cutOff);
    map.frame.scrollIntoView({ block: 'nearest' });
    map.frame.focus({ preventScroll: true });
  });
}
cut([]);
