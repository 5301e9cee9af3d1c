// Short ways to write the JSON schemas of tasks, their results, and the requests of `explore`.

export const object = (properties: Record<string, object>, optional: string[] = []): object => ({
  type: 'object',
  properties,
  required: Object.keys(properties).filter((key) => !optional.includes(key)),
  additionalProperties: false,
});
export const list = (items: object, maxItems: number): object => ({ type: 'array', items, maxItems });
export const whole = (minimum: number, maximum: number): object => ({ type: 'integer', minimum, maximum });
export const amount = { type: 'number', minimum: 0 };
export const text = { type: 'string' };
