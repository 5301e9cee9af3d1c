/** How often each leap is drawn. */
export type LeapWeights = Partial<Record<LeapName, number>>;

export type LeapName =
  | 'add'
  | 'addAlike'
  | 'append'
  | 'overtake'
  | 'clone'
  | 'fill'
  | 'insert'
  | 'block'
  | 'prepend'
  | 'holdUp'
  | 'split'
  | 'splitAndMutate'
  | 'remove'
  | 'dropLast'
  | 'replace'
  | 'replaceLast'
  | 'moveRelease'
  | 'moveSize'
  | 'swapSizes'
  | 'jitter'
  | 'mutate'
  | 'reassign';

/** A way of keeping and breeding stones. */
export interface Style {
  /** If given, there is a ladder for each number of jobs and of restarts, in which ties are one stone. Else there is one. */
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
  /** What each restart adds to a stone's worth. */
  forRestart: number;
  /** A stone above the plateau loses its extra turns once it has worn this far below it. */
  mostWear: number;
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
  return { drop: machines <= 2 ? 0.075 : [0.11, 0.14][style], second: [0.15, 0.1][style] };
}

/** A plateau would fill a single ladder with its ties, and the way off it leads through cases that score far lower. */
const ON_A_PLATEAU = {
  width: 15,
  window: 0.3,
  wear: 0.01,
  smallest: 0,
  gain: 0.02,
  leaps: {
    add: 1,
    addAlike: 2,
    append: 1,
    overtake: 3,
    clone: 2,
    fill: 1,
    block: 2,
    prepend: 1,
    holdUp: 1,
    split: 1,
    remove: 1,
    dropLast: 1,
    replace: 1,
    replaceLast: 2,
    moveRelease: 1,
    moveSize: 1,
    swapSizes: 2,
    jitter: 1,
  },
};

/** On two machines the worst cases are long chains of restarts, many of which begin with tiny jobs. */
const FEW_MACHINES: Style = {
  ...ON_A_PLATEAU,
  tournament: 6,
  ladders: { easedChance: 0.65, forRestart: 0.015, mostWear: Number.POSITIVE_INFINITY, dropsTinyJobs: false },
};

/** On more, they have few restarts among sizeable jobs, and a step costs more, so parents are chosen more strictly. */
const MORE_MACHINES: Style = {
  ...ON_A_PLATEAU,
  tournament: 12,
  ladders: { easedChance: 0.8, forRestart: 0, mostWear: 0.06, dropsTinyJobs: true },
};

export function plateauStyle(machines: number): Style {
  return machines <= 2 ? FEW_MACHINES : MORE_MACHINES;
}
