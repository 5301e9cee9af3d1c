// The paper's constructions as statements about every number of machines. The tests hold each to exact runs.
import type { Finding } from '../../core/findings/finding.js';
import { isConstruction } from '../../engines/catalog/build.js';
import { jobGroups } from '../text/job-groups.js';
import { counted } from '../text/notation.js';
import { type Document, type Prose, paragraph } from './document.js';
import { jobTable, makespansText, TIE_RULES } from './finding.js';
import { policyText, ruleText } from './rule.js';

/** Formulas stand between dollars. `alg`, `opt` and `ratio` are formulas throughout, and `ratio` is their limit. */
interface Statement {
  range: string;
  jobs: string;
  online: string;
  offline: string;
  alg: string;
  opt: string;
  ratio: string;
}

const SHORT_THEN_LONG = 'The jobs of size $1/2$ fill every machine, so a longer job starts at time $1/2$.';

export const STATEMENTS: Record<string, Statement> = {
  'lpt-tight': {
    range: '$m >= 2$',
    jobs: 'Release $m$ jobs of size $1/2$ at time $0$, and one of size $1$ at time $xi$.',
    online: SHORT_THEN_LONG,
    offline: 'Offline, two of the short jobs share a machine, and the long job has one to itself.',
    alg: '3/2',
    opt: '1 + xi',
    ratio: '3/2',
  },
  'leftover-tight': {
    range: 'even $m$',
    jobs: 'Release $m$ jobs of size $1/2$ at time $0$, and $m/2$ jobs of size $1 - xi$ at time $xi$.',
    online: SHORT_THEN_LONG,
    offline: 'Offline, half of the machines run two short jobs each, and the others one long job each.',
    alg: '3/2 - xi',
    opt: '1',
    ratio: '3/2',
  },
  'candidate-1': {
    range: '$m >= 1/rho + 1$',
    jobs:
      'Let $K$ be the least whole number with $K >= 1/rho$. Release $m$ jobs of size $1$ at time $0$. For each $i$ from ' +
      '$1$ to $K$, release a job of size $1 + i xi$ at time $i(1 - xi)/K$. At time $1$, release $m - K$ jobs of size $1$.',
    online:
      'The first job of that chain replaces a job of size $1$. By the next arrival the other jobs of size $1$ have run ' +
      'too long, so each later job of the chain replaces the one before it. At time $1$, $m - 1$ machines come free for ' +
      '$m$ jobs. None is free again before time $2$, and only then does the last of these jobs start.',
    offline: 'Offline, each machine runs one of the first $m$ jobs, and then one of the others.',
    alg: '3',
    opt: '2 + K xi',
    ratio: '3/2',
  },
  'candidate-2': {
    range: '$m >= 2$',
    jobs:
      'At time $0$, release a job of each whole size from $m + 1$ to $2m$. At time $m$, release a job of size ' +
      '$3m + xi$, and then one of each whole size from $2m + 1$ to $3m - 1$.',
    online:
      'At time $m$ only the job of size $2m$ is at most half done. The first arrival replaces it, and the others wait. ' +
      'The job of size $m + i$ is followed by that of size $3m - i$, so the job of size $2m$ restarts at time $4m$.',
    offline:
      'Offline, the job of size $m + 1$ is followed by the largest, and every other job of size $m + i$ by that of ' +
      'size $3m + 1 - i$.',
    alg: '6m',
    opt: '4m + 1 + xi',
    ratio: '6m/(4m + 1)',
  },
  'candidate-3': {
    range: '$m >= 3$',
    jobs: 'At time $0$, release a job of each whole size from $2m$ to $4m - 1$. At time $3m - 1$, release one of size $3m$.',
    online:
      'When $m + i$ jobs have arrived at time $0$, the projection is $5m + i - 1$. The optimum is at least ' +
      '$4m + 2i - 1$, which is more than four fifths of that, so nothing is replaced. From time $3m - 1$ on, every machine ' +
      'runs a job of size at least $3m$ that ends at $6m - 1$. Replacing it would not lower the projection, so the last job waits.',
    offline:
      'Offline, one machine runs the three smallest jobs, and one runs the job of size $3m + 1$ and then the last job. ' +
      'The others pair up with sums of $6m + 2$.',
    alg: '9m - 1',
    opt: '6m + 3',
    ratio: '(9m - 1)/(6m + 3)',
  },
  'candidate-4': {
    range: '$m >= 4$',
    jobs: 'At time $0$, release $m$ jobs of size $1$ and then $m$ jobs of size $3/2$. At time $1$, release one of size $2$.',
    online:
      'No arrival is more than $3/2$ times as large as a running job, so nothing is replaced. The jobs of size $3/2$ ' +
      'start at time $1$, just before the last job arrives, and that starts at time $5/2$.',
    offline:
      'Offline, one machine runs a job of size $1$ and then the last job, one runs three jobs of size $1$, two run two ' +
      'jobs of size $3/2$ each, and every other runs one job of each of these sizes.',
    alg: '9/2',
    opt: '3',
    ratio: '3/2',
  },
};

/** The statement for every m, if the finding is a construction against parameters that it was made for. */
export function constructionDocument(notation: Prose, finding: Finding): Document | undefined {
  const name = Object.keys(STATEMENTS).find(
    (known) => finding.origin === `catalog:${known}` && isConstruction(finding, known),
  );
  if (name === undefined) return undefined;
  const { math, relation, xi, parameter } = notation;
  const { range, jobs, online, offline, alg, opt, ratio } = STATEMENTS[name];
  const symbols: Record<string, string> = { ' >= ': relation['>='], xi, rho: parameter('rho') };
  const formula = (text: string): string => text.replace(/ >= |xi|rho/g, (word) => symbols[word]);
  const words = (text: string): string => text.replace(/\$(.*?)\$/g, (_, inside) => math(formula(inside)));
  const [ALG, OPT] = ['ALG', 'OPT'].map(notation.name);
  const bounds = (online: string, offline: string): string =>
    `${math(ALG + relation['='] + online)} and ${math(OPT + relation['<='] + offline)}`;
  const { id, policy, instance } = finding;
  const hasXi = jobs.includes('xi');
  const claim =
    `For every ${words(range)}, the competitive ratio of ${policyText(notation, policy)} on ${math('m')} machines is ` +
    `at least ${math(ratio)}.`;
  const proof = [
    paragraph(ruleText(notation, policy, { steps: [] }), TIE_RULES, makespansText(notation)),
    paragraph(
      ...(hasXi ? [`Let ${math(`${xi}${relation['>']}0`)} be small.`] : []),
      words(jobs),
      `For example, let ${math(`m${relation['=']}${instance.machines}`)}.`,
    ),
    paragraph(`Consider the following ${counted(instance.jobs.length, 'job')}, which are such an instance.`),
    jobTable(notation, jobGroups(finding, notation)),
    paragraph(
      words(online),
      words(offline),
      `So ${bounds(formula(alg), formula(opt))}${hasXi ? `, and the claim follows as ${math(`${xi}${relation['->']}0`)}` : ''}.`,
    ),
  ];
  return {
    source: `Finding ${id} of makespan-adversary`,
    parts: [{ kind: 'Proposition', label: `prop:${id}`, claim, proof }],
  };
}
