/** Checks callers' options, and copies them into settings that can cross to the worker. */
import { DEFAULT_LIMITS, type Limits, type Settings } from '../../common/model/settings.ts';
import { asBytes, isBlob, showValue, tagOf } from '../platform/platform-types.ts';
import type { ParseOptions, ParserOptions } from './options.ts';

/** Throws a `TypeError` unless the value is valid. `name` is the value's path, such as `options.limits.depth`. */
export type Check = (value: unknown, name: string) => void;

export function toSettings(options: ParseOptions): Settings {
  const limitChecks = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, atLeast(0)]));
  fields({
    whitespace: oneOf('trim-start', 'drop-blank', 'trim', 'collapse', 'keep'),
    include: arrayOf(oneOf('cdata', 'comment', 'instruction', 'doctype')),
    namespaces: ofType('boolean'),
    prefixes: recordOf(ofType('string')),
    variables: variableValues(),
    arrays: arrayOf(ofType('string')),
    positions: ofType('boolean'),
    splitText: wholeNumber(),
    structure: oneOf('document', 'sequence', 'slice'),
    mode: oneOf('strict', 'tolerant', 'recover'),
    lookAhead: ofType('boolean'),
    encoding: ofType('string'),
    fallbackEncoding: ofType('string'),
    entry: rule('a string or a RegExp', (value) => typeof value === 'string' || tagOf(value) === 'RegExp'),
    entries: rule('a boolean or a RegExp', (value) => typeof value === 'boolean' || tagOf(value) === 'RegExp'),
    entities: recordOf(ofType('string')),
    external: recordOf(
      rule('a string, a Uint8Array or a Blob', (value) => typeof value === 'string' || isBlob(value) || asBytes(value)),
    ),
    limits: fields(limitChecks),
    signal: rule('an AbortSignal', (value) => typeof (value as AbortSignal | null)?.aborted === 'boolean'),
    onProgress: ofType('function'),
    onWarning: ofType('function'),
  } satisfies Record<keyof ParseOptions, Check>)(options, 'options');
  if (options.entries && options.entry !== undefined)
    throw new TypeError('Give options.entry or options.entries, not both.');
  if (options.lookAhead) oneOf('recover')(options.mode, 'options.mode, with lookAhead,');

  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) limits[name] = options.limits?.[name] ?? limits[name];
  // Every array and object is copied, because the proxies of reactive frameworks cannot be posted to a worker.
  const prefixes = { ...options.prefixes };
  return {
    whitespace: options.whitespace ?? null,
    include: [...(options.include ?? [])],
    namespaces: options.namespaces || Object.keys(prefixes).length > 0,
    prefixes,
    variables: { ...options.variables },
    arrays: [...(options.arrays ?? [])],
    positions: options.positions ?? false,
    splitText: options.splitText ?? Infinity,
    structure: options.structure ?? 'document',
    mode: options.mode ?? 'tolerant',
    lookAhead: options.lookAhead ?? false,
    encoding: options.encoding ?? null,
    fallbackEncoding: options.fallbackEncoding ?? null,
    entry: options.entry ?? null,
    entries: options.entries ?? false,
    entities: new Map(Object.entries(options.entities ?? {})),
    external: new Map(Object.entries(options.external ?? {}).map(([id, content]) => [id, asBytes(content) ?? content])),
    limits,
  };
}

export function checkParserOptions(options: ParserOptions): void {
  fields({
    workers: wholeNumber(),
    createWorker: ofType('function'),
    scanner: oneOf('auto', 'simd', 'portable'),
  } satisfies Record<keyof ParserOptions, Check>)(options, 'options');
}

/** An object with only these keys. One that is `undefined` counts as absent. */
export function fields(checks: Record<string, Check>, noun = 'an option'): Check {
  return (object: unknown, name: string): void => {
    for (const [key, value] of entriesOf(object, name)) {
      if (!Object.hasOwn(checks, key)) {
        throw new TypeError(`${name}.${key} is not ${noun}. The valid ones are ${Object.keys(checks).join(', ')}.`);
      }
      if (value !== undefined) checks[key](value, `${name}.${key}`);
    }
  };
}

export function recordOf(check: Check): Check {
  return (object: unknown, name: string): void => {
    for (const [key, value] of entriesOf(object, name)) check(value, `${name}[${showValue(key)}]`);
  };
}

export function variableValues(): Check {
  return recordOf(rule('a string or a number', (value) => typeof value === 'string' || typeof value === 'number'));
}

export function oneOf(...valid: string[]): Check {
  return rule(`one of ${valid.map(showValue).join(', ')}`, (value) => valid.includes(value as string));
}

export function ofType(type: 'string' | 'boolean' | 'function'): Check {
  return rule(`a ${type}`, (value) => typeof value === type);
}

export function rule(expected: string, isValid: (value: unknown) => unknown): Check {
  return (value: unknown, name: string): void => {
    if (!isValid(value)) throw new TypeError(`Expected ${name} to be ${expected}, but found ${showValue(value)}.`);
  };
}

export function arrayOf(check: Check): Check {
  return (array: unknown, name: string): void => {
    rule('an array', Array.isArray)(array, name);
    for (const [index, value] of (array as unknown[]).entries()) check(value, `${name}[${index}]`);
  };
}

function atLeast(least: number): Check {
  return rule(`a number, ${least} or more`, (value) => typeof value === 'number' && value >= least);
}

function wholeNumber(): Check {
  return rule('a whole number, 1 or more', (value) => Math.floor(Number(value)) === value && value >= 1);
}

/** A Map is refused rather than read as an object with no keys. */
function entriesOf(object: unknown, name: string): [string, unknown][] {
  rule('a plain object', (value) => /^(Object|Module)$/.test(tagOf(value)))(object, name);
  return Object.entries(object as object);
}
