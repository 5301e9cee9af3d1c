import { createRequire } from 'node:module';
import type { ValidateFunction } from 'ajv';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, messageOf, quoted } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import type { Source } from './source.js';

export interface JsonDocument {
  value: unknown;
  /** The line on which an object or an array begins. */
  lineOf(container: unknown): number | undefined;
}

/** Parses JSON that may have comments and trailing commas. The comments go on record as unused. */
export function parseJson(text: string, source: Source): JsonDocument {
  // Only an export is this long. It is plain JSON with its numbers in strings, and the native parser is far quicker.
  if (text.length > LIMITS.fileBytes) return { value: parsedNatively(text), lineOf: () => undefined };
  // An export has its exact numbers in strings already, and its lists may be of any length.
  const isExport = text.includes('"formatVersion"');
  const lines = new WeakMap<object, number>();
  const root: unknown[] = [];
  const open: object[] = [root];
  const sizes = [0];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (!isExport && ++sizes[open.length - 1] > LIMITS.jobs)
      throw new InputError(`line ${lines.get(parent)}: this list is longer than the limit of ${LIMITS.jobs} jobs`);
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would treat the key __proto__ specially.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object, line: number): void => {
    add(container);
    lines.set(container, line + 1);
    sizes[open.length] = 0;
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
        add(!isExport && typeof value === 'number' ? text.slice(offset, offset + length) : value),
      onComment: (offset, length, line) => source.line(line + 1, text.slice(offset, offset + length)),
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

type Schema = 'certificate' | 'proof' | 'adversary' | 'bound';

/** The build has compiled the published schemas. */
function validatorOf(schema: Schema): ValidateFunction {
  return createRequire(import.meta.url)(`../../../schemas/${schema}.cjs`);
}

export function isValid(schema: Schema, value: unknown): boolean {
  return validatorOf(schema)(value);
}

export function validated<T>(schema: Schema, value: unknown): T {
  const validate = validatorOf(schema);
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
