import type { PolicyId } from '../../../core/policies/target.js';

/** An instance as one of the readers found it, before its numbers are read. */
export interface Draft {
  machines?: number;
  jobs: { release: string; size: string; place: string }[];
  /** The policy that an exported file was made for. */
  policy?: PolicyId;
  /** The whole certificate, unchecked, if the instance came in one. */
  certificate?: object;
}
