import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import * as layout from '../memory/layout.ts';
import { clearTree, nodeWord } from './name-tree.ts';
import { acquireScanner } from './scanners.ts';

const settings = { seed: 20_261, numRuns: 4000 };
const encoder = new TextEncoder();
const AREA = 1 << 16;
const twins = [];
let base = 0;

beforeAll(async () => {
  for (const choice of ['simd', 'portable']) twins.push(await acquireScanner(choice));
  for (const { heap } of twins) base = heap.allocate(AREA * 5);
});

// biome-ignore format: a table
const fragments = [
  '<', '>', '</', '/>', '<a>', '</a>', '<b ', '<a b="c">', '<ab c="" d=\'"\'/>', '</ab >', ' x="', " y='", '"', "'", '=', ' ',
  '\n', '\r', '\r\n', '\t', '\\', '&', '&lt;', '&gt;', '&amp;', '&quot;', '&apos;', '&e;', '&#10;', '&#13;', '&#x20;', '&#233;',
  '&#x1F600;', '&#xFFFE;', '&#0;', '&#00000065;', '&#', ';', ']', ']]', ']]>', '<![CDATA[', '<a><![CDATA[', ']]></a>', '<!--', '--', '-->', '<?', '?>', '<!',
  'a', 'ab', 'sixteen-byte-nam', 'a-name-that-is-longer-than-thirty-two-bytes', 'n'.repeat(254), 'text '.repeat(80), 'é', '語',
  '😀', '\u0085', '\u2028', '\ufffd', '\uffff', '\x7f', ' '.repeat(17),
].map((fragment) => encoder.encode(fragment));

const join = (parts) => Uint8Array.from(parts.flatMap((part) => [...part]));
const markup = fc.array(fc.constantFrom(...fragments), { maxLength: 60, size: 'max' }).map(join);
const edgeBytes = fc.constantFrom(
  0,
  8,
  0x1f,
  0x7f,
  0x80,
  0x8f,
  0x90,
  0x9f,
  0xa0,
  0xbe,
  0xbf,
  0xc0,
  0xc1,
  0xc2,
  0xdf,
  0xe0,
  0xed,
  0xef,
  0xf0,
  0xf4,
  0xf5,
  0xff,
);
const wideText = fc.array(fc.constantFrom('a', 'abcdefgh'.repeat(9), 'é', '語', '😀', '\n'), {
  maxLength: 90,
  size: 'max',
});
const damagedText = fc
  .tuple(wideText, fc.array(edgeBytes, { maxLength: 4 }), wideText)
  .map(([before, damage, after]) => join([encoder.encode(before.join('')), damage, encoder.encode(after.join(''))]));

function onBoth(bytes, run) {
  const [simd, portable] = twins.map((scanner) => {
    scanner.heap.bytes.set(bytes, base);
    return run(scanner, base + bytes.length);
  });
  expect(simd).toEqual(portable);
  return simd;
}

/** Scans to a limit, and after each stop goes on from the next character. */
function scanAll(scanner, limit) {
  const { words, bytes } = scanner.heap;
  const scans = [];
  clearTree(scanner.heap);
  for (let at = base; at < limit; ) {
    const end = scanner.scan(at, at + 64, limit);
    const tokens = [...words.subarray(layout.TOKENS >> 2, words[layout.TOKENS_END >> 2] >> 2)];
    // Making every other node plain lets later scans link some elements and not others.
    for (let node = 1; node < Math.min(words[layout.NODE_COUNT >> 2], 40); node += 2)
      words[nodeWord(node, layout.PLAIN_EPOCH)] = 1;
    scans.push({ end, reason: words[layout.STOP_REASON >> 2], tokens });
    at = Math.max(end, at + 1);
    while (at < limit && (bytes[at] & 0xc0) === 0x80) at++;
  }
  return scans;
}

describe('the kernel and its twin', () => {
  test('stop checking where the platform finds the first bad character', () => {
    const property = fc.property(fc.oneof(damagedText, markup), fc.boolean(), (bytes, xml11) => {
      const length = onBoth(bytes, (scanner, end) => scanner.check(base, end, xml11) - base);
      const text = new TextDecoder().decode(
        bytes.map((byte, at) => (bytes.slice(at, at + 3).join() === '239,191,189' ? 0xee : byte)),
      );
      const bad = text.search(xml11 ? /[^\t\n\r -~\xa0-\u2027\u2029-\ufffc]/ : /[^\t\n\r -\ufffc]/);
      expect(length).toBe(bad < 0 ? bytes.length : encoder.encode(text.slice(0, bad)).length);
    });
    fc.assert(property, { ...settings, numRuns: 2500 });
  });

  test('give the same tokens, wherever the limit falls', () => {
    const property = fc.property(markup, fc.nat(), (bytes, cut) => {
      onBoth(bytes, (scanner, end) =>
        [end, base + (cut % (bytes.length + 1))].map((to) => scanAll(scanner, scanner.check(base, to, false))),
      );
    });
    fc.assert(property, settings);
  });

  test('stop alike when the name tree is full', () => {
    const tags = Array.from({ length: layout.MAX_NODES + 5 }, (_, index) => `<n${index}/>`);
    const scans = onBoth(encoder.encode(tags.join('')), scanAll);
    expect(scans.find(({ reason }) => reason === layout.TREE_FULL).end - base).toBe(
      tags.slice(0, layout.MAX_NODES - 1).join('').length,
    );
  });

  test('pack the same strings', () => {
    const piece = fc.constantFrom(
      ...'a|twelve bytes|"|\\|\n|\r|\r\n|\t|é|😀|&lt;|&quot;|&#13;|&#9;|&#x5c;|&#233;|&#x1F600;'.split('|'),
      'long '.repeat(40),
    );
    const span = fc.tuple(
      fc.array(piece, { maxLength: 8 }),
      fc.integer({ min: layout.LITERAL, max: layout.ATTRIBUTE }),
    );
    const property = fc.property(fc.array(span, { maxLength: 12 }), fc.constantFrom(0, 384), (spans, longFrom) => {
      const texts = spans.map(([pieces]) => encoder.encode(pieces.join('')));
      onBoth(join(texts), (scanner) => {
        const { words, bytes } = scanner.heap;
        const pools = [1, 2, 3, 4].map((pool) => base + pool * AREA);
        words.set(pools, layout.POOLS >> 2);
        let at = base;
        texts.forEach((text, index) => {
          words.set([at, at + text.length, spans[index][1]], (layout.SPAN_REQUESTS >> 2) + index * 3);
          at += text.length;
        });
        scanner.pack(spans.length, longFrom);
        const sizes = [...words.subarray(layout.SPAN_REQUESTS >> 2).subarray(0, spans.length)];
        return [sizes, pools.map((start, pool) => bytes.subarray(start, words[(layout.POOLS >> 2) + pool]).join())];
      });
    });
    fc.assert(property, settings);
  });

  test('count lines and columns as a regular expression does', () => {
    const property = fc.property(markup, fc.array(fc.nat(), { minLength: 1 }), (bytes, picks) => {
      const characters = [...new TextDecoder().decode(bytes)];
      const prefixes = picks
        .map((pick) => pick % (characters.length + 1))
        .sort((a, b) => a - b)
        .map((count) => characters.slice(0, count).join(''));
      const places = onBoth(bytes, (scanner) => {
        const requests = scanner.heap.words.subarray(layout.PLACE_REQUESTS >> 2);
        prefixes.forEach((prefix, index) => {
          requests[index * 3] = base + encoder.encode(prefix).length;
        });
        scanner.locate(base, layout.PLACE_REQUESTS, prefixes.length);
        return prefixes.map((_, index) => [requests[index * 3 + 1], requests[index * 3 + 2]]);
      });
      const lines = prefixes.map((prefix) => prefix.split(/\r\n?|\n/));
      expect(places).toEqual(lines.map((each) => [each.length - 1, [...each.at(-1)].length]));
    });
    fc.assert(property, { ...settings, numRuns: 1500 });
  });
});
