import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { outcomeOf } from '../../../testing/outcomes.ts';
import { damaged, EXTERNAL, wellFormed } from '../../../testing/random-xml.ts';

const seed = Number(process.env.XMLFOLD_FUZZ_SEED ?? 1);
const scale = Number(process.env.XMLFOLD_FUZZ_SCALE ?? 1);
const everything = { whitespace: 'keep', include: ['cdata', 'comment', 'instruction', 'doctype'], external: EXTERNAL };

const anyOptions = fc.noBias(
  fc.record({
    mode: fc.constantFrom('recover', 'recover', 'tolerant', 'strict'),
    structure: fc.constantFrom('document', 'sequence', 'slice'),
    whitespace: fc.constantFrom('keep', 'trim-start', 'drop-blank', 'trim', 'collapse'),
    include: fc.subarray(everything.include),
    namespaces: fc.boolean(),
    positions: fc.constantFrom(true, true, false),
    splitText: fc.constantFrom(undefined, undefined, 1, 5),
    external: fc.constantFrom(EXTERNAL, {}),
  }),
);

const smallLimits = fc.oneof(
  fc.record({ tokenBytes: fc.integer({ min: 1, max: 400 }) }),
  fc.record({ tokenBytes: fc.integer({ min: 20, max: 90 }) }),
  fc.record({ inputBytes: fc.integer({ min: 1, max: 400 }) }),
  fc.record({ depth: fc.integer({ min: 1, max: 3 }), nameBytes: fc.integer({ min: 8, max: 41 }) }),
  fc.record({ attributes: fc.integer({ min: 1, max: 3 }), namespaces: fc.integer({ min: 1, max: 2 }) }),
);

/** Chunks of these sizes, over and over. */
const anyChunks = fc.array(fc.constantFrom(1, 1, 2, 3, 5, 17, 64), { minLength: 1, maxLength: 4 }).map(
  (sizes) =>
    function* (bytes) {
      for (let start = 0, index = 0; start < bytes.length; index++) {
        const end = start + sizes[index % sizes.length];
        yield* [bytes.subarray(start, end), ''];
        start = end;
      }
    },
);

function holds(runs, ...property) {
  return fc.assert(fc.asyncProperty(...property), { seed, numRuns: runs * scale, includeErrorInReport: true });
}

function expectBalance(events) {
  const open = [];
  for (const event of events) {
    if (event.type === 'start') open.push(event.name);
    if (event.type === 'end') expect(event.name).toBe(open.pop());
  }
  expect(open).toEqual([]);
}

describe('on damaged documents', { timeout: 120_000 * scale }, () => {
  test('neither the scanner nor the chunks change the outcome, nor does reading all with care', () =>
    holds(1500, damaged, anyOptions, anyChunks, async (bytes, options, chunks) => {
      const outcome = await outcomeOf(bytes, options);
      expect(await outcomeOf(bytes, options, 'simd', chunks)).toEqual(outcome);
      expect(await outcomeOf(bytes, options, 'portable')).toEqual(outcome);
      expect(await outcomeOf(bytes, options, 'grammar')).toEqual(outcome);
    }));

  test('a limit is passed at the same place whatever the scanner and the chunks', () =>
    holds(700, damaged, anyOptions, smallLimits, anyChunks, async (bytes, others, limits, chunks) => {
      const options = { ...others, limits, splitText: undefined };
      // A text can begin so far before its limit is passed that its line is no longer there to be shown.
      const withoutExcerpt = (outcome) => ({ ...outcome, error: { ...outcome.error, excerpt: '' } });
      const outcome = withoutExcerpt(await outcomeOf(bytes, options));
      expect(withoutExcerpt(await outcomeOf(bytes, options, 'simd', chunks))).toEqual(outcome);
      expect(withoutExcerpt(await outcomeOf(bytes, options, 'portable', chunks))).toEqual(outcome);
    }));

  test('recover mode balances its events, and warns wherever the default mode fails', () =>
    holds(1500, damaged, async (bytes) => {
      const options = { ...everything, encoding: 'utf-8' };
      const recovered = await outcomeOf(bytes, { ...options, mode: 'recover' });
      const plain = await outcomeOf(bytes, options);
      expectBalance(recovered.events);
      if (!plain.error) expect(recovered).toEqual(plain);
      else if (!recovered.error) expect(recovered.warnings.length).toBeGreaterThan(plain.warnings.length);
      else expect([...recovered.events, ...plain.events].filter(({ type }) => type === 'start')).toEqual([]);
    }));

  test('recover mode finds an element after any damage', () =>
    holds(1000, damaged, async (bytes) => {
      const followed = new Uint8Array([...bytes, ...new TextEncoder().encode('\n<last/>')]);
      const { events, error } = await outcomeOf(followed, { mode: 'recover', encoding: 'utf-8' });
      expect(error).toBeNull();
      expect(events).not.toEqual([]);
    }));
});

describe('on well-formed documents', { timeout: 120_000 * scale }, () => {
  test('every mode gives the same events and no warning', () =>
    holds(500, wellFormed, async (text) => {
      const options = { ...everything, namespaces: true, positions: true };
      const { events } = await outcomeOf(text, options);
      for (const mode of ['strict', 'tolerant', 'recover']) {
        expect(await outcomeOf(text, { ...options, mode })).toEqual({ events, warnings: [], error: null });
      }
    }));

  test('a cut at any byte keeps every event up to the last end tag before it', () =>
    holds(25, wellFormed, async (text) => {
      const bytes = new TextEncoder().encode(text);
      const options = { ...everything, mode: 'recover' };
      const { events } = await outcomeOf(bytes, options);
      // Without recovery, the events before the fault are those that the bytes before the cut complete.
      for (let cut = 0; cut < bytes.length; cut++) {
        const before = (await outcomeOf(bytes.subarray(0, cut), everything)).events;
        const count = before.findLastIndex(({ type }) => type === 'end') + 1;
        const recovered = (await outcomeOf(bytes.subarray(0, cut), options)).events;
        expect(recovered.slice(0, count)).toEqual(events.slice(0, count));
        expectBalance(recovered);
      }
    }));

  test('places agree with a count of the characters before them', () =>
    holds(500, wellFormed, fc.constantFrom(undefined, 3), anyChunks, async (text, splitText, chunks) => {
      const bytes = Buffer.from(text);
      const lineEnd = text.startsWith("<?xml version='1.1'") ? /\r[\n\x85]?|[\n\x85\u2028]/ : /\r\n?|\n/;
      const { events } = await outcomeOf(text, { ...everything, positions: true, splitText }, 'simd', chunks);
      for (const { type, line, column, offset, text: content } of events) {
        const lines = bytes
          .toString('utf8', 0, offset)
          .replace(/^\ufeff/, '')
          .split(lineEnd);
        const [first] = bytes.toString('utf8', offset, offset + 4).replace(lineEnd, '\n');
        expect([line, column]).toEqual([lines.length, [...lines.at(-1)].length + 1]);
        expect(['&', type === 'text' || type === 'cdata' ? [...content][0] : '<', type === 'cdata' && '<']).toContain(
          first,
        );
      }
    }));
});
