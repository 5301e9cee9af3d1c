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
  /** Whether there is a ladder for each number of jobs and of restarts, in which ties are one stone. Else there is one. */
  hasLadders: boolean;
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

const NEAR_THE_LEADER = {
  hasLadders: false,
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

/** How far an island of each style lowers a plateau. Further makes restarts easier to find, but fewer carry back. */
export const DROPS: readonly number[] = [0.075, 0.11];

/** A plateau would fill a single ladder with its ties, and the way off it leads through cases that score far lower. */
export const PLATEAU_STYLE: Style = {
  hasLadders: true,
  width: 15,
  window: 0.3,
  tournament: 6,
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
