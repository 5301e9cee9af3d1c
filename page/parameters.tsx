import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Handle, ParameterView, Start } from '../src/api/explore/protocol.js';
import { Field } from './field.js';
import { beginDrag, stepByKey } from './gestures.js';
import { percent } from './looks.js';
import { type Session, withNumber } from './session.js';

export function Parameters({ session, start }: { session: Session; start: Start }): JSX.Element {
  const mostMachines = start.limits.machines;
  const { draft, policy, refusal } = session;
  const hasXi = draft.jobs.some(({ release, size }) => /ξ|xi/.test(release + size));
  const isXiFlawed = refusal?.startsWith('ξ');
  const setMachines = (text: string): void => {
    const isCount = /^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= mostMachines;
    session.edit({ ...session.draft, machines: isCount ? Number(text) : text });
  };
  const { given, builtIn } = start.policies;
  const choose = (name: string): void =>
    session.edit({ ...session.draft, params: {}, policy: name === given ? undefined : name });
  return (
    <section id="parameters" aria-label="Parameters">
      <h2>Policy and parameters</h2>
      <select
        aria-label="policy"
        value={draft.policy ?? given}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        {[...new Set([given, ...builtIn])].map((name) => (
          <option value={name}>{name.replace(/.*[/\\]/, '')}</option>
        ))}
      </select>
      {policy?.parameters.map((parameter) => (
        <Parameter key={parameter.name} session={session} parameter={parameter} />
      ))}
      <div class="parameter">
        <span class="symbol">m</span>
        <Field
          label="machines"
          value={String(draft.machines)}
          isFlawed={typeof draft.machines === 'string'}
          onCommit={setMachines}
        />
        <span class="hint">machines, 1 to {mostMachines}</span>
      </div>
      {(hasXi || isXiFlawed) && (
        <div class="parameter">
          <span class="symbol">ξ</span>
          <Field
            label="ξ"
            value={draft.xi}
            isFlawed={isXiFlawed}
            onCommit={(xi) => session.edit({ ...session.draft, xi })}
          />
          <span class="hint">a small gap, typed as xi</span>
        </div>
      )}
    </section>
  );
}

function Parameter({ session, parameter }: { session: Session; parameter: ParameterView }): JSX.Element {
  const { name, symbol, description, at } = parameter;
  const handle: Handle = { kind: 'parameter', name };
  // An open range follows the value. It must not shrink under the pointer.
  const range = useRef(parameter);
  if (!session.isDragging) range.current = parameter;
  const { low, high } = range.current;
  const unit = String(high - low || 1);
  const share = Math.min(1, Math.max(0, (at - low) / Number(unit)));
  const onPointerDown = (event: PointerEvent): void => {
    const track = event.currentTarget as Element;
    const { left, width } = track.getBoundingClientRect();
    const origin = event.target === track ? left + share * width : undefined;
    beginDrag(session, event, handle, { unit, pixels: width }, origin);
  };
  return (
    <div class="parameter" title={description}>
      <span class="symbol">{symbol}</span>
      <Field
        label={name}
        value={session.textOf(handle)}
        isTie={session.tie?.kind === 'parameter' && session.tie.name === name}
        isFlawed={session.refusal?.startsWith(`parameter ${name} of`)}
        onCommit={(text) => session.edit(withNumber(session.draft, handle, text))}
      />
      <div
        class="track"
        role="slider"
        tabIndex={0}
        aria-label={`move ${name}`}
        aria-valuemin={low}
        aria-valuemax={high}
        aria-valuenow={at}
        aria-valuetext={session.textOf(handle)}
        onPointerDown={onPointerDown}
        onKeyDown={(event) => stepByKey(session, event, handle, unit)}
      >
        <span class="thumb" style={{ left: percent(share) }} />
      </div>
    </div>
  );
}
