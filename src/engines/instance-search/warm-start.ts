import { SavedBasis } from '../../core/linear/saved-basis.js';
import { variableCount } from '../../core/model/variables.js';
import type { Random } from '../../core/random.js';
import { Genome } from './genome.js';

const NEAR = 1e-5;
const NEW = -1;

/** A vertex with its basis. Jobs change places when their order of arrival does, so a child's must be matched to its own. */
export class WarmStart {
  readonly genome: Genome;
  readonly basis: SavedBasis;
  /** For each job of the child, the job here that it descends from. */
  private readonly ancestor: Int32Array;
  private readonly isTaken: Uint8Array;

  constructor(capacity: number) {
    this.genome = new Genome(capacity);
    this.basis = new SavedBasis(variableCount(capacity));
    this.ancestor = new Int32Array(capacity);
    this.isTaken = new Uint8Array(capacity);
  }

  /** Gives the child's variables their tags. Returns false if it has lost jobs, and must start cold. */
  tag(child: Genome, tags: Int32Array, random: Random): boolean {
    const { genome, ancestor, isTaken, basis } = this;
    if (child.count < genome.count) return false;
    ancestor.fill(NEW, 0, child.count);
    isTaken.fill(0, 0, genome.count);
    for (let needed = 3; needed >= 0; needed--) {
      for (let job = 0, first = 0; job < child.count; job++) {
        while (first < genome.count && isTaken[first]) first++;
        for (let old = first; old < genome.count && ancestor[job] === NEW; old++) {
          if (isTaken[old] || likeness(genome, old, child, job) < needed) continue;
          ancestor[job] = old;
          isTaken[old] = 1;
        }
      }
    }
    for (let variable = 0; variable < variableCount(child.count); variable++) {
      const old = 2 * ancestor[variable >> 1] + (variable & 1);
      basis.origins[variable] = old;
      tags[variable] = old < 0 ? random.bits() : basis.tags[old];
    }
    return true;
  }
}

/** From 3 for a job that is unchanged to 0. A step across a row moves every job a little, but on no other machine. */
function likeness(parent: Genome, old: number, child: Genome, job: number): number {
  const release = Math.abs(parent.release[old] - child.release[job]);
  const size = Math.abs(parent.size[old] - child.size[job]);
  if (release + size === 0) return 3;
  if (release + size < NEAR && parent.machineOf[old] === child.machineOf[job]) return 2;
  return Number(release === 0 || size === 0);
}
