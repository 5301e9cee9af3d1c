#!/usr/bin/env node
// Node gives a crash the exit code 1, which here means "no". So this file imports nothing of ours until it can catch one.
import { closeSync, openSync } from 'node:fs';
import { isatty } from 'node:tty';

const FAILURE = 3;
let hasEnded = false;

function fail(cause: string): void {
  hasEnded = true;
  process.exitCode = FAILURE;
  process.stderr.write(`error: ${cause.replace(/[^\P{Cc}\n]/gu, '?')}\n`);
}

function crash(error: unknown): void {
  const told = process.env.ADVERSARY_DEBUG && error instanceof Error ? error.stack : undefined;
  try {
    fail(told ?? `it crashed: ${String(error).split('\n')[0]} (set ADVERSARY_DEBUG=1 for details)`);
  } finally {
    process.exit(FAILURE);
  }
}

process.on('uncaughtException', crash).on('unhandledRejection', crash);
process.on('exit', () => {
  if (hasEnded) return;
  fail('it was ended before it had a result, perhaps by the policy');
});

// Anyone on the machine can read a process's words, and a URL among them may hold a password.
const words = process.argv.slice(2);
const shown = words.map((word, index) =>
  words[index - 1] === '--redis' && !word.startsWith('-') ? 'URL' : word.replace(/^--redis=.*/s, '--redis=URL'),
);
if (String(shown) !== String(words)) process.title = ['adversary', ...shown].join(' ');

/**
 * Node forgets at its start that nohup told it to ignore SIGHUP, so this goes by nohup's other traces. The shell names
 * the program that it started in `_`. If that is a script under nohup, there is a terminal that no stream leads to.
 */
function isUnderNohup(): boolean {
  if (/(^|\/)g?nohup$/.test(process.env._ ?? '')) return true;
  if ([0, 1, 2].some(isatty)) return false;
  try {
    closeSync(openSync('/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}

// The same hang-up ends esbuild's process. Once told so, esbuild starts another for the next policy file.
if (isUnderNohup()) process.on('SIGHUP', () => import('esbuild').then(({ stop }) => stop()).catch(() => undefined));

// A hunt outlives its terminal or its pipe: what cannot be printed is in the database anyway.
let lostOutput: Error | undefined;
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (!['EPIPE', 'EIO', 'ECONNRESET', 'EOF', 'ERR_STREAM_DESTROYED'].includes(error.code ?? '')) lostOutput ??= error;
});

const { runCommand } = await import('./run.js');
await runCommand(words);

for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
// A failed write and a stray rejection are both reported a turn later.
await new Promise(setImmediate);
if (lostOutput) fail(`cannot write to standard output: ${lostOutput.message}`);
hasEnded = true;
// A policy's stray timer or a half-closed socket must not keep a finished command alive.
process.exit();
