import { InputError, quoted } from '../../core/errors.js';
import { LIMITS, wholeNumber } from '../../core/limits.js';
import { makeTarget, type Target } from '../../core/policies/target.js';
import { programFrom } from '../../core/policies/user-program.js';
import type { LoadPolicy, Planned } from '../engine/kind.js';
import type { MachineCounts, SearchOptions } from '../engine/options.js';
import {
  basicsOf,
  checkedRatio,
  checkGivenOnce,
  searchedMachines,
  setupOf,
  withFewIslands,
} from '../engine/planning.js';
import { gridPoints, parseAxis } from './grid.js';
import type { Axis, Plan } from './plan.js';

/** What a hunt, a check and a sweep differ in. */
interface Aim {
  kind: Plan['kind'];
  machines: MachineCounts | undefined;
  threshold?: string | number;
  grid?: readonly string[];
  refine?: number;
  rivals?: string[];
}

const DEFAULT_SECONDS = { hunt: 10, check: 10, sweep: 60 };
const MOST_REFINEMENTS = 8;

export async function planHunt(aim: Aim, options: SearchOptions, loadPolicy: LoadPolicy): Promise<Planned<Plan>> {
  const { kind } = aim;
  const { maxJobs, scoring = 'screened', params = {} } = options;
  if (kind === 'hunt' && Array.isArray(aim.machines))
    throw new InputError('a hunt takes one number of machines, or any; check and sweep take several');
  if (kind === 'check' && aim.threshold === undefined) throw new InputError('a check needs a threshold, such as 3/2');
  if (scoring !== 'screened' && scoring !== 'exact')
    throw new InputError(`unknown scoring ${quoted(scoring)}; choose screened or exact`);
  const source = await loadPolicy(options.policy);
  const counts = searchedMachines(aim.machines);
  const grid = kind === 'sweep' ? checkedGrid(aim.grid ?? [], params, counts.machines.length) : [];
  for (const axis of grid) if (programFrom(source).policy.params?.[axis.name]?.integer) axis.integer = true;
  const [corner] = gridPoints({}, grid);
  const targetAt = (point: object): Target => makeTarget(programFrom(source), { ...params, ...corner, ...point });
  const { params: values, ...policy } = targetAt({}).id;
  // Each parameter has limits of its own, so it is enough to check each value once.
  for (const axis of grid) for (const value of axis.values) targetAt({ [axis.name]: value });
  const threshold = checkedRatio(aim.threshold);
  const setup = setupOf(options);
  const plan: Plan = {
    kind,
    policy,
    params: values,
    ...counts,
    grid,
    threshold,
    scoring,
    cold: options.cold ?? false,
    maxJobs: maxJobs === undefined ? undefined : wholeNumber('max-jobs', maxJobs, 1, LIMITS.searchJobs),
    rivals: aim.rivals,
    refine: wholeNumber('refine', aim.refine ?? 0, 0, MOST_REFINEMENTS),
    ...basicsOf(
      kind === 'sweep' ? options : withFewIslands(options, setup),
      setup,
      kind === 'hunt' && threshold !== undefined ? undefined : DEFAULT_SECONDS[kind],
    ),
  };
  return { plan, source, setup };
}

function checkedGrid(texts: readonly string[], fixed: object, machineCounts: number): Axis[] {
  if (texts.length < 1 || texts.length > 2)
    throw new InputError('a sweep takes one or two grids, such as --grid alpha=0.1:0.3:0.05');
  const grid = texts.map(parseAxis);
  checkGivenOnce(grid, fixed, 'sweep');
  const cells = grid.reduce((product, axis) => product * axis.values.length, machineCounts);
  if (cells > LIMITS.cells)
    throw new InputError(`the sweep has ${cells} cells, more than the limit of ${LIMITS.cells}`);
  return grid;
}
