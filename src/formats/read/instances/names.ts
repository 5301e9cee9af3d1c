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
const UNITS = {
  ns: /^(ns|nsecs?|nanos.*)$/,
  µs: /^([uµμ\uFFFD]s(ecs?)?|mi[ck]ros.*)$/,
  ms: /^(ms|msecs?|millis.*)$/,
  s: /^(s|secs?|se[ckg][ou]nd.*)$/,
  min: /^(m|mins?|minut.*)$/,
  h: /^(h|hrs?|hours?)$/,
  d: /^(d|days?)$/,
  other: /^([pfc]s|wk|week|mo|month|y|yr|year|tick|cycle|slot|step)s?$/,
};

export const LAYOUT_ADVICE = 'put all the names in one header, or each name in front of its row of numbers';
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
  if (name.length > 100 || name === '\uFFFD') return undefined;
  if (/^(#\s*(of )?(jobs|tasks)|×)$/i.test(name)) return 'count';
  const bare = bareName(name);
  return (Object.keys(SPELLINGS) as Role[]).find((role) => SPELLINGS[role].test(bare));
}

export function isLabel(name: string): boolean {
  return /^(label|jobs)$/.test(roleOf(name) ?? '');
}

export function mayCount(name: string): boolean {
  // A character that was lost in decoding may have been ×.
  return name === '#' || name === '\uFFFD' || MAYBE_COUNT.test(bareName(name));
}

export function isSameName(a: string, b: string): boolean {
  return a === b || (bareName(a) !== '' && bareName(a) === bareName(b));
}

/** Whether `other` could as well be the size that `name` seems to be. */
export function rivalsSize(name: string, other: string): boolean {
  return VAGUE_SIZE.test(bareName(name)) && MAYBE_SIZE.test(bareName(other));
}

/** The unit that a name gives, with its factor. A word in brackets counts as one, even if it is not a known unit. */
export function unitOf(name: string): string | undefined {
  const spaced = name
    .slice(-100)
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ')
    .toLowerCase();
  const [, ...words] = spaced.match(/[\p{L}\uFFFD]+/gu) ?? [];
  const [, bracketed = ''] = /[([]([^)\]]*)/.exec(spaced) ?? [];
  const factor = bracketed.replace(/[^\d.]|\.(?!\d)/g, '');
  for (const word of words.reverse()) {
    const [unit] = Object.entries(UNITS).find(([, spellings]) => spellings.test(word)) ?? [];
    if (unit) return factor + (unit === 'other' ? word.replace(/s$/, '') : unit);
  }
  const word = bracketed.replace(/^in /, '');
  return /^[\p{L}\uFFFD]{3,}$/u.test(word) && !roleOf(word) ? word.replace(/s$/, '') : undefined;
}
