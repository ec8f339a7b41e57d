import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as main from '../../../../client/direct.ts';
import { listEntries, type ParseOptions, parse, type Source, type XmlError } from '../../../../client/full-direct.ts';
import { inChunks } from '../../../../testing/data-checks.ts';
import { archive, compress, hasPrograms } from '../../../../testing/real-archives.ts';

const long = `${'dossiér/'.repeat(14)}b.xml`;
const files = {
  'notes.txt': 'x'.repeat(1500),
  'a.xsd': '<schema/>',
  '._a.xml': '\0\x05',
  'a.xml': '<v>1</v>',
  [long]: '<v>2</v>'.padEnd(512),
  'c.xml.gz': gzipSync('<v>3</v>'),
};

async function read(source: Source, options?: ParseOptions) {
  const reader = parse(source, options);
  const outcome = await reader
    .records('v')
    .toArray()
    .then(
      (values) => ({ values, error: null }),
      (error: XmlError) => ({ values: error.partial, error }),
    );
  return { ...outcome, warnings: reader.warnings };
}

describe.skipIf(!hasPrograms('tar', 'bzip2', 'xz', 'zstd'))('a tar', () => {
  test.each(['gnu', 'pax', 'ustar'])('in the %s layout is listed, and read by name or whole', async (layout) => {
    const bytes = archive(`tar --format=${layout} -cf`, files);
    expect(await listEntries(bytes)).toEqual(
      Object.entries(files).map(([name, content]) => ({ name, size: Buffer.byteLength(content) })),
    );
    expect(await read(inChunks(7)(bytes), { entries: true })).toEqual({
      values: ['1', '2', '3'],
      error: null,
      warnings: [],
    });
    expect((await read(bytes, { entries: /[ac]\.xml/ })).values).toEqual(['1', '3']);
    expect(await read(bytes, { entry: long })).toMatchObject({ values: ['2'], error: null });
    expect((await read(bytes, { entry: 'none' })).error?.message).toMatch(
      'no entry matching "none". It holds "notes.txt"',
    );
  });

  test.each(['gzip', 'bzip2', 'xz', 'zstd'])('inside %s is listed and read', async (command) => {
    const bytes = compress(command, archive('tar -cf', files));
    expect(await listEntries(bytes)).toHaveLength(6);
    expect(await read(new Blob([bytes]), { entries: true })).toMatchObject({ values: ['1', '2', '3'], error: null });
    await expect(main.listEntries(bytes)).rejects.toThrow("'xmlfold/full'");
  });

  test('gives its first XML entry, and then an error for a second', async () => {
    expect(await read(archive('tar -cf', files))).toMatchObject({
      values: ['1'],
      error: { code: 'archive', message: expect.stringContaining('several entries'), remedy: { entries: true } },
    });
  });

  test('that was appended to another is read too, and what cannot be read is passed over aloud', async () => {
    const bytes = Buffer.concat([
      archive('tar -cf', { 'a.xml': '<v>1</v>', 'b.xml': '{}' }),
      archive('tar -cf', { 'c.xml': '<v>2</v>' }),
    ]);
    const passedOver = {
      values: ['1', '2'],
      error: null,
      warnings: [{ message: expect.stringMatching(/b\.xml.*passed over/) }],
    };
    expect(await read(bytes, { entries: true })).toMatchObject(passedOver);
    const { values, warnings } = await read(bytes, { entries: /xml/, mode: 'recover' });
    expect({ values, warnings: warnings.slice(-1) }).toMatchObject({
      values: ['1', '2'],
      warnings: passedOver.warnings,
    });
  });
});
