import { serveModule } from '../../scripts/harness/package-page.ts';
import { expect, test } from '../support/fixtures.ts';

const seed = Number(process.env.XMLFOLD_FUZZ_SEED ?? 20_261);
const scale = Number(process.env.XMLFOLD_FUZZ_SCALE ?? 1);

test('random paths and shapes agree with document.evaluate, streaming and on trees', async ({ packagePage, site }) => {
  test.setTimeout(180_000 * scale);
  const url = await serveModule(site, 'e2e/parsing/against-xpath.ts');
  const coverage = await packagePage.evaluate(
    async ([url, seed, runs]) => (await import(url)).compareWithXPath(seed, runs),
    [url, seed, 1500 * scale],
  );
  // Runs in which nothing matches would agree too.
  expect(coverage.records).toBeGreaterThan(400);
  expect(coverage.extracted).toBeGreaterThan(200);
  expect(coverage.values).toBeGreaterThan(400);
  expect(Object.entries(coverage).filter(([, count]) => count < 10)).toEqual([]);
});

// The documents above are too short for the kernel's rows, and only here do those run with the build's shortened names.
test('the built kernel gives the rows of the general path', async ({ packagePage }) => {
  const [simd, portable] = await packagePage.evaluate(async () => {
    const { field, createParser, toBlob } = xmlfold;
    const order = (n: number) =>
      `<order n="${n}"><id>${n}</id><line k="a"><key>size</key><v>${n % 7}</v><at>2024-03-0${1 + (n % 9)}</at>` +
      `<line k="b"><note/><v>N/A</v></line></line><line k="c">own<v>1.50</v></line></order>\n`;
    const file = new File(['<all k="top">', ...Array.from({ length: 2000 }, (_, n) => order(n)), '</all>'], 'a.xml');
    const shape = {
      file: field.entry(),
      top: '/all/@k',
      parent: field.key('..'),
      id: '../id',
      position: field.position(),
      place: field.place(),
      own: 'text()',
      size: field.number('key[. = "size"]/following-sibling::*[1]'),
      day: field.day('at'),
      first: field.first('note', 'v'),
      names: field.many('*', field.name()),
    };
    const options = { nested: true, nulls: ['N/A'], where: { position: { lt: 3 } } };
    const read = async (scanner: 'simd' | 'portable') => {
      const { parse } = createParser({ scanner });
      const kinds = parse(file).records({ line: ['line', shape, options], order: ['order[@n > 5]', { id: 'id' }] });
      const found = parse(file).records(
        'line[contains(v, ".")]',
        { k: '@k' },
        { search: 'C', skip: 900, nested: false },
      );
      return {
        csv: await (await toBlob(parse(file).records('line', shape, options).csv({ join: '|' }))).text(),
        kinds: JSON.stringify(await kinds.toArray()),
        found: await found.count(),
      };
    };
    return [await read('simd'), await read('portable')];
  });
  expect(simd.found).toBe(1100);
  expect(simd.csv.split('\r\n')).toHaveLength(6002);
  expect([simd.csv === portable.csv, simd.kinds === portable.kinds]).toEqual([true, true]);
});
