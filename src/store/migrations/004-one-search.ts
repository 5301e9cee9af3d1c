// The search has one archive where it had two. An island begins a new life, and its cell starts it from what it had found.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Database } from '../driver.js';

// biome-ignore lint/suspicious/noExplicitAny: the shapes of three releases, which no type describes any longer
type Old = any;

const MOST_SEEDS = 400;

export default function migrate(db: Database): void {
  const partsOf = db.prepare('SELECT part, state FROM checkpoints WHERE run = ?');
  const save = db.prepare('UPDATE checkpoints SET state = ? WHERE run = ? AND part = ?');
  for (const run of db.prepare("SELECT id FROM runs WHERE kind != 'bound'").pluck().all()) {
    const rows = partsOf.all(run) as { part: string; state: Buffer }[];
    let parts: Map<string, Old>;
    try {
      parts = upgraded(new Map(rows.map(({ part, state }) => [part, JSON.parse(String(inflateSync(state)), renamed)])));
    } catch {
      // A damaged checkpoint must not shut the whole database. It is reported if its run is resumed.
      continue;
    }
    for (const [part, state] of parts) save.run(deflateSync(JSON.stringify(state)), run, part);
  }
}

function renamed(_: string, value: Old): Old {
  if (!Array.isArray(value?.home)) return value;
  const { machines, release, size, home, ratio, params, isEased } = value;
  return { machines, release, size, machineOf: home, ratio, params, isEased };
}

function upgraded(parts: Map<string, Old>): Map<string, Old> {
  const named = (name: string): [string, Old][] => [...parts].filter(([part]) => part.split('/')[0] === name);
  for (const [part, { archive, stones, plateau, ...cell }] of named('cell')) {
    const isFirst = (entry: Old): boolean => archive.find((other: Old) => other.machines === entry.machines) === entry;
    parts.set(part, {
      worked: { before: 0, since: 0 },
      agreement: { ratio: 0, reachedBy: 0, islands: 1 },
      ...cell,
      leaders: archive.filter(isFirst).sort((a: Old, b: Old) => a.machines - b.machines),
      seeds: [...cell.seeds, ...archive, ...(stones ?? []).flat()].slice(0, MOST_SEEDS),
      plateau: plateau && { ratio: plateau.ratio, finding: plateau.finding },
    });
  }
  for (const [part, { index, cell, flight, stones = [] }] of named('island')) {
    parts.set(part, { index, cell, life: 0, best: 0, worked: { before: 0, since: 0 } });
    const owner = parts.get(`cell/${cell}`);
    if (!owner) continue;
    const found = stones.filter(({ isEased }: Old) => !isEased);
    owner.seeds = [...(flight?.visitors ?? []), ...owner.seeds, ...found].slice(0, MOST_SEEDS);
    if (flight) owner.epochs--;
  }
  // The branches of release 0.2 answer other questions, so the job count under way begins again.
  for (const [part, { batches, ...prover }] of named('prover'))
    if (batches) parts.set(part, { ...prover, open: [{ branches: [{ answers: [], share: 1 }] }], work: 0, raises: 0 });
  for (const [, tuning] of named('tune')) {
    tuning.mishaps ??= { failures: [], failed: 0, looped: [] };
    tuning.choices = tuning.choices.map(({ record, proof, ...choice }: Old) => ({
      trials: [{ record, proof, candidates: choice.candidates, seconds: choice.seconds }],
      ...choice,
    }));
  }
  return parts;
}
