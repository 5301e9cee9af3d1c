/** The numbers that steer the growing search. Ratios and times are shares of OPT, and work is in rough nanoseconds. */
export const OPTIONS = {
  /** How many cases a cell of the archive keeps. */
  cellSize: 8,
  /** Cases of a cell that are closer than this are taken for variants of one, and the best stays. */
  spacing: 5e-4,
  /** For a case to take the place of one with the same ratio. */
  drift: 0.1,
  /** How many jobs the cases on one count may have together. */
  shelfJobs: 1500,
  /** How far below the best case on its machines another may lie. */
  window: 0.06,
  /** Cases share a cell if the work that they lose on the average machine differs by about this much. */
  lossStep: 0.05,
  /** A case is padded if fewer than this share of its offline machines hold its ratio down. */
  leastTightShare: 0.7,
  /** A parent is the most promising of so many cases. */
  tournament: 8,
  /** What a case's promise loses each time that its broods grow e-fold, and for being padded. */
  wear: 0.005,
  padding: 0.03,
  /** How many children a parent has in a row. They share its basis. */
  brood: 20,
  /** For a parent to come from fewer machines, from more, or from nowhere. */
  fromFewer: 0.3,
  fromMore: 0.1,
  fromNothing: 0.03,
  /** So many ways of adding or dropping a machine are tried, until one stays near the ratio. */
  resizeTries: 10,
  /** A case that leads its cell has so many broods on the next count. This share of broods is open to those. */
  growths: 3,
  growthShare: 0.6,
  /** How far below the best on its machines such a case may lie. */
  growthWindow: 0.015,
  /** For a child to make one more leap. */
  again: 0.35,
  /** A child gets a programme if it is this near its cell, plus an exponential draw with the second mean. */
  near: 0.03,
  nearTail: 0.04,
  /** What a climb may still make up. */
  gain: 0.015,
  /** How many swaps of offline machines in a row may bring nothing, and by how much one may lengthen the schedule. */
  patience: 3,
  overrun: 0.05,
  /** The first pass gives this much work to each of the counts up to `firstMachines`. */
  firstWork: 12e6,
  firstMachines: 6,
  /** A count above this gets more work, in proportion. */
  evenMachines: 8,
  /** A brood ends early, if a count's turn would otherwise have fewer. */
  leastBroods: 5,
  /** Each pass multiplies the work by the first, and the largest count by the second. */
  workGrowth: 1.5,
  machineGrowth: 1.3,
  /** The share of broods that go to the eased policy, and the factor by which its constant moves. */
  easedShare: 0.15,
  easing: 1.35,
  /** Whether a child's programme starts from its parent's basis. */
  warmStart: true,
  /** Whether a trace leaves out the order of completions that have not happened yet. */
  looseOrder: true,
};
