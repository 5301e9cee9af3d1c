import type { JSX } from 'preact';
import type { Outcome } from '../src/api/explore/protocol.js';
import { withRoots } from './looks.js';
import type { Session } from './session.js';

/** A draft that has no result shows none, and never that of an earlier one. */
export function Ratio({ session }: { session: Session }): JSX.Element {
  const { outcome, stage } = session;
  return (
    <section id="ratio" aria-label="Ratio" aria-live="polite" aria-busy={stage !== 'settled'}>
      <h2>ALG / OPT{outcome?.gap && ' is at least'}</h2>
      <p class="decimal">{outcome?.ratio.decimal ?? '–'}</p>
      {outcome && <Facts outcome={outcome} isSolving={stage !== 'settled'} />}
    </section>
  );
}

/** A line may break after a fraction's stroke, but never within a number. */
function inParts(text: string): (string | JSX.Element)[] {
  return withRoots(text)
    .split(/(?<=\/)/)
    .flatMap((part) => [part, <wbr />]);
}

function Facts({ outcome, isSolving }: { outcome: Outcome; isSolving: boolean }): JSX.Element {
  const { ratio, alg, opt, gap, limit, alarm } = outcome;
  return (
    <>
      <p class="exact" title={ratio.exact}>
        {inParts(ratio.exact)}
      </p>
      <dl>
        <dt>ALG</dt>
        <dd>{inParts(alg)}</dd>
        <dt>OPT</dt>
        <dd>{inParts(gap ? `${gap.optAtLeast} to ${opt}` : opt)}</dd>
        {limit && <dt>limit</dt>}
        {limit && (
          <dd class="limit" title={`${limit.decimal} as ξ → 0`}>
            {limit.isProven ? '' : 'at least '}
            {inParts(limit.exact)}
          </dd>
        )}
      </dl>
      {gap && (
        <p class="gap">
          OPT is not proven{isSolving && ' yet'}. The ratio is at most {gap.ratioAtMost}.
        </p>
      )}
      {alarm && <p class="alarm">{alarm}</p>}
    </>
  );
}
