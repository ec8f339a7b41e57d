import { constants, gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { nextTask } from '../../../common/next-task.ts';
import { blobOf, latin1, readInput, requestFor, sampleRows, sourceOf, split } from '../../../testing/read-input.ts';
import { openInput } from '../open-input.ts';

const text = sampleRows(300);
const whole = gzipSync(text);
const sizes = fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 1 });
const levels = fc.constantFrom(0, 1, 6);

test('members and padding give their contents joined, wherever the chunks split', async () => {
  const member = fc.record({ rows: fc.nat(600), level: levels, padding: fc.nat(3) });
  await fc.assert(
    fc.asyncProperty(fc.array(member, { minLength: 1, maxLength: 4 }), sizes, async (members, chunkSizes) => {
      const contents = members.map(({ rows }) => (rows % 5 ? sampleRows(rows) : ''));
      const bytes = Buffer.concat(
        members.flatMap(({ level, padding }, index) => [gzipSync(contents[index], { level }), Buffer.alloc(padding)]),
      );
      for (const source of [split(bytes, chunkSizes), blobOf(bytes)]) {
        const expected = { text: contents.join(''), warnings: [], error: null, bytesRead: bytes.length };
        expect(await readInput(source)).toMatchObject(expected);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('every optional field of a header is skipped', async () => {
  const header = latin1('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x03\0a\0<rows.xml\0a comment\0\x12\x34');
  expect(await readInput(split(Buffer.concat([header, whole.subarray(10)]), [1]))).toMatchObject({ text, error: null });
});

test('a file cut anywhere gives all that zlib can unpack, then an error or a warning', async () => {
  await fc.assert(
    fc.asyncProperty(levels, fc.nat(), sizes, async (level, place, chunkSizes) => {
      const packed = gzipSync(text, { level });
      const cut = packed.subarray(0, 2 + (place % (packed.length - 2)));
      const expected = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).toString();
      const recovered = await readInput(split(cut, chunkSizes), { mode: 'recover' });
      expect(recovered).toMatchObject({ text: expected, warnings: ['archive'], error: null });
      const refused = await readInput(split(cut, chunkSizes));
      expect(refused.error?.message).toMatch(/cut off.*mode: 'recover'/);
      // One byte does not yet tell its encoding.
      expect(refused.text).toBe(expected === '<' ? '' : expected);
    }),
    { seed: 2, numRuns: 150 },
  );
});

test('a changed byte never passes silently, and gives the same wherever the chunks split', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 2, max: whole.length - 1 }),
      fc.nat(7),
      sizes,
      async (place, bit, chunkSizes) => {
        const damaged = Buffer.from(whole);
        damaged[place] ^= 1 << bit;
        const { text: read, warnings, error } = await readInput(blobOf(damaged), { mode: 'recover' });
        expect(error).toBeNull();
        expect(read === text || warnings.includes('archive')).toBe(true);
        expect(await readInput(split(damaged, chunkSizes), { mode: 'recover' })).toMatchObject({
          text: read,
          warnings,
        });
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});

test('all before the damage is delivered, and recovery goes on at the next member', async () => {
  const reservedBlockType = latin1('\x07');
  const unfinished = gzipSync(text, { finishFlush: constants.Z_SYNC_FLUSH });
  const blob = blobOf(Buffer.concat([unfinished, reservedBlockType, gzipSync('<b/>')]));
  expect(await readInput(blob)).toMatchObject({ text, error: { message: expect.stringMatching('damaged') } });
  expect(await readInput(blob, { mode: 'recover' })).toMatchObject({ text: `${text}<b/>`, warnings: ['archive'] });
});

test.each([8, 1])('a wrong trailer, %i bytes from the end, is an error after all the content', async (back) => {
  const damaged = Buffer.from(whole);
  damaged[damaged.length - back] ^= 1;
  const error = { code: 'archive', message: expect.stringMatching('checksum') };
  expect(await readInput(blobOf(damaged))).toMatchObject({ text, error });
});

test('bytes after the end warn, and bytes between members are damage', async () => {
  const large = sampleRows(8000);
  const trailed = Buffer.concat([gzipSync(large), latin1('\n<!-- cached -->')]);
  expect(await readInput(blobOf(trailed))).toMatchObject({ text: large, warnings: ['archive'], error: null });
  expect((await readInput(blobOf(Buffer.concat([trailed, whole])))).error?.message).toMatch('between two members');
});

test('a live stream gives what has been flushed', async () => {
  const flushed = gzipSync('<a>', { finishFlush: constants.Z_SYNC_FLUSH });
  const input = openInput(requestFor(sourceOf([flushed], () => new Promise(() => {}))));
  expect(Buffer.from((await input.read()) ?? []).toString()).toBe('<a>');
});

test('a highly compressed file is unpacked only as far as it is read', async () => {
  const packed = gzipSync(Buffer.alloc(40_000_000, '<'));
  const input = openInput(requestFor(split(packed, [1000])));
  await input.read();
  expect(input.bytesRead).toBe(1000);
});

test('the thread answers during a long stretch of work that gives no output', async () => {
  const emptyMembers = Buffer.alloc(20 * 3000, gzipSync(''));
  // Each look at the clock takes a millisecond, so the test does not depend on the machine's speed.
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => ++now);
  onTestFinished(() => clock.mockRestore());
  let turns = 0;
  let isDone = false;
  const reading = readInput(sourceOf([Buffer.concat([emptyMembers, whole])])).finally(() => (isDone = true));
  for (; !isDone; turns++) await nextTask();
  expect((await reading).text).toBe(text);
  expect(turns).toBeGreaterThan(20);
});
