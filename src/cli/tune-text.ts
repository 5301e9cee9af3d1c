import { PolicyError } from '../core/errors.js';
import { kindOfFailure } from '../core/policies/small-trigger.js';
import { describeParams } from '../core/policies/target.js';
import { columns } from '../formats/text/columns.js';
import { cautionsOf, ratioText } from '../formats/text/finding-text.js';
import { compact, counted, duration } from '../formats/text/notation.js';
import { scaleText } from '../formats/text/scale-text.js';
import { MACHINE_HEADINGS, machineRows, pinHeadings, pinRows, settledText } from '../formats/text/tune-text.js';
import { wrap } from '../formats/text/wrap.js';
import type { TuneResult } from '../runs/tune/result.js';
import { effortText, provedText } from './effort-text.js';
import { foundText } from './found-text.js';
import { byMachinesTable, extentText } from './machines-text.js';
import type { View } from './output.js';
import { savedTrigger } from './policy-failure.js';
import { explainStep, resumeStep, storedWords } from './steps.js';

/** One line for each cause. Its trigger is saved beside the database. */
function setAsideText({ setAside, effort, best }: TuneResult, { db, width }: View): string | false {
  const firsts = setAside.filter(
    ({ message }, place) =>
      setAside.findIndex((other) => kindOfFailure(other.message) === kindOfFailure(message)) === place,
  );
  const lines = firsts.flatMap(({ params, message, instance }) => {
    const failure = Object.assign(new PolicyError(message), { policy: { ...best.policy, params }, instance });
    return [`${describeParams(params)}: ${message}`, savedTrigger(failure, db) ?? []].flat();
  });
  const heading = `The policy FAILED on ${counted(effort.failed, 'choice')}, which tune skipped. The first for each cause:`;
  return lines.length > 0 && wrap([heading, ...lines].join('\n'), width, '  ');
}

export function tuneText(result: TuneResult, view: View): string {
  const { params, best, pins, effort, byMachines, settled, interrupted } = result;
  const table = (title: string, rows: string[][]): string =>
    `${wrap(title, view.width)}\n${columns(rows, view.width, '  ')}`;
  const pinned = 'A step to either side is worse. A side that is not listed has nothing worse within its range.';
  const work =
    `${counted(effort.screened, 'choice')} met the known bad instances, and ${effort.attacked} had a hunt. ` +
    `The winner's took ${compact(effort.candidates)} candidates in ${duration(effort.seconds)} of one thread.`;
  return foundText(view, best, {
    answer: [
      `Looks best: ${describeParams(params)}. Worst found: ${ratioText(best)}.`,
      settledText(result),
      extentText(result),
      scaleText(result),
      ...cautionsOf(best),
      provedText(
        result.provedUpTo,
        (byMachines?.at(-1) ?? best.instance).machines,
        byMachines && 'none is worse on any of these numbers of machines',
      ),
      pins.length === 0 && 'Nothing worse is known for a change of one parameter within its range.',
      ...(view.verbose ? [work, effortText(result)] : []),
    ],
    body: [
      byMachinesTable(result, view) ??
        (byMachines &&
          table('That is the worst over these numbers of machines:', [MACHINE_HEADINGS, ...machineRows(result)])),
      pins.length > 0 && table(pinned, [pinHeadings(result), ...pinRows(result)]),
      setAsideText(result, view),
    ],
    next:
      !interrupted && (settled || result.ownScale ? explainStep(storedWords(best, view)) : resumeStep(result, view)),
  });
}
