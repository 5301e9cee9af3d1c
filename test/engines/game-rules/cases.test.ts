import { describe, expect, it } from 'vitest';
import { parseAdversary } from '#src/engines/game-rules/adversary.js';
import { Analysis } from '#src/engines/game-rules/cases.js';
import { timeFor } from '#src/engines/game-rules/reasons.js';
import { exact } from '../../helpers.js';
import { boundOf, CASES, FORK, NEVER } from './games.js';

describe('the case analysis', () => {
  it('gives reasons that count the jobs right, and claim no more than the best schedule allows', () => {
    const kinds = new Set();
    for (const input of [FORK, ...CASES.map(({ adversary }) => adversary)]) {
      const adversary = parseAdversary(input);
      const { stages } = new Analysis(adversary, exact(boundOf(input).ratio.exact), 400, NEVER);
      for (const { due, cases } of stages) {
        for (const { reason, makespan, position } of cases.flatMap(({ ending }) => ending ?? [])) {
          kinds.add(reason.kind);
          if (reason.kind !== 'crowd') continue;
          const { alone, pair, crowd, together } = reason;
          const ends = (alone.length ? [pair, together] : [together]).map((jobs) => due.release.add(timeFor(jobs)));
          expect(ends.some((end) => end.le(makespan))).toBe(true);
          expect(crowd.length).toBeGreaterThan((together.length - 1) * (adversary.machines - alone.length));
          expect(position).toEqual(expect.arrayContaining([...alone, ...crowd]));
        }
      }
    }
    expect(kinds).toContain('crowd');
  });
});
