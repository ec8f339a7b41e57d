/** One parse on several real workers. `src/worker/splitting` has the thorough test, with tiny segments. */
import { serveModule } from '../../scripts/harness/package-page.ts';
import { writeZip } from '../../src/testing/write-zip.ts';
import { expect, test } from '../package/fixtures.ts';

test.beforeEach(async ({ kitPage, site }) => {
  const path = await serveModule(site, 'e2e/package/shared-parse.ts');
  await kitPage.evaluate(`import('${path}').then((module) => { globalThis.shared = module; })`);
});

for (const form of ['file', 'list']) {
  test(`a large ${form} is read by all workers, and its rows come in order`, async ({ kitPage }) => {
    const result = await kitPage.evaluate(async (form) => {
      const { source, rowCount } = shared.numberedRows(form);
      const parser = kit.watchedParser(3);
      const missing = rowCount - (await shared.countInOrder(parser, source).finally(parser.close));
      return { missing, workers: parser.workers.length };
    }, form);
    expect(result).toEqual({ missing: 0, workers: 3 });
  });
}

test('a file and a zip give the CSV, the warnings and the fault of one worker', async ({ kitPage }) => {
  const files = Array.from({ length: 9000 }, (_, n) => ({
    name: `${n}.xml`,
    content: `${n === 8700 ? ' <?xml version="1.0"?>' : ''}<g><row n="${n}">${n === 5000 ? '<Note/>' : ''}</row></g>`,
  }));
  await kitPage.setInputFiles('input', { name: 'all.zip', mimeType: 'application/zip', buffer: writeZip(files) });
  const results = await kitPage.evaluate(async () => {
    const { source } = shared.numberedRows('file');
    const damaged = new File([source.slice(0, -300), '<<'], 'damaged.xml');
    async function read(file, capacity) {
      const parser = kit.watchedParser(capacity);
      const reader = parser.parse(file, file === damaged ? {} : { entries: true });
      const shape = { n: '@n', note: 'note', file: xmlfold.field.entry() };
      const chunks = [];
      const sink = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
      const fault = await reader
        .records('row', shape)
        .csv()
        .pipeTo(sink)
        .catch(({ message }) => message);
      parser.close();
      const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await new Blob(chunks).arrayBuffer()));
      return { seen: { digest: digest.join(), warnings: reader.warnings, fault }, workers: parser.workers.length };
    }
    const zip = document.querySelector('input').files[0];
    return [await read(damaged, 1), await read(damaged, 2), await read(zip, 1), await read(zip, 2)];
  });
  expect(results.map(({ workers }) => workers)).toEqual([1, 2, 1, 2]);
  expect([results[1].seen, results[3].seen]).toEqual([results[0].seen, results[2].seen]);
  expect(results[1].seen.fault).toContain('line 212999');
  expect(results[3].seen.warnings.map(({ code }) => code)).toEqual(['misplaced-declaration', 'no-match']);
});
