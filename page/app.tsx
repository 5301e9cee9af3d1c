import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Start } from '../src/api/explore/protocol.js';
import { Chart } from './chart.js';
import { Events } from './events.js';
import { Jobs } from './jobs.js';
import { Messages } from './messages.js';
import { Parameters } from './parameters.js';
import { Ratio } from './ratio.js';
import { type Selecting, type Selection, selectedEvent } from './selection.js';
import type { Session } from './session.js';
import type { Tasks } from './tasks.js';
import { Toolbar } from './toolbar.js';

/** The results stay in sight above a long list of jobs, unless they would take more of the window than this. */
const MOST_PINNED = 0.6;

export function App({ session, tasks, start }: { session: Session; tasks: Tasks; start: Start }): JSX.Element {
  const [selection, select] = useState<Selection>();
  const selecting: Selecting = {
    job: selection?.job ?? undefined,
    event: selectedEvent(session.events, selection),
    select,
  };
  const results = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => pinWhileSmall(results.current as HTMLElement), []);
  return (
    <>
      <Toolbar session={session} tasks={tasks} start={start} />
      <main data-stage={session.stage} class={session.isDragging ? 'dragging' : undefined}>
        <div id="instance">
          <div id="results" class="row" ref={results}>
            <Ratio session={session} />
            <Chart session={session} selecting={selecting} />
          </div>
          <Jobs session={session} selecting={selecting} mostJobs={start.limits.jobs} />
        </div>
        <aside>
          <Parameters session={session} mostMachines={start.limits.machines} />
          <Events session={session} selecting={selecting} />
        </aside>
      </main>
      <Messages session={session} tasks={tasks} />
    </>
  );
}

function pinWhileSmall(element: HTMLElement): void {
  const update = (): void => {
    const isPinned = element.offsetHeight <= MOST_PINNED * innerHeight;
    element.style.position = isPinned ? 'sticky' : 'static';
    // What gets the focus must not be hidden behind it.
    document.documentElement.style.setProperty('--pinned', `${isPinned ? element.offsetHeight : 0}px`);
  };
  new ResizeObserver(update).observe(element);
  addEventListener('resize', update);
}
