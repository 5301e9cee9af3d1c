import type { Interruptible } from '../api/interruptible.js';
import { InputError } from '../core/errors.js';
import type { SharpenProgress } from '../engines/sharpen/sharpen.js';
import { counted } from '../formats/text/notation.js';
import type { RunOptions } from '../runs/engine/options.js';
import type { Progress } from '../runs/engine/work.js';
import { type Flags, type Options, optionsOf } from './flags.js';
import { dbFlag, EXIT, liveLine, note, shellWord } from './output.js';

type Running = Pick<RunOptions, 'signal' | 'onStart' | 'onProgress'> & { redis: string | undefined };

const LOG_RECORD_SECONDS = 1;
const FIRST_LOG_SILENCE = 60;
const LONGEST_LOG_SILENCE = 600;

/** Turns the signals that mean "stop" into an abort, and sets the exit code that goes with each. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  // Under nohup, main.ts already listens for SIGHUP, in order to ignore it.
  const hangUp = process.listenerCount('SIGHUP') > 0 ? [] : ['SIGHUP'];
  for (const name of ['SIGINT', 'SIGTERM', ...hangUp]) {
    process.on(name, () => {
      if (!controller.signal.aborted) process.exitCode = name === 'SIGINT' ? EXIT.interrupted : EXIT.terminated;
      controller.abort();
    });
  }
  return controller.signal;
}

/** Shows the instance in hand: live on a terminal, and now and then in a log. */
export function instancePrinter(doing: string, { verbose }: Flags, remark = ''): (progress: SharpenProgress) => void {
  let loggedAt = performance.now();
  return ({ machines, jobs, ratio }) => {
    const line = `${doing}: ${counted(jobs, 'job')} on ${counted(machines, 'machine')}, ratio about ${ratio.toFixed(6)}${remark}`;
    if (process.stderr.isTTY) liveLine(line);
    else if (performance.now() > loggedAt + 1000 * LOG_RECORD_SECONDS * (verbose ? 1 : 5)) {
      loggedAt = performance.now();
      note(line);
    }
  };
}

export function keepingBest(doing: string, { verbose }: Pick<Flags, 'verbose'>): Required<Interruptible> {
  return { signal: stopSignal(), onProgress: instancePrinter(doing, { verbose }, '; Ctrl-C keeps the best so far') };
}

export function redisUrl({ redis }: Pick<Flags, 'redis'>): string | undefined {
  if (redis !== true) return redis || undefined;
  const url = process.env.ADVERSARY_REDIS_URL;
  if (url) return url;
  throw new InputError('give the URL of Redis with --redis, or in the variable ADVERSARY_REDIS_URL');
}

/** A live line on a terminal. A log gets a rare line, or if `verbose` one for each record and some between. */
async function progressPrinter(verbose = false): Promise<(progress: Progress) => void> {
  const { compact, duration, truncated } = await import('../formats/text/notation.js');
  const { readBack } = await import('../core/numbers/parse.js');
  let first: Progress | undefined;
  let logged: Progress | undefined;
  return (progress) => {
    const { ratio, exactRatio, candidates, seconds, secondsLeft, cells, cellsSearched, provedUpTo } = progress;
    const isProof = progress.kind === 'prove';
    first ??= progress;
    const rate =
      seconds > first.seconds ? (candidates - first.candidates) / (seconds - first.seconds) : candidates / seconds;
    const line = [
      progress.note ??
        `${cells > 1 ? `${cellsSearched}/${cells} cells, highest` : 'best'} ${exactRatio === undefined ? '-' : truncated(readBack(exactRatio), 7)}`,
      ...(isProof ? [`proved up to ${provedUpTo} jobs`] : []),
      `${compact(candidates)} ${isProof ? 'branches' : 'candidates'} (${compact(rate)}/s)`,
      secondsLeft === undefined
        ? `${duration(seconds)} so far`
        : `${isProof ? 'about ' : ''}${duration(secondsLeft)} left`,
    ].join(', ');
    const silence = seconds - (logged ?? first).seconds;
    const often =
      ratio === logged?.ratio ? Math.min(LONGEST_LOG_SILENCE, Math.max(5, seconds / 4)) : LOG_RECORD_SECONDS;
    const seldom = logged ? LONGEST_LOG_SILENCE : FIRST_LOG_SILENCE;
    const isDue = silence > (verbose ? often : seldom);
    if (process.stderr.isTTY) liveLine(line);
    else if (isDue) note(`[${duration(seconds)}] ${line}`);
    if (isDue) logged = progress;
  };
}

/** Starts or resumes a run with progress, and says how to resume it after a signal. */
export async function supervised<Given extends Omit<Flags, 'machines'>, T>(
  flags: Given,
  work: (options: Omit<Options<Given>, 'redis'> & Running) => Promise<T>,
): Promise<T> {
  const signal = stopSignal();
  const redis = redisUrl(flags);
  const threads = redis ? undefined : await import('../runs/executors/warm-pool.js');
  threads?.startPoolEarly(flags.workers);
  let resumption: string | undefined;
  const onStart: RunOptions['onStart'] = ({ run, kind, seed, islands, policy }) => {
    // `compare` starts many runs.
    const isNews = resumption === undefined || flags.verbose;
    resumption = `adversary resume ${run}${dbFlag(flags.db)}${policy ? ` --policy ${shellWord(policy)}` : ''}${redis ? ' --redis URL' : ''}`;
    const course = kind === 'prove' ? `up to ${islands} tasks at once` : `seed ${seed}, ${counted(islands, 'island')}`;
    if (isNews) note(`run ${run}: ${course}${redis ? ', through Redis' : ''}; Ctrl-C saves and stops`);
  };
  let isSaved = false;
  try {
    const onProgress = await progressPrinter(flags.verbose);
    const result = await work({ ...optionsOf(flags), signal, redis, onStart, onProgress });
    isSaved = true;
    return result;
  } finally {
    if (signal.aborted && resumption) note(`${isSaved ? 'Saved. ' : ''}Continue with: ${resumption}`);
    await threads?.threadsLoaded();
  }
}
