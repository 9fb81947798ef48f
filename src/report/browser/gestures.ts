import type { Point } from './curves.js';
import { byId } from './dom.js';
import type { NetworkMap } from './map.js';

const PAN_STEP = 60;
const ZOOM_STEP = 1.5;
/** A press that moves fewer pixels than this is a click. */
const SLIP = 5;

export interface Pointing {
  click(risk: number): void;
  hover(risk: number | undefined, at: Point): void;
}

/** Pans and zooms by key, button, wheel, drag and pinch. */
export function steer(map: NetworkMap, pointing: Pointing): void {
  const actions: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => map.pan(PAN_STEP, 0),
    ArrowRight: () => map.pan(-PAN_STEP, 0),
    ArrowUp: () => map.pan(0, PAN_STEP),
    ArrowDown: () => map.pan(0, -PAN_STEP),
    '+': () => map.zoom(ZOOM_STEP),
    '=': () => map.zoom(ZOOM_STEP),
    '-': () => map.zoom(1 / ZOOM_STEP),
    '0': () => map.showAll(),
  };
  map.frame.addEventListener('keydown', (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  for (const button of byId('zoom').querySelectorAll('button')) {
    button.addEventListener('click', () => actions[button.value]?.());
  }
  map.frame.addEventListener(
    'wheel',
    (event) => {
      // Until the map is chosen, the wheel scrolls the page past it.
      if (document.activeElement !== map.frame && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      pointing.hover(undefined, [0, 0]);
      map.zoom(ZOOM_STEP ** Math.max(-1, Math.min(1, -pixels / 120)), pointOf(map, event));
    },
    { passive: false },
  );
  followPointers(map, pointing);
}

function pointOf({ frame }: NetworkMap, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = frame.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

function followPointers(map: NetworkMap, pointing: Pointing): void {
  const { frame } = map;
  const pressed = new Map<number, Point>();
  const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  let dragging = false;
  frame.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    frame.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pointOf(map, event));
    dragging = pressed.size > 1;
  });
  frame.addEventListener('pointermove', (event) => {
    const [now, before] = [pointOf(map, event), pressed.get(event.pointerId)];
    if (!before) return pointing.hover(map.riskAt(now), now);
    dragging ||= apart(now, before) > SLIP;
    if (!dragging) return;
    pointing.hover(undefined, now);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (other) map.zoom(Math.max(1, apart(now, other)) / Math.max(1, apart(before, other)), other);
    else map.pan(now[0] - before[0], now[1] - before[1]);
    pressed.set(event.pointerId, now);
  });
  frame.addEventListener('pointerup', (event) => {
    if (!pressed.delete(event.pointerId) || dragging) return;
    const risk = map.riskAt(pointOf(map, event));
    if (risk !== undefined) pointing.click(risk);
  });
  frame.addEventListener('pointercancel', (event) => pressed.delete(event.pointerId));
  frame.addEventListener('pointerleave', () => pointing.hover(undefined, [0, 0]));
}
