import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const adversaryIn = (root: string): string[] => [process.execPath, join(root, 'dist/src/cli/main.js')];
export const ADVERSARY = adversaryIn(ROOT);

const scratch = mkdtempSync(join(tmpdir(), 'adversary-script-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
let files = 0;

export function scratchFile(extension: string): string {
  return join(scratch, `${files++}.${extension}`);
}

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
  /** From before the process starts until it has gone. */
  seconds: number;
}

export function launch([command, ...args]: readonly string[]): { child: ChildProcess; ended: Promise<Ended> } {
  const began = performance.now();
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]?.setEncoding('utf8').on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  const ended = new Promise<Ended>((resolve, reject) => {
    child
      .on('error', reject)
      .on('close', (code) => resolve({ code, ...output, seconds: (performance.now() - began) / 1000 }));
  });
  return { child, ended };
}

/** Runs a command that prints JSON. */
export async function timed<T>(command: readonly string[]): Promise<{ result: T; seconds: number }> {
  const { code, stdout, stderr, seconds } = await launch(command).ended;
  if (code !== 0) throw new Error(`${command.join(' ')} exited with ${code}: ${stderr}`);
  return { result: JSON.parse(stdout), seconds };
}

export function paramFlags(params: Record<string, string>): string[] {
  return Object.entries(params).flatMap(([name, value]) => ['--param', `${name}=${value}`]);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** One after the other, so that measurements do not compete for a core. */
export async function inTurn<A, B>(items: readonly A[], measure: (item: A) => Promise<B>): Promise<B[]> {
  const results: B[] = [];
  for (const item of items) results.push(await measure(item));
  return results;
}

/** Prints the head of a Markdown table, and returns the function that prints a row. */
export function table(...head: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  row(...head);
  row(...head.map(() => '---'));
  return row;
}
