import type { Policy } from '../../model/policy.js';

export default {
  name: 'lpt',
  description: 'A free machine starts the largest pending job. Never replaces.',
  replace: (): undefined => undefined,
} satisfies Policy;
