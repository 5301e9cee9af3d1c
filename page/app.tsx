import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Start } from '../src/api/explore/protocol.js';
import { Chart } from './chart.js';
import { Events } from './events.js';
import { Jobs } from './jobs.js';
import type { Keeper } from './keeper.js';
import { Messages } from './messages.js';
import { Parameters } from './parameters.js';
import { Ratio } from './ratio.js';
import { type Selecting, type Selection, selectedEvent } from './selection.js';
import type { Session } from './session.js';
import type { Tasks } from './tasks.js';
import { Toolbar } from './toolbar.js';

/** The chart stays in sight above a long list of jobs, unless it takes more of the window than this. The ratio always does. */
const MOST_PINNED = 0.5;

interface AppProps {
  session: Session;
  tasks: Tasks;
  keeper: Keeper;
  start: Start;
}

export function App({ session, tasks, keeper, start }: AppProps): JSX.Element {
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
          <Parameters session={session} start={start} />
          <Events session={session} selecting={selecting} />
        </aside>
      </main>
      <Messages session={session} tasks={tasks} keeper={keeper} />
    </>
  );
}

function pinWhileSmall(results: HTMLElement): void {
  const [ratio, chart] = results.children as unknown as HTMLElement[];
  const update = (): void => {
    const isTall = results.classList.toggle('tall', chart.children[0]?.clientHeight > MOST_PINNED * innerHeight);
    // What gets the focus must not be hidden behind it.
    document.documentElement.style.setProperty('--pinned', `${(isTall ? ratio : results).offsetHeight}px`);
  };
  const observer = new ResizeObserver(update);
  for (const element of [ratio, chart]) observer.observe(element);
  addEventListener('resize', update);
}
