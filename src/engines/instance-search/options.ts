/**
 * Every number that steers the search. Ratios and times are shares of OPT, and work is in rough nanoseconds. The value
 * after "Off" switches a mechanism off, and scripts/bench/ablation.ts measures what is lost then.
 */
export const OPTIONS = {
  // The archive.
  /** How many cases a cell keeps, and how many jobs all the cases of a shelf may have together. */
  cellSize: 8,
  shelfJobs: 2500,
  /** Cases of a cell that are closer than this are taken for variants of one, and the best stays. */
  spacing: 5e-4,
  /** The chance that a case takes the place of one with the same ratio, so that the search wanders among ties. */
  drift: 0.3,
  /** How far below the best of its shelf a case may lie. It is divided by the machines, as the gaps between families are. */
  window: 0.5,
  /** Cases share a cell if the work that they lose on the average machine differs by about this much. */
  lossStep: 0.05,
  /** Whether the eased policy's cells also tell apart which jobs lose work, and when. Off: false. */
  patterns: true,
  /** Whether a case is filed without the machines that it does not need. Off: false. */
  dropsMachines: true,

  // The choice of a parent.
  /** It is the most promising of so many cases. */
  tournament: 40,
  /** What its promise loses when its broods, times the cases that tie with it, grow e-fold. The second is for growing. */
  wear: 0.004,
  growthWear: 0.01,
  /** What its promise loses if it is for the eased policy and loses no work. */
  handicap: 0.04,
  /** In exploring, the most that a job costs on two machines unless it makes the policy lose work. */
  jobCost: 0.09,
  /** The chance, on many machines, that it comes from the next smaller count and grows. Off: 0. */
  fromFewer: 0.55,

  // The making of children.
  /** A parent has a child for each of its jobs, but at most so many. */
  brood: 20,
  /** The chance of one more operator. */
  again: 0.3,
  /** So many ways of adding or dropping a machine are tried, until one stays near the ratio. */
  resizeTries: 10,
  /** The steps of the shortest annealing for each job. Off: 0. */
  annealSteps: 220,
  /** Its highest and its last temperature. */
  hot: 0.01,
  cold: 5e-4,

  // What is spent on a child.
  /** Refining wants children this near the best of their shelf. */
  refiningWindow: 0.05,
  /** A child gets a programme if it is this near what its cell needs, plus an exponential draw with the second mean. */
  near: 0.04,
  nearTail: 0.08,
  /** The chance that a programme keeps all sizes above the second number, so that a new job cannot shrink away. Off: 0. */
  holdsSizes: 0.5,
  smallest: 0.04,
  /** The solver's budget for a child's offline schedule. */
  solverSteps: 3000,
  /** What a climb may still make up. */
  climbGain: 0.015,
  /** How many regions in a row may bring a climb nothing. Off: 0. */
  patience: 3,
  /** By how much a swap of offline machines may lengthen the schedule. */
  overrun: 0.05,
  /** From so many jobs on, a programme starts from the last one's basis and leaves out needless rows. Off: Infinity. */
  largeJobs: 14,

  // The sharing of work.
  /** The share that ignores what has been yielded, among operators and among shelves. Off: 1. */
  evenOperators: 0.25,
  evenShelves: 0.4,
  /** A find's yield falls e-fold for this much below the best of its shelf. The second is for exploring's operators. */
  yieldReach: 0.012,
  exploringReach: 0.05,
  /** What a find for the eased policy yields, beside what is carried back from it. */
  easedYield: 0.5,
  /** The weights of exploring and of easing, where that of refining is 1. Off: 0. */
  exploring: 0.2,
  easing: 0.2,
  /** Both are multiplied by this on a plateau, which is a common ratio that easing lowers by the second number. Off: 1. */
  plateauBoost: 10,
  plateauFall: 0.035,
  /** In looking for a plateau, a ratio counts this much higher for e times as many ties. */
  tieBonus: 0.02,
  /** A count's weight is its number of machines, less one, to this power. */
  countPower: 1.5,
  /** A count is first searched after this much work, times the cube of its machines. */
  opening: 3e5,

  // Easing.
  /** The share by which a constant moves for each machine of the search, and at most. */
  easingStep: 0.1,
  mostEasing: 0.4,
  /** It is chosen after this much work, by so many instances whose numbers stray this far from a case's. */
  easingWork: 8e7,
  samples: 600,
  stray: 0.2,
};
