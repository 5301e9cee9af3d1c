import { InputError, quoted } from '../../../core/errors.js';
import { isSameName, mayCount, NAME_ADVICE, type Role, rivalsSize, roleOf, unitOf } from './names.js';

/** The user's own choice of columns or JSON keys, each by its name or by its place counted from 1. */
export interface ColumnChoice {
  /** `none` releases every job at 0. */
  releaseColumn?: string | number;
  sizeColumn?: string | number;
}

/** The place of the one name that has this role, or -1. */
export function columnOf(names: readonly string[], role: Role): number {
  const matches = names.filter((name) => roleOf(name) === role);
  if (role === 'size' && matches.length === 1) matches.push(...names.filter((name) => rivalsSize(matches[0], name)));
  if (matches.length <= 1) return names.indexOf(matches[0]);
  const advice = role === 'size' || role === 'release' ? `pick one with --${role}-column` : 'keep one';
  throw new InputError(`both ${matches.map(quoted).join(' and ')} could be the ${role}; ${advice}`);
}

/** The place of a column that the user picked, or -1. */
function pickedColumn(names: readonly string[], picked: string | number): number {
  const text = String(picked);
  if (names.includes(text)) return names.indexOf(text);
  if (/^\d+$/.test(text)) return Number(text) <= names.length ? Number(text) - 1 : -1;
  const matches = names.filter((name) => isSameName(name, text));
  return matches.length === 1 ? names.indexOf(matches[0]) : -1;
}

/** Whether one of the names is the one picked for this role or, where none is picked by name, has the role. */
export function isColumnFor(role: 'release' | 'size', names: readonly string[], choice: ColumnChoice): boolean {
  const picked = choice[`${role}Column`];
  const isNamed = typeof picked === 'string' && !/^(\d+|none)$/.test(picked);
  return isNamed ? pickedColumn(names, picked) >= 0 : names.some((name) => roleOf(name) === role);
}

/** Where the two numbers of a job are. A release of -1 means that there is none. */
export function jobColumns(names: readonly string[], choice: ColumnChoice): { release: number; size: number } {
  const listing = names.map(quoted).join(', ');
  const picked = (role: 'release' | 'size'): number | undefined => {
    const wanted = choice[`${role}Column`];
    const column = wanted === undefined ? undefined : pickedColumn(names, wanted);
    if (column !== -1 || (role === 'release' && wanted === 'none')) return column;
    throw new InputError(`--${role}-column ${quoted(String(wanted))} is not one of ${listing}`);
  };
  const chosen = { release: picked('release'), size: picked('size') };
  const free = names.map((name, column) => (column === chosen.release || column === chosen.size ? '' : name));
  const [release, size] = [chosen.release ?? columnOf(free, 'release'), chosen.size ?? columnOf(free, 'size')];
  // A column that has no known meaning may be the release, so it is not taken for granted that there is none.
  const mayHideRelease =
    release < 0 && chosen.release === undefined && free.some((name) => !roleOf(name) && !mayCount(name));
  if (size < 0 || mayHideRelease) throw new InputError(`cannot find both columns among ${listing}; ${NAME_ADVICE}`);
  if (release === size) throw new InputError(`${quoted(names[size])} cannot be both the release and the size`);
  checkUnits([names[release] ?? '', names[size]]);
  return { release, size };
}

export function checkUnits(names: readonly string[]): void {
  const [first, ...rest] = names.filter(unitOf);
  const other = rest.find((name) => unitOf(name) !== unitOf(first));
  if (other) throw new InputError(`${quoted(first)} and ${quoted(other)} are in different units; convert one`);
}
