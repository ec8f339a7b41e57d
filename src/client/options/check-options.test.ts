import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../common/model/settings.ts';
import { createParser, parse } from '../direct.ts';
import { toSettings } from './check-options.ts';

test.each([
  [{ whiteSpace: 'keep' }, /options\.whiteSpace is not an option.*whitespace, include/],
  [{ constructor: 1 }, /options\.constructor is not an option/],
  [{ whitespace: 'none' }, /options\.whitespace .*'trim-start', 'drop-blank', 'trim', 'collapse', 'keep'.*'none'/],
  [{ mode: null }, /'strict', 'tolerant', 'recover', but found null/],
  [{ structure: 1 }, /'document', 'sequence', 'slice'/],
  [{ include: 'comment' }, /options\.include to be an array/],
  [{ include: ['cdata', 'pi'] }, /options\.include\[1\] .*'instruction'/],
  [{ namespaces: 'yes' }, /a boolean/],
  [{ prefixes: { a: 1 } }, /options\.prefixes\['a'\] to be a string/],
  [{ entities: new Map([['a', 'b']]) }, /a plain object, but found \[Map\]/],
  [{ external: { 'a.dtd': 1 } }, /a string, a Uint8Array or a Blob/],
  [{ splitText: 0 }, /a whole number/],
  [{ splitText: 1.5 }, /a whole number/],
  [{ splitText: '8' }, /a whole number/],
  [{ entry: 1 }, /a string or a RegExp/],
  [{ limits: { deep: 1 } }, /options\.limits\.deep is not an option.*depth, attributes/],
  [{ limits: { depth: Number.NaN } }, /options\.limits\.depth to be a number/],
  [{ limits: { depth: -1 } }, /0 or more/],
  [{ signal: new AbortController() }, /an AbortSignal, but found \[AbortController\]/],
  [{ onProgress: true }, /a function/],
  [null, /options to be a plain object/],
])('parse itself refuses %o', (options, message) => {
  expect(() => parse('<a/>', options)).toThrow(TypeError);
  expect(() => parse('<a/>', options)).toThrow(message);
});

test.each([
  [{ workers: 0 }, /a whole number/],
  [{ scanner: 'fast' }, /'auto', 'simd', 'portable'/],
  [{ worker: 1 }, /workers, createWorker, scanner/],
])('createParser refuses %o', (options, message) => {
  expect(() => createParser(options)).toThrow(message);
});

test('an undefined option takes its default', () => {
  expect(toSettings({ mode: undefined, limits: { depth: undefined } })).toEqual(toSettings({}));
  expect(toSettings({ limits: { depth: Infinity } }).limits).toEqual({ ...DEFAULT_LIMITS, depth: Infinity });
});

test('a prefix turns namespaces on', () => {
  expect(toSettings({ prefixes: {} }).namespaces).toBe(false);
  expect(toSettings({ prefixes: { a: 'urn:a' }, namespaces: false }).namespaces).toBe(true);
});

test('settings made from reactive proxies can be posted to a worker', () => {
  const reactive = (value) => new Proxy(value, {});
  const options = { include: reactive(['cdata']), arrays: reactive(['a']), prefixes: reactive({ a: 'urn:a' }) };
  expect(structuredClone(toSettings(reactive(options)))).toMatchObject(options);
});
