import { LIMITS } from '../../core/limits.js';

/** `count` equal jobs. A move with several sizes is a path of batches with one release. */
export interface Batch {
  /** The index of the batch that it follows, or -1 for the first. */
  parent: number;
  release: number;
  size: number;
  count: number;
}

/** An adversary in floats. Parents come before their children, and siblings are in order of release. */
export interface Tree {
  machines: number;
  batches: Batch[];
}

export interface Scored extends Tree {
  ratio: number;
}

export interface TreeSpace {
  /** The most jobs that one play releases. */
  maxJobs: number;
  maxBatches: number;
}

/** Sets of batches and of machines are bits of one integer. */
export const MOST_BATCHES = 24;
export const MOST_MACHINES = 24;
export const MOST_JOBS = 96;

/** The batches that have been released when a play ends after this one, first to last. */
export function pathTo(batches: readonly Batch[], last: number): number[] {
  const path: number[] = [];
  for (let batch = last; batch >= 0; batch = batches[batch].parent) path.push(batch);
  return path.reverse();
}

export function childrenOf(batches: readonly Batch[], parent: number): number[] {
  return batches.flatMap((batch, index) => (batch.parent === parent ? index : []));
}

export function jobCount({ batches }: Tree): number {
  return batches.reduce((sum, { count }) => sum + count, 0);
}

/** The numbers of a tidy tree must also be ones that floats can tell apart. */
export function fits({ batches }: Tree, { maxJobs, maxBatches }: TreeSpace): boolean {
  const isSmall = (path: number[]): boolean =>
    path.length <= LIMITS.gameDepth && path.reduce((sum, batch) => sum + batches[batch].count, 0) <= maxJobs;
  return (
    batches.length > 0 &&
    batches.length <= maxBatches &&
    batches.every(({ release, size }, end) => size > 1e-6 && release < 1e3 && isSmall(pathTo(batches, end)))
  );
}

/**
 * Restores the order after an edit: empty batches go, none is earlier than its parent, the first is released at 0,
 * and the largest size is 1. Of several first batches only the earliest stays.
 */
export function tidied({ machines, batches }: Tree): Tree {
  const following = (parent: number): number[] =>
    childrenOf(batches, parent)
      .flatMap((child) => (batches[child].count > 0 ? child : following(child)))
      .sort((a, b) => batches[a].release - batches[b].release);
  const ordered: Batch[] = [];
  const add = (index: number, parent: number): void => {
    const release = Math.max(batches[index].release, ordered[parent]?.release ?? Number.NEGATIVE_INFINITY);
    const place = ordered.push({ parent, release, size: batches[index].size, count: batches[index].count }) - 1;
    for (const child of following(index)) add(child, place);
  };
  for (const first of following(-1).slice(0, 1)) add(first, -1);
  const start = ordered[0]?.release;
  const unit = Math.max(...ordered.map(({ size }) => size));
  for (const batch of ordered) {
    batch.release = (batch.release - start) / unit;
    batch.size /= unit;
  }
  return { machines, batches: ordered };
}

/** The tree with one batch changed. It may need tidying. */
export function edited(tree: Tree, index: number, change: Partial<Batch>): Tree {
  return { machines: tree.machines, batches: tree.batches.with(index, { ...tree.batches[index], ...change }) };
}

/** The tree without a batch and all that follows it. */
export function cutAt({ machines, batches }: Tree, cut: number): Tree {
  const kept = batches.map((batch, index) => (pathTo(batches, index).includes(cut) ? { ...batch, count: 0 } : batch));
  return tidied({ machines, batches: kept });
}
