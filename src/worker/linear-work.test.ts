import { afterAll, describe, expect, test } from 'vitest';
import { countWork, startCounting, stopCounting } from '../testing/count-work.ts';
import { inChunks } from '../testing/data-checks.ts';

await startCounting();
afterAll(stopCounting);
const { createParser, field } = await import('../client/direct.ts');
// The SIMD scanner is given the same calls, and its loops cannot be counted.
const { parse } = createParser({ scanner: 'portable' });

const COUNT = 500;
/** Ten if linear, and a hundred if quadratic. A construct is retried as it doubles, so a byte can cost twice as much. */
const MOST_GROWTH = 25;
const ways = { whole: (bytes) => bytes, 'in small chunks': inChunks(128) };

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join('');
const long = (count) => 'some words'.repeat(2 * count);
const inRoot = (piece) => (count) => `<a>${piece.repeat(count)}</a>`;
const withDtd = (subset, piece) => (count) => `<!DOCTYPE a [${subset}]>${inRoot(piece)(count)}`;

/** Gives the warnings of the larger parse. */
async function expectLinear(write, options, consume = (reader) => reader.fold(() => null, null)) {
  let reader = null;
  for (const [way, toSource] of Object.entries(ways)) {
    const work = [];
    for (const count of [COUNT, 10 * COUNT]) {
      reader = parse(toSource(Buffer.from(write(count), 'latin1')), options);
      work.push(await countWork(() => consume(reader)));
    }
    const [small, large] = work;
    expect(large.steps / small.steps, `steps, ${way}`).toBeGreaterThan(4);
    expect(large.steps / small.steps, `steps, ${way}`).toBeLessThan(MOST_GROWTH);
    expect(large.copied / small.copied, `copies, ${way}`).toBeLessThan(MOST_GROWTH);
  }
  return reader.warnings;
}

describe('ten times the input takes about ten times the work', () => {
  test.each([
    ['one huge value', (count) => `<a><b k="${long(count)}"/></a>`],
    ['one huge comment', (count) => `<a><!--${long(count)}--></a>`, { include: ['comment'] }],
    ['one huge instruction', (count) => `<a><?p ${long(count)}?></a>`, { include: ['instruction'] }],
    ['one huge text', (count) => `<a>${long(count)}</a>`],
    ['one huge text, split', (count) => `<a>${long(count)}</a>`, { splitText: 50, positions: true }],
    ['one huge run of whitespace', (count) => `<a>x${' '.repeat(20 * count)}y</a>`, { whitespace: 'collapse' }],
    ['one huge CDATA section', (count) => `<a><![CDATA[${long(count)}]]></a>`],
    ['one huge DTD', (count) => `<!DOCTYPE a [${list(count, (index) => `<!ENTITY e${1e4 + index} "x">`)}]><a/>`],
    ['many CDATA pieces', inRoot('x<![CDATA[y]]>')],
    ['many references in a text', inRoot('&quot;&#233;')],
    ['many references in a value', (count) => `<a><b k="${'&quot;&#233;'.repeat(count)}"/></a>`],
    ['many references to an entity', withDtd('<!ENTITY e "<b/>x">', '&e;')],
    ['many defaults', withDtd('<!ATTLIST b k CDATA "1">', '<b/>')],
    ['many attributes', (count) => `<a><b${list(count, (index) => ` k${1e4 + index}=""`)}/></a>`],
    [
      'many attributes with a prefix',
      (count) => `<a xmlns:p="u"><b${list(count, (index) => ` p:k${1e4 + index}=""`)}/></a>`,
      { namespaces: true },
    ],
    ['many distinct names', (count) => `<a>${list(count, (index) => `<e${1e4 + index} k${1e4 + index}=""/>`)}</a>`],
    [
      'many distinct prefixes',
      (count) => `<a>${list(count, (index) => `<p${1e4 + index}:e xmlns:p${1e4 + index}="u"/>`)}</a>`,
      { namespaces: true },
    ],
    ['deep nesting', (count) => '<a>'.repeat(count) + '</a>'.repeat(count), { limits: { depth: 10 * COUNT } }],
    ['positions on one long line', inRoot('<b k="1">x</b>'), { positions: true }],
    ['positions among constructs read with care', inRoot('<b>x<?p?></b>'), { positions: true }],
    ['many documents', (count) => '<?xml version="1.1"?><a/><a/>'.repeat(count), { structure: 'sequence' }],
  ])('with %s', async (_about, write, options) => expect(await expectLinear(write, options)).toEqual([]));
});

describe('ten times the repairs take about ten times the work', () => {
  test.each([
    ['bare ampersands', inRoot('R&D ')],
    ['bare "<"', inRoot('1 < 2 x<y ')],
    ['undeclared entities', inRoot('&nbsp;&x;')],
    ['forbidden characters', inRoot('x\x01&#1;')],
    ['invalid bytes', inRoot('caf\xe9 ')],
    ['values without quotes', inRoot('<b k=1 m/>')],
    ['values without a closing quote', inRoot('<b k="1/>')],
    ['values that hold "<"', (count) => `<a><b k="${'x<y '.repeat(count)}"/></a>`],
    ['repeated attributes', (count) => `<a><b${' k="1"'.repeat(count)}/></a>`],
    ['tags without ">"', inRoot('<b </b ')],
    ['missing end tags', inRoot('<b><c></b>')],
    ['end tags with no start, deep inside', (count) => '<a>'.repeat(count) + '</b>'.repeat(count)],
    ['comments that never end', inRoot('<!-- x <b/>')],
    ['instructions that never end', inRoot('<?p x <b/>')],
    ['CDATA sections that never end', inRoot('<![CDATA[ x <b/>')],
    ['undeclared prefixes', inRoot('<p:b/>'), { namespaces: true }],
    ['further roots and text between them', (count) => '<a/>x'.repeat(count)],
    ['broken declarations', (count) => `<!DOCTYPE a [${'<!ENTITY e x><!ATTLIST a "k>'.repeat(count)}]><a/>`],
    ['broken DOCTYPEs', (count) => '<!DOCTYPE a [<!x><a/>'.repeat(count)],
    ['sections in the internal subset', (count) => `<!DOCTYPE a [${'<![x[ ] '.repeat(count)}]><a/>`],
  ])('with %s', async (_about, write, options) => {
    const recovering = { mode: 'recover', positions: true, limits: { depth: 10 * COUNT }, ...options };
    expect(await expectLinear(write, recovering)).not.toEqual([]);
  });
});

describe('ten times the rows take about ten times the work', () => {
  const rows = inRoot('<h>1</h><b><c>1</c></b>');
  const oneRecord = (piece) => (count) => `<a><b>${piece.repeat(count)}<k>end</k><v>1</v></b></a>`;
  const pairs = oneRecord('<k>x</k><v>1</v>');
  const nested = (count) => `<a><h>1</h>${'<b><c>1</c>'.repeat(count / 5)}${'</b>'.repeat(count / 5)}</a>`;
  const longHeader = (count) => `<a><h>${'0'.repeat(10 * count)}1</h>${'<b/>'.repeat(count)}</a>`;
  const headersFirst = (count) => `<a>${'<h>1</h>'.repeat(count)}<h>2</h>${'<b/>'.repeat(count)}</a>`;

  test.each([
    ['a header before each row', rows, 'b', { h: '../h', root: '/a/h', anywhere: '//h' }],
    ['the latest header', rows, 'b', { h: '../h[last()]' }],
    ['a header that never passes its test', rows, 'b', { h: '../h[. = 2]', other: '../h[. = 2][last()]' }],
    ['the rows before as context', rows, 'b', { before: '../b[last()]/c' }],
    ['one header among many', headersFirst, 'b', { h: '../h[. = 2]' }],
    ['a test of context', rows, 'b[not(../h = 2)]', { c: 'c' }],
    ['a test of many headers', headersFirst, 'b[../h > 1]', { at: field.position() }],
    ['one long header, tested and converted', longHeader, 'b[contains(../h, "1")]', { h: field.number('../h') }],
    ['a sibling step in context', rows, 'b', { h: '../h[. = 2]/following-sibling::h[1]' }],
    ['many parents', inRoot('<s><h>1</h><b/></s>'), 'b', { h: '../h', key: field.position('..') }],
    ['a test of each row', rows, 'b[position() > 1][c = 1 or contains(c, "x")]', { c: 'c[. > 0]' }],
    ['a test that waits for the end of a record', pairs, 'b[k = "end"]', { v: field.many('v[../k = "end"]') }],
    ['two long lists that are compared', pairs, 'b[not(k = v) and k != v and not(v > v)]', { k: 'k' }],
    ['the last of many', pairs, 'b', { v: 'v[last()]', others: field.many('v[position() < last()]') }],
    ['the next sibling of one key', pairs, 'b', { v: 'k[. = "end"]/following-sibling::*[1]' }],
    ['the next sibling of each key', pairs, 'b', { v: field.many('k/following-sibling::*[1]') }],
    ['a pair for each key', pairs, 'b', { v: field.many('k', { k: '.', v: 'following-sibling::*[1]' }) }],
    ['all later siblings of each key', pairs, 'b', { v: field.many('k/following-sibling::v') }],
    ['a later sibling that passes a test', pairs, 'b', { v: 'v/following-sibling::k[. = "end"][1]' }],
    ['a sibling step in a test', pairs, 'b[k/following-sibling::*[1] = 1]', { k: 'k' }],
    ['the parent of each key', pairs, 'b', { v: field.many('k', '../k[last()]') }],
    ['own text in many pieces', oneRecord('x<i/>'), 'b[text()]', { own: 'text()' }],
    ['tests at every depth', nested, '/a/b', { c: field.many('.//b[c = 1]/c', field.position()) }],
    ['context above a deep record', nested, 'c', { h: '/a/h', parent: field.name('..') }],
  ])('with %s', (_about, write, path, shape) =>
    expectLinear(write, {}, async (reader) => {
      expect(await reader.records(path, shape).fold((count) => count + 1, 0)).toBeGreaterThan(0);
    }),
  );

  const kinds = { outer: ['a', { all: field.many('h') }], row: ['b[c = 1]', { h: '../h' }], inner: ['c', { c: '.' }] };
  test.each([
    ['kinds inside each other', (reader) => reader.records(kinds).toArray()],
    ['filtered elements', (reader) => reader.elements('b[c = 1 and ../h = 1]').toArray()],
    [
      'CSV',
      (reader) =>
        reader
          .records('b', { h: '../h', c: field.many('c') })
          .csv()
          .pipeTo(new WritableStream()),
    ],
    ['JSON Lines', (reader) => reader.records(kinds).jsonLines().pipeTo(new WritableStream())],
  ])('with %s', (_about, consume) => expectLinear(rows, {}, consume));
});
