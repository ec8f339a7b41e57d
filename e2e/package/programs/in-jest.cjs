/** A user's Jest test, which must pass with no configuration in the node and the jsdom environment. */
const { Readable } = require('node:stream');
const { gzipSync } = require('node:zlib');
const { field, parse, serializeStream, XmlError } = require('xmlfold');

const text = '<a>é</a>';
const large = `<a>${Array.from({ length: 100_000 }, (_, index) => `<b>${index}</b>`).join('')}</a>`;

test.each([
  ['a string', () => text],
  ['a Buffer', () => Buffer.from(text)],
  ['a File', () => new File([text], 'a.xml')],
  ['a Readable', () => Readable.from([text])],
  ['UTF-16', () => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Latin-1', () => Buffer.from(`<?xml version="1.0" encoding="iso-8859-1"?>${text}`, 'latin1')],
])('reads %s', async (_name, source) => {
  const events = await parse(source(), { signal: new AbortController().signal }).toArray();
  expect(events[1]).toStrictEqual({ type: 'text', text: 'é' });
});

test('reads a gzip of many batches while timers are fake', async () => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
  const records = parse(gzipSync(large)).records('b', { value: field.number('.') });
  expect(await records.fold((sum, { value }) => sum + value, 0).finally(jest.useRealTimers)).toBe(4_999_950_000);
});

test('makes outlines and streams', async () => {
  const onUpdate = jest.fn();
  const outline = await parse(text).outline({ onUpdate });
  expect(onUpdate).toHaveBeenLastCalledWith(outline);
  const { value } = await serializeStream(await parse(text).toArray())
    .getReader()
    .read();
  expect(Buffer.from(value).toString()).toBe(text);
});

test('fails with the XmlError of either entry', async () => {
  await expect(parse('<a>').toArray()).rejects.toBeInstanceOf(XmlError);
  expect(require('xmlfold/direct').XmlError).toBe(XmlError);
});
