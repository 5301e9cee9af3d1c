import { messageOf } from '../../core/errors.js';
import { policySource } from '../policy.js';
import type { PolicyState } from './view.js';

const LEAST_REST_MS = 200;
/** The rest between two compilations, as a multiple of the time that one takes. */
const REST_FACTOR = 10;

/**
 * A policy, compiled anew for as long as a page asks. That sees every kind of change, such as an import that is
 * created later or a link that points elsewhere. Compiling runs none of its code.
 */
export class WatchedPolicy {
  private latest: Promise<PolicyState> | undefined;
  private restsUntil = 0;

  constructor(private readonly policy: string) {}

  get state(): Promise<PolicyState> {
    if (!this.latest || performance.now() > this.restsUntil) this.latest = this.compile();
    return this.latest;
  }

  private async compile(): Promise<PolicyState> {
    const began = performance.now();
    this.restsUntil = Number.POSITIVE_INFINITY;
    try {
      return { source: await policySource(this.policy) };
    } catch (error) {
      return { problem: messageOf(error) };
    } finally {
      this.restsUntil = performance.now() + Math.max(LEAST_REST_MS, REST_FACTOR * (performance.now() - began));
    }
  }
}
