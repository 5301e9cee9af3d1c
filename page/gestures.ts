// Pointers and keys, turned into moves. Which exact number a move leads to is for the server to say.

import type { Handle } from '../src/api/explore/protocol.js';
import type { Session } from './session.js';

const SNAP_PIXELS = 8;
/** A shorter way is a click. */
const DRAG_PIXELS = 3;
const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

/** An exact length, and how many pixels it takes on the screen. */
export interface Ruler {
  unit: string;
  pixels: number;
}

/** With `origin`, the number first jumps from that place on the screen to the pointer. */
export function beginDrag(session: Session, down: PointerEvent, handle: Handle, ruler: Ruler, origin?: number): void {
  if (down.button !== 0) return;
  down.stopPropagation();
  // It also stands for the gesture in the history.
  const dragging = new AbortController();
  let start: { from: string; edits: number } | undefined;
  const follow = ({ clientX, shiftKey }: PointerEvent): void => {
    const distance = clientX - (origin ?? down.clientX);
    if (!start && origin === undefined && Math.abs(distance) < DRAG_PIXELS) return;
    start ??= { from: session.textOf(handle), edits: session.edits };
    const { from, edits } = start;
    // An undo has taken away the instance that was grabbed.
    if (edits !== session.edits) return;
    session.isDragging = true;
    const [by, snapWithin] = [distance / ruler.pixels, shiftKey ? 0 : Math.min(1, SNAP_PIXELS / ruler.pixels)];
    session.move(dragging, () => ({ kind: 'drag', handle, from, unit: ruler.unit, by, snapWithin }));
  };
  const end = (): void => {
    dragging.abort();
    if (start) session.endDrag();
  };
  const cancel = (): void => {
    end();
    session.cancel(dragging);
  };
  // The window listens, since the shape that was grabbed may be gone from the next view.
  const { signal } = dragging;
  addEventListener('pointermove', follow, { signal });
  addEventListener('pointerup', end, { signal });
  addEventListener('pointercancel', cancel, { signal });
  addEventListener('keydown', ({ key }) => key === 'Escape' && cancel(), { signal });
  follow(down);
}

/** A key that is held down makes one step in the history. */
let keyPress = {};

export function stepByKey(session: Session, event: KeyboardEvent, handle: Handle, unit: string): void {
  if (!Object.hasOwn(STEPS, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const steps = STEPS[event.key];
  const snaps = Math.abs(steps) === 1 && !event.shiftKey;
  if (!event.repeat) keyPress = {};
  session.move(keyPress, () => ({ kind: 'step', handle, from: session.textOf(handle), unit, steps, snaps }));
}

/** The time axis, in an element that is as wide as the chart. */
export function timeRuler({ view }: Session, element: Element | null): Ruler | undefined {
  if (!view || !element) return undefined;
  return { unit: view.horizon, pixels: (element.getBoundingClientRect().width * view.axis.length) / view.width };
}
