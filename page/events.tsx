import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { EventView } from '../src/api/explore/protocol.js';
import { withRoots } from './looks.js';
import { isTight, killBefore, type Selecting, selectionOf } from './selection.js';
import type { Session } from './session.js';

/** Such as when a job is due to end, which the chart shows. */
const ASIDE = / \(due .*\)$/;

/** The run as `explain` tells it. The selected event shows its reasons, the deciding one first. */
export function Events({ session, selecting }: { session: Session; selecting: Selecting }): JSX.Element {
  const { events, outcome } = session;
  const { event: selected, select } = selecting;
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => reveal(list.current), [selected]);
  // A drag redraws the page many times for each new list, which may be long.
  const items = useMemo(
    () =>
      events.map((event, index) => (
        <li class={event === selected ? 'selected' : undefined}>
          <button
            type="button"
            aria-expanded={event === selected}
            tabIndex={event === (selected ?? events[0]) ? 0 : -1}
            onClick={() => select(selectionOf(events, event))}
            onKeyDown={focusNeighbour}
          >
            <span class={event.when === events[index - 1]?.when ? 'when again' : 'when'} title={event.when}>
              {withRoots(event.label)}
            </span>
            <span class="what">{withRoots(event === selected ? event.text : event.text.replace(ASIDE, ''))}</span>
            {isTight(event) && <span class="badge">tight</span>}
          </button>
          {event === selected && <Reasons event={event} kill={killBefore(events, event)} />}
        </li>
      )),
    [events, selected, select],
  );
  return (
    <section id="events" aria-label="Events" class={outcome ? undefined : 'outdated'}>
      <h2>Events</h2>
      <ol ref={list}>{items}</ol>
      <p class="hint">Tight: both sides are equal{outcome?.limit && ' as ξ → 0'}.</p>
    </section>
  );
}

function Reasons({ event: { reasons, omitted }, kill }: { event: EventView; kill?: EventView }): JSX.Element {
  return (
    <>
      <ul class="reasons">
        {reasons.map(({ text, tight, place }) => (
          <li class={tight ? 'tight' : undefined}>
            <span class="reason">{withRoots(text)}</span>
            {tight && <span class="badge">tight</span>}
            {place && <span class="place">{place}</span>}
          </li>
        ))}
        {reasons.length === 0 && <li class="hint">The policy compared nothing for this.</li>}
        {omitted > 0 && <li class="hint">“adversary explain” lists {omitted} more.</li>}
      </ul>
      {kill && (
        <p class="kill">
          It was killed at {withRoots(kill.label)}: {withRoots(kill.text.replace(ASIDE, ''))}.
        </p>
      )}
      {kill && <Reasons event={kill} />}
    </>
  );
}

function focusNeighbour(event: KeyboardEvent): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const item = (event.currentTarget as Element).parentElement;
  const next = (event.key === 'ArrowDown' ? item?.nextElementSibling : item?.previousElementSibling)?.querySelector(
    'button',
  );
  next?.focus();
  next?.click();
}

/** Scrolls the list alone. `scrollIntoView` would also move the page, in the middle of a drag. */
function reveal(list: HTMLElement | null): void {
  const item = list?.querySelector<HTMLElement>('.selected');
  if (!list || !item) return;
  const lowest = item.offsetTop + item.offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(item.offsetTop, Math.max(list.scrollTop, lowest));
}
