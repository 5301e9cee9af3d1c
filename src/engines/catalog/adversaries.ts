import { InputError } from '../../core/errors.js';
import { type Adversary, type Move, move, parseAdversary } from '../game-rules/adversary.js';

/** An adversary against every policy. */
export interface NamedAdversary {
  name: string;
  summary: string;
  source: string;
  leastMachines: number;
  /** Absent where there is no most. */
  mostMachines?: number;
  /** What it forces on each of those numbers of machines. */
  ratio: string;
  moves(machines: number): Move<string>[];
}

const copies = (count: number, size: string): string[] => new Array(count).fill(size);

export const ADVERSARIES: readonly NamedAdversary[] = [
  {
    name: 'paper',
    summary: 'A third job either waits too long, or kills a job just before a fourth arrives.',
    source: 'Huang, Kang, Tang, Wu and Zhang 2018, Section 8',
    leastMachines: 2,
    mostMachines: 2,
    ratio: 'sqrt(6)/2',
    moves: () => [move('0', ['1', '1'], [move('3-sqrt(6)', ['sqrt(6)-1'], [move('1', ['sqrt(6)-1'])])])],
  },
  {
    name: 'fork',
    summary: 'A third job forces a kill, and what follows depends on which job the policy killed.',
    source: 'the adversary fork',
    leastMachines: 2,
    mostMachines: 2,
    ratio: '11242325/9137928',
    moves: () => {
      const ifFirstKilled = move('2104397', ['7033531']);
      const ifSecondKilled = move('3568439', ['5761080'], [move('7033531', ['2936343'])]);
      const third = move('787824', ['4929134'], [ifFirstKilled, ifSecondKilled]);
      return [move('0', ['2104397'], [move('596233', ['3612561'], [third])])];
    },
  },
  {
    name: 'sqrt17',
    summary: 'Two jobs force a kill, and then long jobs leave one machine for all that is unfinished.',
    source: 'the adversary sqrt17, for all m ≥ 3',
    leastMachines: 3,
    ratio: '(1+sqrt(17))/4',
    moves: (m) => {
      const long = move('1', copies(m - 1, '(1+sqrt(17))/2'));
      return [move('0', copies(m - 1, '1'), [move('(5-sqrt(17))/2', copies(2, '(sqrt(17)-1)/2'), [long])])];
    },
  },
];

export function isValidOn({ leastMachines, mostMachines }: NamedAdversary, machines: number): boolean {
  return machines >= leastMachines && machines <= (mostMachines ?? machines);
}

export function machineRangeOf({ leastMachines, mostMachines }: NamedAdversary): string {
  return `m ${mostMachines === leastMachines ? '=' : '>='} ${leastMachines}`;
}

export function buildAdversary(named: NamedAdversary, machines = named.leastMachines): Adversary {
  if (isValidOn(named, machines)) return parseAdversary({ machines, moves: named.moves(machines) });
  throw new InputError(`${named.name} is valid for ${machineRangeOf(named)}, not for m = ${machines}`);
}
