import type { Order, Report } from '../src/api/explore/threads.js';
import { WORK } from '../src/api/explore/work.js';
import { interruptBy } from '../src/core/deadline.js';
import { type Answer, answerOf } from '../src/runs/executors/task.js';

const POLL_MS = 25;

export default async function handle(order: Order): Promise<Answer<unknown>> {
  const { name, request, setting, stopped, begun, port } = order;
  Atomics.store(begun, 0, 1);
  interruptBy(stopped);
  // Computing reads the flag by itself. A run mostly waits, and needs a signal.
  const stopping = new AbortController();
  const poll = (): unknown => Atomics.load(stopped, 0) && stopping.abort();
  const timer = setInterval(poll, POLL_MS);
  const report = (message: Report): void => port.postMessage(message);
  try {
    return await answerOf(async () => {
      poll();
      stopping.signal.throwIfAborted();
      return WORK[name](request as never, {
        ...setting,
        signal: stopping.signal,
        onProgress: report,
        onNotice: (text) => report({ text, isNotice: true }),
      });
    });
  } finally {
    clearInterval(timer);
  }
}
