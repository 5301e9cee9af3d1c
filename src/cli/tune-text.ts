import { PolicyError } from '../core/errors.js';
import { kindOfFailure } from '../core/policies/small-trigger.js';
import { describeParams } from '../core/policies/target.js';
import { columns } from '../formats/text/columns.js';
import { findingText, strengthText } from '../formats/text/finding-text.js';
import { compact, counted, duration } from '../formats/text/notation.js';
import { MACHINE_HEADINGS, machineRows, pinHeadings, pinRows } from '../formats/text/tune-text.js';
import type { TuneResult } from '../runs/tune/result.js';
import { EVIDENCE, effortText, goOn, provedText } from './effort-text.js';
import { savedTrigger } from './policy-failure.js';

/** One line for each cause. Its trigger is saved beside the database. */
function setAsideText({ setAside, effort, best }: TuneResult, db: string | undefined): string[] {
  const firsts = setAside.filter(
    ({ message }, place) =>
      setAside.findIndex((other) => kindOfFailure(other.message) === kindOfFailure(message)) === place,
  );
  const lines = firsts.flatMap(({ params, message, instance }) => {
    const failure = Object.assign(new PolicyError(message), { policy: { ...best.policy, params }, instance });
    return [`${describeParams(params)}: ${message}`, savedTrigger(failure, db) ?? []].flat();
  });
  const heading = `The policy FAILED on ${counted(effort.failed, 'choice')}, which cannot win or pin. The first for each cause:`;
  return lines.length > 0 ? ['', heading, ...lines] : [];
}

export function tuneText(result: TuneResult, db: string | undefined): string {
  const { params, best, pins, effort, byMachines } = result;
  const counts = [
    'That is the worst over these numbers of machines:',
    columns([MACHINE_HEADINGS, ...machineRows(result)], '  '),
  ];
  const pinned = [
    'A step to either side is worse. A side that is not listed has nothing worse within its range.',
    columns([pinHeadings(result), ...pinRows(result)], '  '),
  ];
  return [
    `Looks best: ${describeParams(params)}, with ${strengthText(best)}.`,
    ...(byMachines ? counts : []),
    ...(pins.length > 0 ? pinned : ['Nothing worse is known for a change of one parameter within its range.']),
    ...setAsideText(result, db),
    '',
    findingText(best),
    '',
    `${counted(effort.screened, 'choice')} met the pool of bad instances, and ${effort.attacked} a hunt. ` +
      `The winner's took ${compact(effort.candidates)} candidates in ${duration(effort.seconds)} of one thread.`,
    provedText(result, byMachines && 'none is worse on any of these numbers of machines'),
    ...(result.settled ? [] : [`It was broken too late to choose again, so go on: ${goOn(result, db)}`]),
    effortText(result),
    EVIDENCE,
  ].join('\n');
}
