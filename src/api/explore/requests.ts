import { Ajv } from 'ajv';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { BUILT_IN } from '../../core/policies/built-in/registry.js';
import { FORMAT_NAMES } from '../../formats/export-formats.js';
import { list, object, whole } from '../../runs/executors/schemas.js';
import type { Draft, ExportRequest, History, KeepRequest, TaskRequest, ViewRequest } from './protocol.js';

export const MOST_BODY_BYTES = 2 ** 20;

const between = (minimum: number, maximum: number): object => ({ type: 'number', minimum, maximum });
const oneOfKinds = (...oneOf: object[]): object => ({ type: 'object', discriminator: { propertyName: 'kind' }, oneOf });

const TEXT = { type: 'string', maxLength: 1000 };
const FLAG = { type: 'boolean' };

const DRAFT = object(
  {
    machines: { ...TEXT, ...whole(1, LIMITS.searchMachines), type: ['integer', 'string'] },
    policy: { enum: [...BUILT_IN.keys()] },
    jobs: { ...list(object({ release: TEXT, size: TEXT }), LIMITS.searchJobs), minItems: 1 },
    params: { type: 'object', maxProperties: 200, propertyNames: TEXT, additionalProperties: TEXT },
    xi: TEXT,
  },
  ['policy'],
);
const HISTORY = object({
  past: { type: 'array', items: DRAFT },
  draft: DRAFT,
  future: { type: 'array', items: DRAFT },
});

const HANDLE = oneOfKinds(
  object({ kind: { enum: ['release', 'size'] }, job: whole(0, LIMITS.searchJobs - 1) }),
  object({ kind: { const: 'parameter' }, name: TEXT }),
);

const GESTURE = { handle: HANDLE, from: TEXT, unit: TEXT };
const MOVE = oneOfKinds(
  object({
    ...GESTURE,
    kind: { const: 'drag' },
    by: between(-100, 100),
    snapWithin: between(0, 1),
  }),
  object({ ...GESTURE, kind: { const: 'step' }, steps: whole(-100, 100), snaps: FLAG }),
);

const ajv = new Ajv({ discriminator: true, allowUnionTypes: true });

function checker<T>(name: string, schema: object): (value: unknown) => T {
  const isValid = ajv.compile<T>(schema);
  return (value) => {
    if (isValid(value)) return value;
    throw new InputError(ajv.errorsText(isValid.errors, { dataVar: name }));
  };
}

export const checkedDraft = checker<Draft>('instance', DRAFT);
export const checkedHistory = checker<History>('history', HISTORY);
export const checkedKeep = checker<KeepRequest>('request', object({ history: HISTORY, replaces: TEXT }, ['replaces']));
export const checkedTask = checker<TaskRequest>('request', object({ draft: DRAFT }));
export const checkedExport = checker<ExportRequest>(
  'request',
  object({ draft: DRAFT, format: { enum: FORMAT_NAMES }, standalone: FLAG }),
);
export const checkedView = checker<ViewRequest>(
  'request',
  object(
    {
      draft: DRAFT,
      width: between(100, 4000),
      horizon: TEXT,
      isDragging: FLAG,
      move: MOVE,
      isThorough: FLAG,
    },
    ['horizon', 'isDragging', 'move'],
  ),
);
