/** How often each leap is drawn. */
export type LeapWeights = Partial<Record<LeapName, number>>;

export type LeapName = (typeof LEAPS)[number];

const LEAPS = [
  'add',
  'addAlike',
  'append',
  'repeatLast',
  'overtake',
  'threaten',
  'addAtEvent',
  'takeIdle',
  'clone',
  'fill',
  'insert',
  'block',
  'holdUp',
  'split',
  'splitAndMutate',
  'remove',
  'dropLast',
  'replace',
  'replaceLast',
  'moveRelease',
  'moveSize',
  'swapSizes',
  'delayRest',
  'scaleFront',
  'jitter',
  'mutate',
  'reassign',
  'swapOffline',
  'cloneOffline',
  'refillOffline',
] as const;

/** The growing search draws them all alike. */
export const EVERY_LEAP: LeapWeights = Object.fromEntries(LEAPS.map((leap) => [leap, 1]));

/** A way of keeping and breeding stones. */
export interface Style {
  /** If given, there is a ladder for each shape, in which ties are one stone. Else there is one. */
  ladders?: LadderRules;
  /** How many stones a ladder holds, and how far below the best they may lie. */
  width: number;
  window: number;
  /** A parent is the most promising of so many stones. It loses `wear` each time that its children grow e-fold. */
  tournament: number;
  wear: number;
  /** The least size in a programme, as a share of OPT. Without one, a new job may shrink away before it comes to matter. */
  smallest: number;
  /** A programme is abandoned if it cannot come this near the ladder, since the climb seldom makes up more. */
  gain: number;
  leaps: LeapWeights;
}

export interface LadderRules {
  /** For a parent to be a stone of the eased policy. The real one has many more just below the plateau, that lead nowhere. */
  easedChance: number;
  /** For a parent to be one on fewer machines, if there can be any. */
  fewerMachinesChance: number;
  /** What a stone's worth gains for each loss, for having none, for each job, and for the ratio at its ladder's top. */
  worth: { loss: number; noLoss: number; job: number; top: number };
  /** If given, a pattern of losses has at most so many places in a ladder, and only its own stones tie with each other. */
  placesForPattern?: number;
  /** If given, a new pattern is tried by itself, and less often after so many times. */
  triesForPattern?: number;
  /** A stone above the plateau loses its extra turns once it has worn this far below it. */
  mostWear: number;
  /** For a child to make one more leap. */
  againChance: number;
  /** A child gets a programme if it is this near its ladder, plus an exponential draw with the second mean. */
  near: [number, number];
  /** Whether a stone loses all its tiny jobs at once, if the ratio needs none of them. */
  dropsTinyJobs: boolean;
}

const NEAR_THE_LEADER = {
  width: 150,
  tournament: 8,
  gain: 0.04,
  leaps: { mutate: 3, holdUp: 2, splitAndMutate: 2, insert: 1, reassign: 2 },
};

/**
 * Most deep cases have shorter relatives that score just below some small trap, or tie with it. The first style finds
 * chains that begin with tiny jobs. The second finds several sizeable jobs that only work together.
 */
export const STYLES: readonly Style[] = [
  { ...NEAR_THE_LEADER, window: 0.03, wear: 0.0024, smallest: 0 },
  { ...NEAR_THE_LEADER, window: 0.05, wear: 0.015, smallest: 0.04 },
];

/** How far an island eases a policy. Further makes restarts easier to find, but fewer carry back. */
export interface Reach {
  /** By which the plateau is lowered. */
  drop: number;
  /** The share by which a second constant moves. */
  second: number;
}

export function reachOf(machines: number, style: number): Reach {
  return (machines <= 2 ? REACHES.two : REACHES.more)[style];
}

const REACHES = {
  two: [
    { drop: 0.04, second: 0.13 },
    { drop: 0.09, second: 0.22 },
  ],
  more: [
    { drop: 0.115, second: 0.45 },
    { drop: 0.135, second: 0.35 },
  ],
};

/**
 * A plateau would fill a single ladder with its ties, and the way off it leads through cases that score far lower.
 * A leap's weight follows how often it was a step towards the worst case, in the waiting rules of the benchmark.
 */
const ON_A_PLATEAU = { window: 0.3, smallest: 0 };
const PLATEAU_LEAPS = {
  add: 2,
  addAlike: 1,
  append: 3,
  overtake: 3,
  threaten: 3,
  addAtEvent: 2,
  takeIdle: 1,
  clone: 1,
  fill: 2,
  block: 1,
  split: 1,
  remove: 1,
  dropLast: 1,
  replace: 1,
  replaceLast: 6,
  moveRelease: 2,
  moveSize: 3,
  swapSizes: 1,
  delayRest: 2,
  scaleFront: 3,
};

/** On two machines the worst cases are long chains of restarts, which grow at their ends. */
const CHAINS = {
  ...ON_A_PLATEAU,
  gain: 0.02,
  leaps: {
    ...PLATEAU_LEAPS,
    addAlike: 2,
    repeatLast: 3,
    overtake: 4,
    threaten: 5,
    addAtEvent: 3,
    takeIdle: 3,
    clone: 4,
    block: 2,
    dropLast: 2,
    replace: 0,
    replaceLast: 5,
    moveSize: 2,
    delayRest: 1,
    scaleFront: 2,
  },
};
const CHAIN_LADDERS = {
  easedChance: 0.48,
  fewerMachinesChance: 0,
  mostWear: Number.POSITIVE_INFINITY,
  againChance: 0.25,
  dropsTinyJobs: false,
};

/**
 * The first style is for rules that seldom restart. There the start of a chain is rare and scores far below the plateau,
 * so a ratio counts for less than a new pattern, few jobs for each loss, and few children. The second is for rules
 * with many patterns, and follows the ratio.
 */
const FEW_MACHINES: readonly Style[] = [
  {
    ...CHAINS,
    width: 32,
    tournament: 14,
    wear: 0.05,
    ladders: {
      ...CHAIN_LADDERS,
      worth: { loss: 0.11, noLoss: -0.03, job: -0.1, top: -0.3 },
      placesForPattern: 5,
      triesForPattern: 40,
      near: [0.045, 0.035],
    },
  },
  {
    ...CHAINS,
    width: 14,
    tournament: 6,
    wear: 0.01,
    ladders: {
      ...CHAIN_LADDERS,
      worth: { loss: 0.035, noLoss: -0.03, job: -0.015, top: -0.3 },
      placesForPattern: 3,
      near: [0.015, 0.025],
    },
  },
];

/** On more, they have one loss among many sizeable jobs, and a smaller relative on each smaller number of machines. */
const MORE_MACHINES: Style = {
  ...ON_A_PLATEAU,
  width: 6,
  tournament: 22,
  wear: 0.008,
  gain: 0.03,
  leaps: {
    ...PLATEAU_LEAPS,
    takeIdle: 4,
    clone: 3,
    fill: 3,
    block: 3,
    split: 2,
    moveRelease: 3,
    swapSizes: 3,
    holdUp: 1,
  },
  ladders: {
    easedChance: 0.88,
    fewerMachinesChance: 0.6,
    worth: { loss: -0.008, noLoss: -0.07, job: 0, top: 0 },
    mostWear: 0.1,
    againChance: 0.15,
    near: [0.05, 0.035],
    dropsTinyJobs: true,
  },
};

export function plateauStyle(machines: number, style = 0): Style {
  return machines <= 2 ? FEW_MACHINES[style] : MORE_MACHINES;
}
