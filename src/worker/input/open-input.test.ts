import { describe, expect, test } from 'vitest';
import { latin1, readInput, requestFor, sourceOf, utf16 } from '../../testing/read-input.ts';
import { CHUNK_BYTES } from './bytes.ts';
import { openInput } from './open-input.ts';

const silence = () => new Promise<null>(() => {});

describe('pushed bytes', () => {
  test('are not read until asked for, and UTF-8 is not copied', async () => {
    const chunks = [latin1('<?xml version="1.0" encoding="UTF-8"?><a>'), latin1('text</a>')];
    let reads = 0;
    const input = openInput(requestFor({ read: async () => chunks[reads++] ?? null }));
    await Promise.resolve();
    expect(reads).toBe(0);
    for (const chunk of chunks) {
      const read = await input.read();
      expect(read?.buffer).toBe(chunk.buffer);
      expect(read?.byteOffset).toBe(chunk.byteOffset);
    }
    expect(await input.read()).toBeNull();
  });

  test.each([
    ['<a>', latin1('<a>')],
    ['x<a>', latin1('x<a>')],
    ['\ufeff<a>', utf16('\ufeff<a>', 'le')],
    ['\n<?xml version="1.0" encoding="latin1"?><é>', latin1('\n<?xml version="1.0" encoding="latin1"?><é>')],
  ])('give %j while the source is silent', async (text, bytes) => {
    const input = openInput(requestFor(sourceOf([bytes], silence)));
    expect(Buffer.from((await input.read()) ?? []).toString()).toBe(text);
  });

  test('come before the failure of their source, which is passed on unchanged', async () => {
    const failure = new Error('offline');
    const { text, error } = await readInput(sourceOf([latin1('<a>'), latin1('b')], () => Promise.reject(failure)));
    expect(text).toBe('<a>b');
    expect(error).toBe(failure);
  });

  test('pass a million blank lines on at once, and still heed the declaration after them', async () => {
    const blank = latin1('\n'.repeat(100_000));
    const tail = latin1('<?xml version="1.0" encoding="koi8-r"?><a>\xd1</a>');
    const { text, chunkLengths } = await readInput(sourceOf([...Array(10).fill(blank), tail]));
    expect(text.endsWith('<a>я</a>')).toBe(true);
    expect(chunkLengths.slice(0, 10)).toEqual(Array(10).fill(100_000));
  });

  test('reach the parser in bounded chunks, however much they grow', async () => {
    const bytes = latin1(`<a>${'\x80'.repeat(600_000)}</a>`);
    const { text, chunkLengths, bytesRead } = await readInput(sourceOf([bytes]), { encoding: 'windows-1252' });
    expect(text).toBe(`<a>${'€'.repeat(600_000)}</a>`);
    expect(Math.max(...chunkLengths)).toBe(CHUNK_BYTES);
    expect(bytesRead).toBe(bytes.length);
  });
});

describe('strings', () => {
  test('ignore their declared encoding', async () => {
    const text = '<?xml version="1.0" encoding="x-none"?><a>é</a>';
    expect(await readInput(sourceOf([text]))).toMatchObject({ text, encoding: 'string', warnings: [], error: null });
  });

  test('may be cut inside a surrogate pair', async () => {
    expect((await readInput(sourceOf(['<a>\ud83d', '', new Uint8Array(0), '\ude00</a>']))).text).toBe('<a>😀</a>');
  });

  test('mark lone surrogates, and keep a genuine U+FFFD', async () => {
    expect((await readInput(sourceOf(['\udc00\ufffd\ud83d', '😀\ud83d']))).text).toBe('¿\ufffd¿😀¿');
  });

  test('may take turns with bytes, which keep their encoding', async () => {
    const declaration = '<?xml version="1.0" encoding="latin1"?>';
    const { text } = await readInput(sourceOf([latin1(`${declaration}<a>é`), '€', latin1('ü'), '</a>']));
    expect(text).toBe(`${declaration}<a>é€ü</a>`);
  });
});

describe('a later declaration that cannot change the encoding', () => {
  async function opened(mode: 'strict' | 'recover', warnings: string[] = []) {
    const request = requestFor(sourceOf([latin1('<a/>')]), { mode });
    const input = openInput({ ...request, warn: (code) => warnings.push(code) });
    await input.read();
    return input;
  }

  test('warns if it names another', async () => {
    const warnings: string[] = [];
    const input = await opened('recover', warnings);
    for (const label of [null, 'UTF-8', 'utf8']) input.redeclare(label);
    expect(warnings).toEqual([]);
    input.redeclare('ISO-8859-1');
    expect(warnings).toEqual(['encoding-mismatch']);
  });

  test('is an error in strict mode', async () => {
    const input = await opened('strict');
    expect(() => input.redeclare('ISO-8859-1')).toThrow(/ISO-8859-1.*utf-8/);
  });
});
