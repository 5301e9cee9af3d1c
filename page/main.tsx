// The page of `adversary explore`. src/api/explore/server.ts describes the whole.
//
// Read on in session.ts (the draft and its views), gestures.ts, tasks.ts, and app.tsx with the parts that it names.

import { render } from 'preact';
import type { News, Start } from '../src/api/explore/protocol.js';
import { App } from './app.js';
import { ask } from './client.js';
import { Session } from './session.js';
import { Tasks } from './tasks.js';

const root = document.getElementById('app') as HTMLElement;

function open(start: Start): void {
  const draw = (): void => render(<App session={session} tasks={tasks} start={start} />, root);
  // Reloading the page loses no edit, and Undo leads back to what was opened.
  const session = new Session(start.draft, draw);
  const tasks = new Tasks(session, draw);
  const kept = sessionStorage.getItem(location.pathname);
  if (kept) session.edit(JSON.parse(kept));
  addEventListener('pagehide', () => sessionStorage.setItem(location.pathname, JSON.stringify(session.draft)));

  addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    if (document.querySelector('dialog[open]')) return;
    if (key === 'escape' && tasks.running) tasks.stop();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) session.redo();
    else session.undo();
  });

  const source = new EventSource('news');
  source.onmessage = ({ data }) => {
    const news: News = JSON.parse(data);
    if (news.kind === 'policy') session.refresh();
    else tasks.report(news);
  };
  // Either news was missed, or the server is gone. Asking again shows which.
  source.onopen = () => session.refresh();
  source.onerror = () => session.refresh();
  draw();
}

ask<Start>('start').then(open, (error: Error) => {
  root.textContent = error.message;
});
