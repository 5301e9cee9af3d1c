import { readBack } from '../../core/numbers/parse.js';
import type { PolicyId } from '../../core/policies/target.js';
import { type Expression, operandsOf, type Story } from '../../engines/explain/story.js';
import { listed, type Notation } from '../text/notation.js';

const LPT = 'A free machine starts the largest pending job.';

export function programText({ text }: Notation, { name, hash }: PolicyId): string {
  return hash ? `the custom policy ${text(name)} (file hash ${text(hash.slice(0, 8))})` : text(name);
}

/** The program with its parameters. */
export function policyText(notation: Notation, policy: PolicyId): string {
  const { math, parameter, relation, number } = notation;
  const settings = Object.entries(policy.params).map(([name, value]) =>
    math(parameter(name) + relation['='] + number(readBack(value))),
  );
  return programText(notation, policy) + (settings.length ? ` with ${listed(settings)}` : '');
}

/** The rule in words, with the symbols that its story uses. */
export function ruleText(notation: Notation, { name, hash }: PolicyId, { rule, steps }: Story): string {
  const { math, relation, times, parameter, indexed } = notation;
  const [j, k, pj, pk] = [math('j'), math('k'), indexed('p', 'j'), indexed('p', 'k')];
  const done = `${notation.name('done')}(k)`;
  const arrival = `${LPT} If a job ${j} arrives while all machines are busy, it replaces`;
  const loss = `A job that is replaced becomes pending again, and ${math(done)} is the time since ${k} last started.`;
  const candidate = (size: string): string =>
    `${arrival} the smallest running job ${k} among those with ${math(size + relation['<'] + pj)} and ` +
    `${math(done + relation['<='] + parameter('rho') + times + pk)}, if there is one. ${loss}`;
  const builtIn: Record<string, string> = {
    lpt: `${LPT} No job is ever interrupted.`,
    'lpt-restart':
      `${arrival} the smallest running job ${k} if ${j} is the largest pending job, ` +
      `${math(done + relation['<'] + parameter('alpha') + times + pj)} and ` +
      `${math(`${pj}${relation['>']}(1 + ${parameter('beta')})${times}${pk}`)}. Otherwise it waits. ${loss}`,
    sleepy:
      `${LPT} But once a job ${j} has started at ${math(indexed('s', 'j'))}, no other starts at a time ` +
      `${math(`t${relation['<']}${indexed('s', 'j')} + ${parameter('alpha')}${times}${pj}`)}.`,
    'candidate-1': candidate(pk),
    'candidate-2': candidate(parameter('mu') + times + pk),
    'candidate-3':
      `${LPT} If a job arrives at a time ${math('t')} while all machines are busy, the policy projects the makespan of ` +
      `finishing by LPT. If that exceeds ${math(`(1 + ${parameter('gamma')})${times}${notation.name('OPT')}(t)`)}, for the ` +
      'optimum of the jobs so far, the job replaces the running job that lowers the projection most, if any lowers it.',
  };
  if (!hash && Object.hasOwn(builtIn, name)) return builtIn[name];
  const meanings = {
    done: `${math(done)} is the time since ${k} last started`,
    start: `${math(indexed('s', 'k'))} is the time at which ${k} last started`,
    remaining: `${math(`${notation.name('remaining')}(k)`)} is the work left on ${k}`,
    lowerBound:
      `${math(`${notation.name('LB')}(t)`)} is the latest end, among the jobs released so far, of one that starts at its ` +
      'release, or of the work released from some time on if it is shared equally',
    now: `${math('t')} is the present time`,
    optimum: `${math(`${notation.name('OPT')}(t)`)} is the optimum of the jobs released so far`,
  };
  const kinds = new Set<string>();
  const note = (expression: Expression, depth: number): void => {
    kinds.add(expression.kind);
    if (depth < 7) for (const part of operandsOf(expression)) note(part, depth + 1);
  };
  for (const reason of steps.flatMap((step) => step.reasons))
    if (reason.kind === 'comparison') for (const side of [reason.left, reason.right]) note(side.expression, 0);
  const used = Object.entries(meanings).flatMap(([kind, meaning]) => (kinds.has(kind) ? meaning : []));
  return [
    'The rule is the program in that file.',
    rule?.description && `It describes itself so: ${notation.text(String(rule.description))}`,
    rule &&
      !rule.isGeneral &&
      `${LPT} The program decides whether a job that finds all machines busy replaces another.`,
    used.length > 0 && `Below, ${used.join('; ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
