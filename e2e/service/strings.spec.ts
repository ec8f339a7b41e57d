/** In Chromium, strings are made by a WebAssembly module that the unit tests' engine cannot run. */
import fc from 'fast-check';
import { expect, test } from '../support/fixtures.ts';

// The first and the last character of each length in UTF-8, and ASCII on either side of a block of eight.
const piece = fc.constantFrom(
  ...['a', '\x7f', '\x80', '\u07ff', '\u0800', '\ud7ff', '\ue000', '\ufeff', '\ufffd', '\u{10000}', '\u{10ffff}'],
  ...['é', '語', '😀', '7 bytes', '8 bytes.', 'nine byte', '\\'],
);
const texts = fc
  .sample(fc.array(piece, { maxLength: 30, size: 'max' }), { seed: 808, numRuns: 3000 })
  .map((pieces) => pieces.join(''));

test('every string arrives as it was, without a TextDecoder', async ({ packagePage }) => {
  const result = await packagePage.evaluate(async (values) => {
    let decodes = 0;
    TextDecoder.prototype.decode = new Proxy(TextDecoder.prototype.decode, {
      apply(decode, decoder, parameters) {
        decodes++;
        return decode.apply(decoder, parameters);
      },
    });
    const xml = `<r>${values.map((value) => `<a k="${value}"/>`).join('')}</r>`;
    const records = await xmlfold.parse(xml).records('a', { k: '@k' }).toArray();
    const simdDecodes = decodes;
    await xmlfold.createParser({ scanner: 'portable' }).parse(xml).toArray();
    return { values: records.map(({ k }) => k), simdDecodes, portableDecodes: decodes > simdDecodes };
  }, texts);
  expect(result).toEqual({ values: texts, simdDecodes: 0, portableDecodes: true });
});

test('strings that repeat are told from those that differ in one place', async ({ packagePage }) => {
  const alike = Array.from({ length: 140 }, (_, length) =>
    Array.from({ length }, (_, at) => `${'x'.repeat(at)}é${'x'.repeat(length - at)}`),
  ).flat();
  const values = [...alike, ...alike.toReversed()].flatMap((value) => [value, value]);
  const read = await packagePage.evaluate(async (written) => {
    const xml = `<r>${written.map((value) => `<a k="${value}"/>`).join('')}</r>`;
    return (await xmlfold.parse(xml).records('a', { k: '@k' }).toArray()).map(({ k }) => k).join();
  }, values);
  expect(read === values.join()).toBe(true);
});

test('tags with code of their own keep their attributes, however many there are', async ({ packagePage }) => {
  const wrong = await packagePage.evaluate(async () => {
    const namesOf = (count) => Array.from({ length: count }, (_, index) => (index === 18 ? '__proto__' : `a${index}`));
    const written = Array.from({ length: 30_000 }, (_, index) =>
      namesOf(20 - (index % 20)).map((name, at) => [name, `${index}.${at}`]),
    );
    const xml = `<r>${written.map((pairs) => `<e ${pairs.map(([name, value]) => `${name}="${value}"`).join(' ')}/>`).join('')}</r>`;
    const starts = (await xmlfold.parse(xml).toArray()).filter(({ type, name }) => type === 'start' && name === 'e');
    return written.filter((pairs, index) => `${Object.entries(starts[index].attributes)}` !== `${pairs}`).length;
  });
  expect(wrong).toBe(0);
});

test('parses that take turns within their batches keep their own strings', async ({ packagePage }) => {
  const wrong = await packagePage.evaluate(async () => {
    const names = ['first é', 'second 語', 'third'];
    const textOf = (name, index) => `${name} has the number ${index}`;
    const iterators = names.map((name) => {
      const items = Array.from({ length: 60_000 }, (_, index) => `<a>${textOf(name, index)}</a>`);
      return xmlfold
        .parse(`<r>${items.join('')}</r>`)
        .records('a', { text: '.' })
        [Symbol.asyncIterator]();
    });
    let count = 0;
    for (let index = 0; index < 60_000; index++) {
      for (const [which, name] of names.entries()) {
        if ((await iterators[which].next()).value.text !== textOf(name, index)) count++;
      }
    }
    return count;
  });
  expect(wrong).toBe(0);
});

for (const length of [300_000, 3_000_000]) {
  test(`a value of ${length} characters arrives whole`, async ({ packagePage }) => {
    const isWhole = await packagePage.evaluate(async (count) => {
      const value = `${'x'.repeat(count)}😀`;
      const [start] = await xmlfold.parse(`<a k="${value}"/>`).toArray();
      return start.attributes.k === value;
    }, length);
    expect(isWhole).toBe(true);
  });
}
