// The page of `adversary explore`. src/api/explore/server.ts describes the whole.
//
// Read on in session.ts (the draft and its views), history.ts, keeper.ts, gestures.ts, tasks.ts, and app.tsx with the
// parts that it names.

import { render } from 'preact';
import type { News, Start } from '../src/api/explore/protocol.js';
import { App } from './app.js';
import { ask, followServer } from './client.js';
import { Keeper } from './keeper.js';
import { Session } from './session.js';
import { Tasks } from './tasks.js';

/** The page asks for news. A stream would hold one of the six connections that a browser allows for all tabs. */
const NEWS_MS = 250;

const root = document.getElementById('app') as HTMLElement;

async function open(start: Start, first: News): Promise<void> {
  sessionStorage.setItem('secret', start.secret);
  const draw = (): void => {
    if (!session.isDragging) keeper.keep(session.history);
    render(<App session={session} tasks={tasks} keeper={keeper} start={start} />, root);
  };
  const keeper = new Keeper(start);
  const session = new Session(keeper.first, first.version, draw);
  const tasks = new Tasks(session, draw);

  addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    if (document.querySelector('dialog[open]')) return;
    if (key === 'escape' && tasks.running && !session.isDragging) tasks.stop();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) session.redo();
    else session.undo();
  });

  for (draw(); ; await new Promise((resolve) => setTimeout(resolve, NEWS_MS))) {
    const news = await ask<News>('news').catch(() => undefined);
    // Asking for the view again shows either the new policy or why there is none.
    if (news?.version !== session.version) session.follow(news?.version);
    if (!news) await followServer();
    else if (tasks.running || keeper.problem) tasks.report(news.progress);
  }
}

const begin = async (): Promise<[Start, News]> => [await ask<Start>('start'), await ask<News>('news')];
begin()
  .catch(() => followServer().then(begin))
  .then(
    (answers) => open(...answers),
    (error: Error) => {
      root.textContent = `This page cannot be shown: ${error.message}.`;
    },
  );
