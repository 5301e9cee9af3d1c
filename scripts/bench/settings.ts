export interface Settings {
  seeds: number[];
  /** In seconds, for one run towards one target. */
  cap: number;
  /** How far the reference suprema are proved. */
  proofJobs: number;
  pcmax?: string;
}
