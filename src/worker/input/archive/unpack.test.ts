import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { blobOf, latin1, readInput, split } from '../../../testing/read-input.ts';
import { writeZip } from '../../../testing/write-zip.ts';

const tar = latin1(`${`${'a.xml'.padEnd(257, '\0')}ustar`.padEnd(512, '\0')}<a/>`);

test.each([
  ['bzip2', latin1('BZh91AY&SY\x01\x02')],
  ['xz', latin1('\xfd7zXZ\0\0\x04')],
  ['zstd', latin1('\x28\xb5\x2f\xfd\x04')],
  ['7z', latin1("7z\xbc\xaf'\x1c")],
  ['RAR', latin1('Rar!\x1a\x07')],
  ['tar', tar],
  ['tar inside gzip', gzipSync(tar)],
  ['zip inside gzip', gzipSync(writeZip([{ name: 'a.xml', content: '<a/>' }]))],
  ['gzip inside gzip inside gzip inside gzip', gzipSync(gzipSync(gzipSync(gzipSync('<a/>'))))],
])('%s is refused by name', async (format, bytes) => {
  const error = { code: 'archive', message: expect.stringContaining(`is ${format}, which`) };
  for (const source of [blobOf(bytes), split(bytes, [1])]) {
    expect(await readInput(source)).toMatchObject({ text: '', error });
  }
});

test('recover mode reads a tar as it is', async () => {
  const result = await readInput(blobOf(gzipSync(tar)), { mode: 'recover' });
  expect(result).toMatchObject({ text: tar.toString(), warnings: ['archive'], error: null });
});

test('gzip is unpacked inside gzip and inside zip', async () => {
  const inner = gzipSync('<a/>');
  expect((await readInput(blobOf(gzipSync(inner)))).text).toBe('<a/>');
  const zip = writeZip([{ name: 'a.xml.gz', content: inner }]);
  expect((await readInput(blobOf(zip), { entry: 'a.xml.gz' })).text).toBe('<a/>');
});

test.each(['PK', 'BZh is text', '<!--1AY&SY-->', 'x'.repeat(300)])('text %# is no archive', async (text) => {
  for (const size of [1, 1000])
    expect(await readInput(split(latin1(text), [size]))).toMatchObject({ text, error: null });
});
