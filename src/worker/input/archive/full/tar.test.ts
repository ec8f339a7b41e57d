import { execFileSync } from 'node:child_process';
import { closeSync, linkSync, mkdtempSync, openSync, rmSync, symlinkSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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

/** A tar of `a.xml`, a file that `make` adds as `b.xml`, and `c.xml`. */
function tarAround(flags: string, make: (path: string, first: string) => void, first = 'a.xml') {
  const cwd = mkdtempSync(join(tmpdir(), 'xmlfold-tar-'));
  try {
    writeFileSync(join(cwd, first), '<v>1</v>');
    writeFileSync(join(cwd, 'c.xml'), '<v>2</v>');
    make(join(cwd, 'b.xml'), join(cwd, first));
    return execFileSync('tar', [...flags.split(' '), '-cf', '-', first, 'b.xml', 'c.xml'], { cwd });
  } finally {
    rmSync(cwd, { recursive: true });
  }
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

  test('is recognised though its header holds the byte of "<"', async () => {
    const bytes = archive(`tar --format=gnu --owner=u:${0x3c001b80} -cf`, { 'a.xml': '<v>1</v>' });
    expect(bytes.indexOf('<')).toBe(112);
    for (const source of [bytes, inChunks(1)(bytes), gzipSync(bytes), archive('tar -cf', { '<a>.xml': '<v>1</v>' })]) {
      expect(await read(source)).toEqual({ values: ['1'], error: null, warnings: [] });
    }
  });

  test.each(['gnu', 'pax'])('in the %s layout names what a link stands for', async (layout) => {
    const first = `${'a'.repeat(120)}.xml`;
    const hard = tarAround(`--format=${layout}`, (path, target) => linkSync(target, path), first);
    const symbolic = tarAround(`--format=${layout}`, (path) => symlinkSync(first, path), first);
    const fault = { code: 'archive', message: expect.stringContaining(`"b.xml" is a link to "${first}"`) };
    for (const bytes of [hard, symbolic]) {
      expect((await listEntries(bytes))[1]).toEqual({ name: 'b.xml', size: 8 });
      expect((await read(bytes, { entry: 'b.xml' })).error).toMatchObject(fault);
      for (const entries of [true, /xml/]) {
        expect(await read(bytes, { entries })).toMatchObject({ values: ['1', '2'], error: null, warnings: [fault] });
      }
    }
  });

  test.each(['--format=gnu', ...['0.0', '0.1', '1.0'].map((version) => `--format=pax --sparse-version=${version}`)])(
    'is listed and read past a sparse file (%s)',
    async (flags) => {
      const bytes = tarAround(`--sparse ${flags}`, (path) => {
        const file = openSync(path, 'w');
        // So many parts need two further blocks for their map.
        for (let part = 0; part <= 30; part++) writeSync(file, 'x', part * 65_536);
        closeSync(file);
      });
      expect(await listEntries(bytes)).toEqual([
        { name: 'a.xml', size: 8 },
        { name: 'b.xml', size: 30 * 65_536 + 1 },
        { name: 'c.xml', size: 8 },
      ]);
      const fault = { code: 'archive', message: expect.stringContaining('"b.xml" is a sparse file') };
      expect(await read(bytes, { entries: true })).toMatchObject({
        values: ['1', '2'],
        error: null,
        warnings: [fault],
      });
      expect(await read(bytes, { entry: 'c.xml' })).toEqual({ values: ['2'], error: null, warnings: [] });
      expect((await read(bytes, { entry: 'b.xml' })).error).toMatchObject(fault);
    },
  );
});

describe.skipIf(!hasPrograms('tar')).each([100, 100_000])('a tar that arrives in chunks of %i bytes', (size) => {
  const sound = () => tarAround('--format=ustar', (path) => writeFileSync(path, '<v>b</v>'));

  test.each<[string, () => Uint8Array, ParseOptions['mode'], string[], string]>([
    ['stray bytes', () => Buffer.concat([sound(), Buffer.from('\0<v>no</v>')]), 'strict', ['1', 'b', '2'], 'ignored'],
    ['a damaged header', () => sound().fill('x', 1024, 1025), 'recover', ['1'], 'damaged'],
    ['a damaged header in a gzip', () => gzipSync(sound().fill('x', 1024, 1025)), 'recover', ['1'], 'damaged'],
  ])('is not read on as XML after %s', async (_, make, mode, values, said) => {
    expect(await read(inChunks(size)(make()), { entries: true, mode })).toMatchObject({
      values,
      error: null,
      warnings: [{ code: 'archive', message: expect.stringContaining(said) }],
    });
  });
});
