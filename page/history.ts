import type { Draft, History } from '../src/api/explore/protocol.js';

const MOST_UNDOS = 500;
/** So that the server takes it in one request. */
const MOST_CHARACTERS = 400_000;

export function isSame(a: Draft, b: Draft): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** One more step. It drops what could have been redone, and the oldest steps if there are too many. */
export function extended({ past, draft }: History, next: Draft): History {
  const most = Math.min(MOST_UNDOS, Math.ceil(MOST_CHARACTERS / JSON.stringify(next).length));
  return { past: [...past, draft].slice(-most), draft: next, future: [] };
}

export function undone(history: History): History {
  const { past, draft, future } = history;
  return past.length > 0
    ? { past: past.slice(0, -1), draft: past[past.length - 1], future: [draft, ...future] }
    : history;
}

export function redone(history: History): History {
  const { past, draft, future } = history;
  return future.length > 0 ? { past: [...past, draft], draft: future[0], future: future.slice(1) } : history;
}
