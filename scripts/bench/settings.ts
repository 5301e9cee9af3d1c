export interface Settings {
  seeds: number[];
  /** In seconds, for one run towards one target. */
  cap: number;
  /** The names of the groups of targets, for `release` and `ablation`. */
  groups: string[];
  /** How far the reference suprema are proved. */
  proofJobs: number;
  /** How many random cases to keep, and the seed that draws them. */
  cases: number;
  draw: string;
  /** If not 0, the truth about a random case comes from a hunt this long instead of a proof. */
  truthSeconds: number;
  release?: string;
  /** A native program to compare with. proofs.ts and many.ts say what each expects of it. */
  peer?: string;
  pcmax?: string;
}
