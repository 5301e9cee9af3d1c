export type Role = 'release' | 'size' | 'count' | 'machines' | 'jobs' | 'label' | 'policy' | 'params';

const SPELLINGS: Record<Role, RegExp> = {
  release:
    /^(r[ji]?|(job)?(release|arrival|arrive|submit|submission|ready)s?(time|date)?s?(r[ji]?)?|released|arrived|submitted)$/,
  size: /^(p[ji]?|(job)?(size|length|duration)s?(p[ji]?)?|(proc(essing)?|(cpu)?burst)(time)?s?(p[ji]?)?|(run(ning)?|service|exec(ution)?|cpu|process)times?)$/,
  count:
    /^((job)?counts?|mult(iplicity|iplicities)?|(n|num|numberof)?copies|qty|quantity|repeats?|repetitions|reps|howmany|(n|num|no|number)(of)?(jobs|tasks))$/,
  machines: /^(m|(n|num|numberof)?machines|machinecount)$/,
  jobs: /^(jobs|tasks)$/,
  label: /^(|j|i|id|no|nr|job|jobid|jobnames?|(job)?groups?|(job)?class|(job)?type|task|name|index|label|pid|process)$/,
  policy: /^policy$/,
  params: /^params$/,
};

/** `size` and `length` may well be of memory or of a file, so these names, which may be of a time, rival them. */
const VAGUE_SIZE = /^(job)?(size|length)s?$/;
const MAYBE_SIZE =
  /^(time|t|bt|cpu|work(load)?|service|run|exec(ution)?|cost|cycles|elapsed|wall(time|clock)|req(uested)?time)$/;
/** Names for a count of equal jobs that also serve for a job's own number, or for something else. */
const MAYBE_COUNT = /^(n[jio]?|nr|num|number|k|jobs|tasks|times|amount|freq(uency)?)$/;
const TIME_UNIT = /[([_]\s*([nuµμm]?s|min|h|d)(?:ecs?|econds?|ins?|utes?|ours?|ays?|rs?|s)?\s*[)\]]?$/i;

export const NAME_ADVICE =
  'name them release (or r, arrival) and size (or p, processing time), or pick them with --release-column and --size-column';

function bareName(name: string): string {
  return name
    .slice(0, 100)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[([].*?[)\]]/g, '')
    .replace(/[^\p{L}\d]/gu, '');
}

/** What a column or a key means, whatever its case, punctuation or unit in brackets. */
export function roleOf(name: string): Role | undefined {
  if (name.length > 100) return undefined;
  if (/^(#\s*(of )?(jobs|tasks)|×)$/i.test(name)) return 'count';
  const bare = bareName(name);
  return (Object.keys(SPELLINGS) as Role[]).find((role) => SPELLINGS[role].test(bare));
}

export function mayCount(name: string): boolean {
  return name === '#' || MAYBE_COUNT.test(bareName(name));
}

export function isSameName(a: string, b: string): boolean {
  return a === b || (bareName(a) !== '' && bareName(a) === bareName(b));
}

/** Whether `other` could as well be the size that `name` seems to be. */
export function rivalsSize(name: string, other: string): boolean {
  return VAGUE_SIZE.test(bareName(name)) && MAYBE_SIZE.test(bareName(other));
}

export function timeUnitOf(name: string): string | undefined {
  return TIME_UNIT.exec(name.slice(-100))?.[1].toLowerCase();
}
