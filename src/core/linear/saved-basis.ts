import type { Rows } from './rows.js';
import type { Simplex } from './simplex.js';

/** How far a missing row's edge is followed at first. That grows fourfold until it is beyond any instance. */
const FIRST_REACH = 1e-5;
const LAST_REACH = 20;
/** The slot of a row that the new programme does not have. */
const STALE = -1;

/**
 * The optimal basis of one programme, from which a similar one needs few pivots. That may have more variables, and in
 * another order. So each variable has a random tag, and a row is recognised by its tags.
 */
export class SavedBasis {
  readonly tags: Int32Array;
  /** For each variable of the new programme, the one here that it stands for. It is negative if there is none. */
  readonly origins: Int32Array;
  /** For each tight row: its hash, its value at the vertex, and the edge that loosens it. */
  private readonly hashes: Int32Array;
  private readonly levels: Float64Array;
  private readonly edges: Float64Array;
  private readonly slots: Int32Array;
  /** The inverse of `origins`. */
  private readonly heirs: Int32Array;
  private known = 0;

  constructor(variables: number) {
    this.tags = new Int32Array(variables);
    this.origins = new Int32Array(variables);
    this.hashes = new Int32Array(variables);
    this.levels = new Float64Array(variables);
    this.heirs = new Int32Array(variables);
    this.edges = new Float64Array(variables * variables);
    this.slots = new Int32Array(4 << (32 - Math.clz32(variables)));
  }

  save(simplex: Simplex, rows: Rows, tags: Int32Array): void {
    const { variables } = simplex;
    const { slots } = this;
    this.known = variables;
    this.tags.set(tags.subarray(0, variables));
    this.edges.set(simplex.edges.subarray(0, variables * variables));
    slots.fill(STALE);
    for (let slot = 0; slot < variables; slot++) {
      const row = simplex.basis[slot];
      this.hashes[slot] = hashOf(rows, row, tags);
      this.levels[slot] = rows.margin[row] - rows.constant[row];
      let place = this.hashes[slot] & (slots.length - 1);
      while (slots[place] !== STALE) place = (place + 1) & (slots.length - 1);
      slots[place] = slot;
    }
  }

  /**
   * Solves the programme that `origins` was set for. A row that is gone, or that no longer holds the objective
   * back, stays in the basis and is loosened until the method has pivoted it out.
   */
  maximise(simplex: Simplex, rows: Rows, variables: number, tags: Int32Array, objective: Float64Array): boolean {
    const { basis, edges, point, price } = simplex;
    simplex.variables = variables;
    this.load(simplex, rows, tags, objective);
    for (let reach = 4 * FIRST_REACH; ; reach *= 4) {
      const isSolved = simplex.restore(rows, true);
      let isHeld = false;
      for (let slot = 0; slot < variables; slot++) {
        if (basis[slot] !== STALE) continue;
        isHeld = true;
        simplex.value += reach * price[slot];
        for (let variable = 0; variable < variables; variable++)
          point[variable] -= reach * edges[slot * variables + variable];
      }
      if (isHeld && reach < LAST_REACH) continue;
      simplex.likelyCount = 0;
      return isSolved && !isHeld;
    }
  }

  private load(simplex: Simplex, rows: Rows, tags: Int32Array, objective: Float64Array): void {
    const { edges, basis, price, point, variables } = simplex;
    const { heirs, known } = this;
    basis.fill(STALE, 0, variables);
    for (let row = 0; row < rows.count; row++) {
      const slot = this.slotOf(hashOf(rows, row, tags));
      if (slot !== STALE) basis[slot] = row;
    }
    point.fill(0, 0, variables);
    edges.fill(0, 0, variables * variables);
    for (let variable = 0, slot = known; variable < variables; variable++) {
      const old = this.origins[variable];
      if (old >= 0) heirs[old] = variable;
      else {
        const isRising = objective[variable] > 0;
        const row = 2 * variable + Number(isRising);
        const sign = isRising ? -1 : 1;
        basis[slot] = row;
        edges[slot * variables + variable] = sign;
        price[slot++] = Math.abs(objective[variable]);
        point[variable] = sign * (rows.margin[row] - rows.constant[row]);
      }
    }
    for (let slot = 0; slot < known; slot++) {
      let gain = 0;
      for (let old = 0; old < known; old++) gain += objective[heirs[old]] * this.edges[slot * known + old];
      const isFlipped = gain > 1e-12;
      if (isFlipped) basis[slot] = STALE;
      const row = basis[slot];
      const sign = isFlipped ? -1 : 1;
      const level = row === STALE ? this.levels[slot] - sign * FIRST_REACH : rows.margin[row] - rows.constant[row];
      price[slot] = Math.abs(gain);
      for (let old = 0; old < known; old++) {
        const entry = this.edges[slot * known + old];
        if (entry === 0) continue;
        edges[slot * variables + heirs[old]] = sign * entry;
        point[heirs[old]] += level * entry;
      }
    }
    simplex.value = 0;
    for (let variable = 0; variable < variables; variable++) simplex.value += objective[variable] * point[variable];
    simplex.work += 2 * known * known + 2 * rows.begin[rows.count];
  }

  private slotOf(hash: number): number {
    const { slots, hashes } = this;
    let place = hash & (slots.length - 1);
    while (slots[place] !== STALE && hashes[slots[place]] !== hash) place = (place + 1) & (slots.length - 1);
    return slots[place];
  }
}

/** The same in any order of the variables. Two rows that merely hash alike cost a wrong proposal, and no more. */
function hashOf({ begin, column, coefficient }: Rows, row: number, tags: Int32Array): number {
  let hash = 0;
  for (let entry = begin[row], end = begin[row + 1]; entry < end; entry++)
    hash = (hash + Math.imul(tags[column[entry]], (coefficient[entry] * 4099.37) | 0)) | 0;
  return hash;
}
