import { InputError } from '../../core/errors.js';

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A place in a JSON document. It counts as unchecked until it is ticked, or all that it holds is. */
export class Field {
  private readonly children = new Map<string, Field>();
  private isTicked = false;
  /** They stand beside the value in its file, and nothing checks them. */
  comments: string[] = [];

  constructor(
    readonly value: unknown,
    readonly path = '',
  ) {}

  get isGiven(): boolean {
    return this.value !== undefined;
  }

  /** What an object or a list holds. */
  get parts(): Field[] {
    return this.keys.map((key) => this.at(key));
  }

  get keys(): string[] {
    return typeof this.value === 'object' && this.value !== null ? Object.keys(this.value) : [];
  }

  has(key: string): boolean {
    return isObject(this.value) && Object.hasOwn(this.value, key);
  }

  at(key: string): Field {
    const { value, path } = this;
    const isList = Array.isArray(value);
    const inner = isList || this.has(key) ? (value as Record<string, unknown>)[key] : undefined;
    const child =
      this.children.get(key) ?? new Field(inner, isList ? `${path}[${key}]` : path ? `${path}.${key}` : key || '""');
    this.children.set(key, child);
    return child;
  }

  /** The object under this key, or else this field itself. */
  inner(key: string): Field {
    return isObject(this.at(key).value) ? this.at(key) : this;
  }

  items(): Field[] {
    if (!Array.isArray(this.value)) throw new InputError(`${this.path} must be a list`);
    return this.parts;
  }

  tick(): void {
    this.isTicked = true;
  }

  /** The paths of the largest parts of which nothing is ticked. */
  unchecked(): string[] {
    if (this.isTicked) return this.comments;
    const paths = this.path && !this.isTouched ? [this.path] : this.parts.flatMap((part) => part.unchecked());
    return [...paths, ...this.comments];
  }

  private get isTouched(): boolean {
    return this.isTicked || [...this.children.values()].some((child) => child.isTouched);
  }
}
