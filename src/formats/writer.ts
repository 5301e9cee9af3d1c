import type { Finding } from '../core/findings/finding.js';
import type { Formula } from '../engines/explain/formula.js';
import type { Story } from '../engines/explain/story.js';
import type { Bound } from '../engines/game-rules/bound.js';
import type { Proof } from '../engines/prover/proof.js';

/** What an export format can write. `width` is that of a figure, in points. */
export interface Writer {
  /** `story` runs the policy again for its reasons, so only a format that tells them calls it. */
  finding(finding: Finding, given: { width?: number; story(): Story }): string;
  /** Without it, a proof's worst instance is written as a finding. `story` is that of `tight`, which is this instance. */
  proof?(proof: Proof, given: { tight: Finding; story(): Story }): string;
  /** Without it, a bound is refused. */
  bound?(bound: Bound, width?: number): string;
  /** Without it, `--no-lemma` is refused. */
  boundWithoutLemma?(bound: Bound): string;
  /** A finding for all parameters. Without it, `--formula` is refused. */
  formula?(finding: Finding, formula: Formula, story: Story): string;
  /** Makes a whole document. Without it, what is written is whole already. */
  standalone?(body: string): string;
  /** It lists the jobs as data, so it has room for any number. */
  isData?: boolean;
}
