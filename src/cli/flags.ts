import { type Command, Option } from 'commander';
import { note } from './output.js';
import {
  collect,
  collectParam,
  parseCount,
  parseMachineList,
  parseMachinesOrAny,
  parseSeconds,
  parseWhole,
} from './values.js';

const FLAGS = {
  policy: () =>
    new Option('--policy <name|path>', 'a built-in policy, or your own .ts, .js or .mjs file (default: lpt-restart)'),
  policies: () => new Option('--policy <path>', 'the file of a policy of your own (repeatable)').argParser(collect),
  param: () =>
    new Option('--param <name=value>', 'such as alpha=0.2, alpha=1/200 or "beta=sqrt(2)-1" (repeatable)').argParser(
      collectParam,
    ),
  machines: () => new Option('-m, --machines <n>', 'the number of machines').argParser(parseWhole),
  machinesOrAny: () => new Option('-m, --machines <n>', 'the number of machines, or any').argParser(parseMachinesOrAny),
  machineList: () =>
    new Option('-m, --machines <list>', 'such as 4, 2..6, 2,4,8 or any (default: 2)').argParser(parseMachineList),
  releaseColumn: () => new Option('--release-column <name|number>', 'where the releases are in the file, or none'),
  sizeColumn: () => new Option('--size-column <name|number>', 'where the sizes are in the file'),
  maxJobs: () =>
    new Option('--max-jobs <n>', 'a limit on the jobs of an instance (default: the search widens by itself)').argParser(
      parseWhole,
    ),
  time: () => new Option('--time <time>', 'stop after this long, such as 30s, 5m or 8h').argParser(parseSeconds),
  solverTime: () => new Option('--time <time>', 'how long the solver may try to prove OPT').argParser(parseSeconds),
  checkerTime: () =>
    new Option('--time <time>', 'how long deciding the game may take (default: 60s)').argParser(parseSeconds),
  candidates: () =>
    new Option(
      '--candidates <n>',
      'stop after trying this many instances, such as 20M; with --seed and --cold, the run can be repeated',
    ).argParser(parseCount),
  stopAt: () => new Option('--stop-at <ratio>', 'stop when a ratio or its exact limit reaches this'),
  seed: () => new Option('--seed <text>', 'drawn and printed if not given'),
  workers: () => new Option('--workers <n>', 'threads (default: one for each core)').argParser(parseWhole),
  islands: () =>
    new Option(
      '--islands <n>',
      'searches side by side, each with its own archive of bad cases; use twice the threads of a cluster',
    ).argParser(parseWhole),
  scoring: () =>
    new Option('--scoring <mode>', 'exact computes OPT for every instance tried, which is slower').choices([
      'screened',
      'exact',
    ]),
  cold: () => new Option('--cold', 'start from random instances only: no catalogue, nothing from the database'),
  redis: () => new Option('--redis [url]', 'share the work through Redis').env('ADVERSARY_REDIS_URL'),
  giveUp: () => new Option('--give-up <ratio>', 'lose at most this much, such as 0.001, for small whole numbers'),
  reaching: () => new Option('--threshold <ratio>', 'the simplest instance that still reaches this, such as 3/2'),
  output: () => new Option('-o, --output <file>', 'write to this file'),
  db: () => new Option('--db <file>', 'the database (default: results/hunts.db)'),
  verbose: () => new Option('--verbose', 'say everything, and log progress more often'),
  json: () => new Option('--json', 'print one JSON document'),
} satisfies Record<string, () => Option>;

/** A negative number is a value, and so is `-` alone. */
const FLAG = /^-(?![\d.(√]|sqrt|$)/;

type FlagName = keyof typeof FLAGS;

export const SEARCH_FLAGS: readonly FlagName[] = [
  'maxJobs',
  'time',
  'candidates',
  'seed',
  'workers',
  'islands',
  'scoring',
  'cold',
  'redis',
  'db',
  'json',
];

export const FILE_FLAGS: readonly FlagName[] = ['machines', 'releaseColumn', 'sizeColumn', 'db', 'json'];

/** The shared flags after parsing. */
export interface Flags {
  policy?: string;
  param?: Record<string, string>;
  machines?: number;
  releaseColumn?: string;
  sizeColumn?: string;
  maxJobs?: number;
  time?: number;
  candidates?: number;
  stopAt?: string;
  seed?: string;
  workers?: number;
  islands?: number;
  scoring?: 'screened' | 'exact';
  cold?: boolean;
  redis?: string | true;
  output?: string;
  db?: string;
  json?: boolean;
  verbose?: boolean;
}

export type FlagsWith<Extra> = Omit<Flags, keyof Extra> & Extra;

export interface Definition {
  usage: string;
  summary: string;
  flags: readonly FlagName[];
  examples: readonly string[];
}

/** Adds a subcommand. Its action imports what it needs, so that `--help` loads next to nothing. */
export function define(program: Command, { usage, summary, flags, examples }: Definition): Command {
  const command = program.command(usage).description(summary).addHelpText('after', examplesText(examples));
  for (const flag of [...flags, 'verbose'] as const) command.addOption(FLAGS[flag]());
  return command;
}

/** commander would take a flag for the value of the option before it, and keep only the last of two values. */
export function refuseLostFlags(command: Command, words: readonly string[]): void {
  for (const option of command.options.filter(({ required, optional }) => required || optional)) {
    const name = option.name();
    const isRepeatable =
      option.parseArg === collect || name === 'param' || (name === 'policy' && command.name() === 'compare');
    let times = 0;
    command.on(`option:${name}`, (value: string | null) => {
      if (value !== null && FLAG.test(value) && words.includes(value))
        command.error(`error: option '${option.flags}' needs a value, but is followed by ${value}`);
      if (++times > 1 && !isRepeatable)
        command.error(`error: option '${option.flags}' is given twice, but takes one value`);
    });
  }
}

export function examplesText(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  adversary ${example}`).join('\n')}`;
}

/** The flags under the names that the library gives them. */
export type Options<T> = T & { params?: Record<string, string>; seconds?: number; onNotice(message: string): void };

export function optionsOf<T extends Pick<Flags, 'param' | 'time'>>(flags: T): Options<T> {
  return { ...flags, params: flags.param, seconds: flags.time, onNotice: (message) => note(`note: ${message}`) };
}
