import type { Programme, Vertex } from '../../core/linear/exact-simplex.js';
import { FloatProgramme } from '../../core/linear/float-programme.js';
import { type Constraint, constantOf, difference, equation, type Linear, variableOf } from '../../core/linear/form.js';
import { jobCount, releaseVariable, sizeVariable } from '../../core/model/variables.js';
import { simplestFraction } from '../../core/numbers/floats.js';

const CLEARANCE = 1e-4;
const SAME_POINT = 1e-8;

/**
 * Equations that single out a simple point of the optimal face: zero releases, equal values, small denominators.
 * The constraints that `keepsClear` selects are left slack where possible, since a tight strict one costs a ξ.
 * It works in floats, so the caller must confirm the point exactly.
 */
export function simplifyingEquations(
  programme: Programme,
  vertex: Vertex,
  keepsClear: (constraint: Constraint) => boolean,
  deadline: number,
): Constraint[] {
  const { variables, bound, constraints } = programme;
  const chosen = vertex.binding.flatMap(equation);
  const face = new FloatProgramme(variables, bound.toNumber(), [...constraints, ...chosen], deadline);
  const impose = (linear: Linear): boolean => {
    if (face.isSpent) return false;
    const before = face.rows.count;
    face.add(equation(linear));
    const holds = face.isFeasible();
    if (holds) chosen.push(...equation(linear));
    else face.rows.truncate(before);
    return holds;
  };
  const cleared = constraints.flatMap((constraint, index) => (keepsClear(constraint) ? [2 * variables + index] : []));
  clear(face, cleared);

  const equate = (a: number, b: number): boolean => impose(difference(variableOf(a), variableOf(b)));
  const jobs = jobCount(variables);
  let job = 0;
  while (job < jobs && impose(variableOf(releaseVariable(job)))) job++;
  const sizes = Array.from({ length: jobs }, (_, other) => sizeVariable(other));
  sizes.sort((a, b) => vertex.point[a].compare(vertex.point[b]));
  for (let rank = 1; rank < sizes.length; rank++) equate(sizes[rank], sizes[rank - 1]);
  for (job++; job < jobs; job++) equate(releaseVariable(job), releaseVariable(job - 1));
  for (let fixed = 0; fixed < variables && !face.isSpent; fixed++) {
    const pin = nextPin(face);
    if (!pin || !impose(pin)) break;
  }
  return chosen;
}

/** Gives a margin to as many of the rows as can have one, halving the list wherever they cannot all. */
function clear(face: FloatProgramme, rows: readonly number[]): void {
  if (rows.length === 0 || face.isSpent) return;
  for (const row of rows) face.rows.margin[row] = CLEARANCE;
  if (face.isFeasible()) return;
  for (const row of rows) face.rows.margin[row] = 0;
  if (rows.length === 1) return;
  clear(face, rows.slice(0, rows.length >> 1));
  clear(face, rows.slice(rows.length >> 1));
}

/** An equation that fixes a variable that can still move at the simplest value within its reach. */
function nextPin(face: FloatProgramme): Linear | undefined {
  // The two extremes of an irregular direction coincide only if the face is a single point.
  const [one, other] = [1, -1].map((sign) => face.maximise((variable) => sign * Math.cos(7 * variable + 1)));
  const free = one && other ? one.findIndex((value, variable) => Math.abs(value - other[variable]) > SAME_POINT) : -1;
  if (free < 0) return undefined;
  const [low, high] = [-1, 1].map((sign) => face.maximise((variable) => (variable === free ? sign : 0))?.[free]);
  if (low === undefined || high === undefined || high - low < SAME_POINT) return undefined;
  return difference(variableOf(free), constantOf(simplestFraction(Math.max(0, low - 1e-13), high + 1e-13)));
}
