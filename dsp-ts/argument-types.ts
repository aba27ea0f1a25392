// Checks for the APIs, since plain JavaScript has no compiler to catch a wrong type.

/** `wanted` is a word of `typeof`, or several joined by "or". Null and arrays don't count as objects. */
export function checkType(name: string, value: unknown, wanted: string): void {
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  if (wanted.includes(type)) return;
  throw new TypeError(`${name} must be ${wanted.startsWith('o') ? 'an' : 'a'} ${wanted}, not ${type}`);
}

/** Only the sample rate must be there. */
export function checkOptionTypes(options: object, types: Readonly<Record<string, string>>): void {
  for (const [name, wanted] of Object.entries(types)) {
    const value = (options as Record<string, unknown>)[name];
    if (value !== undefined || name === 'sampleRateHz') checkType(name, value, wanted);
  }
}
