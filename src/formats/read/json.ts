import { createRequire } from 'node:module';
import type { ValidateFunction } from 'ajv';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, messageOf, quoted } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';

export interface JsonDocument {
  value: unknown;
  /** The line on which an object or an array begins. */
  lineOf(container: unknown): number | undefined;
}

/** Parses JSON that may have comments and trailing commas. With `numbersAsText`, a number stays as it was typed. */
export function parseJson(text: string, numbersAsText: boolean): JsonDocument {
  // Only an export is this long. It is plain JSON with its numbers in strings, and the native parser is far quicker.
  if (text.length > LIMITS.fileBytes) return { value: parsedNatively(text), lineOf: () => undefined };
  const lines = new WeakMap<object, number>();
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would treat the key __proto__ specially.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object, line: number): void => {
    add(container);
    lines.set(container, line + 1);
    if (open.push(container) > LIMITS.nesting)
      throw new InputError(`line ${line + 1}: nested deeper than the limit of ${LIMITS.nesting}`);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty: (name, _offset, _length, line) => {
        if (Object.hasOwn(open[open.length - 1], name))
          throw new InputError(`line ${line + 1}: the key ${quoted(name)} appears twice`);
        key = name;
      },
      onLiteralValue: (value, offset, length) =>
        add(numbersAsText && typeof value === 'number' ? text.slice(offset, offset + length) : value),
      onError: (code, offset, length, line, column) => {
        const cause = printParseErrorCode(code)
          .replace(/(?<=.)[A-Z]/g, ' $&')
          .toLowerCase();
        const near = length ? ` at ${quoted(text.slice(offset, offset + length))}` : '';
        throw new InputError(
          `line ${line + 1}, column ${column + 1}: invalid JSON, ${cause}${near}; keys, fractions and roots need double quotes`,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return { value: root[0], lineOf: (container) => lines.get(container as object) };
}

function parsedNatively(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`invalid JSON: ${messageOf(error)}`);
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Checks a value against one of the published schemas, which the build has compiled. */
export function validated<T>(schema: 'instance' | 'certificate' | 'proof' | 'adversary' | 'bound', value: unknown): T {
  const validate: ValidateFunction = createRequire(import.meta.url)(`../../../schemas/${schema}.cjs`);
  if (validate(value)) return value as T;
  const { instancePath = '', message, params } = validate.errors?.[0] ?? {};
  const place = instancePath
    .slice(1)
    .replace(/\/(\d+)/g, '[$1]')
    .replaceAll('/', '.');
  const stray = params?.additionalProperty;
  const cause = stray === undefined ? message : `has the unknown field ${quoted(stray)}`;
  throw new InputError(`${place || `the ${schema}`} ${cause}`);
}
