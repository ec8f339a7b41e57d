/** How a split parse uses its workers. `worker/splitting/splitting.test.ts` holds its results to those of one. */
import { describe, expect, test, vi } from 'vitest';
import { XmlError } from '../../common/model/errors.ts';
import { crewOf } from '../../testing/crew-of.ts';
import { createService } from '../../worker/service.ts';
import { field } from '../direct.ts';
import { parserOn } from '../parser.ts';
import { Pool, type Tenant } from './pool.ts';

vi.mock('../../worker/input/bytes.ts', async (original) => {
  const bytes = await original<typeof import('../../worker/input/bytes.ts')>();
  return { ...bytes, pieces: (whole) => bytes.pieces(whole, 200) };
});
vi.mock('../../common/wire/row-index.ts', async (original) => ({
  ...(await original<object>()),
  CHECKPOINT_SPACING: 500,
  INPUT_PER_INDEX_BYTE: 0,
}));

describe('a split parse', () => {
  const SEGMENT = 1000;
  const rows = (count) => Array.from({ length: count }, (_, index) => `<e n="${index}"/>\n`).join('');
  const file = new Blob([`<r>${rows(8000)}</r>`]);
  const numbers = (count) => Array.from({ length: count }, (_, n) => ({ n }));
  const feedOf = (parser, source = file, options = {}) =>
    parser.parse(source, options).records('e', { n: field.number('@n') });
  const settle = () => new Promise((resolve) => setTimeout(resolve, 300));

  test('uses every worker, and has them read nearly all', async () => {
    const { parser, seen } = crewOf(4, SEGMENT);
    expect(await feedOf(parser).toArray()).toEqual(numbers(8000));
    expect([seen.engines.length, seen.opened]).toEqual([4, seen.kept]);
    expect(seen.kept).toBeGreaterThan(file.size / SEGMENT - 4);
  });

  test.each([
    ['a small file', (parser) => feedOf(parser, new Blob([`<r>${rows(600)}</r>`])).count()],
    ['a stream', (parser) => feedOf(parser, file.stream()).count()],
    ['recover mode', (parser) => feedOf(parser, file, { mode: 'recover' }).count()],
    ['another encoding', (parser) => feedOf(parser, file, { encoding: 'iso-8859-2' }).count()],
    ['events', (parser) => parser.parse(file).toArray()],
    ['lines', (parser) => parser.parse(file).records('e', { at: field.place() }).count()],
  ])('is not made of %s', async (_, read) => {
    const { parser, seen } = crewOf(4, SEGMENT);
    await read(parser);
    expect([seen.engines.length, seen.opened]).toEqual([1, 0]);
  });

  test('reads again at most a fifth of a file on which every guess fails, and starts no worker for it', async () => {
    for (const count of [10, 12, 15, 20, 30, 100, 300]) {
      // Each record changes the context of the next.
      const text = `<r>${'<h>1</h><e/>'.repeat((count * SEGMENT) / 12 + 20)}</r>`;
      const { parser, seen } = crewOf(4, SEGMENT);
      await parser
        .parse(new Blob([text]))
        .records('e', { h: '../h[last()]' })
        .count();
      expect([seen.kept, seen.engines.length]).toEqual([0, 1]);
      expect(seen.opened).toBeLessThanOrEqual(count / 7);
      if (count > 12) expect(seen.opened).toBeGreaterThan(0);
    }
  });

  test('leaves alone a worker that serves another parse', async () => {
    const { parser, seen } = crewOf(2, SEGMENT);
    const other = parser.parse(new ReadableStream());
    other.declaration().catch(() => {});
    expect(await feedOf(parser).count()).toBe(8000);
    expect(seen.opened).toBe(0);
    parser.close();
  });

  test('shares the workers with another that begins meanwhile', async () => {
    const { parser, seen } = crewOf(3, SEGMENT);
    const both = await Promise.all([feedOf(parser).toArray(), feedOf(parser).toArray()]);
    expect(both).toEqual([numbers(8000), numbers(8000)]);
    expect([seen.kept > 50, seen.engines.flatMap(({ tenants }) => [...tenants])]).toEqual([true, []]);
  });

  test('reads only a few segments ahead of its consumer, and lets go of all when that stops', async () => {
    const { parser, seen } = crewOf(2, SEGMENT);
    for await (const { n } of feedOf(parser)) {
      if (n < 1000) continue;
      await settle();
      break;
    }
    expect(seen.kept).toBeGreaterThan(8);
    expect(seen.opened).toBeLessThan(30);
    expect(seen.engines.flatMap(({ tenants }) => [...tenants])).toEqual([]);
    // A call that is never answered would keep its job, with all its buffers, for as long as the worker lives.
    await vi.waitFor(() => expect(seen.openPulls).toBe(0));
  });

  test('joins no segment that begins elsewhere than the last one ended', async () => {
    const { parser, seen } = crewOf(2, SEGMENT);
    const reader = parser.parse(file);
    await reader.declaration();
    const [{ service }] = seen.engines;
    const { join } = service;
    service.join = (id, report) => join(id, report && { ...report, from: report.from + 1 });
    expect(await reader.records('e', { n: '@n' }).count()).toBe(8000);
    expect([seen.kept, seen.refused > 0]).toEqual([0, true]);
  });

  test('ends with its signal, and resumes from its index', async () => {
    const { parser, seen } = crewOf(3, SEGMENT);
    const abort = new AbortController();
    const feed = feedOf(parser, file, { signal: abort.signal });
    const got = [];
    const read = async () => {
      for await (const row of feed) if (got.push(row) === 3000) abort.abort('enough');
    };
    await expect(read()).rejects.toBe('enough');
    const { opened } = seen;
    await settle();
    expect([seen.opened, seen.engines.flatMap(({ tenants }) => [...tenants])]).toEqual([opened, []]);
    const index = feed.index();
    expect([index.count, index.checkpoints.length > 30]).toEqual([3000, true]);
    const rest = parser.parse(file).records('e', { n: field.number('@n') }, { index, skip: index.count });
    expect([...got, ...(await rest.toArray())]).toEqual(numbers(8000));
  });

  test.each([0, 1])('fails when worker %i dies, after the rows before its segment', async (which) => {
    const { parser, seen } = crewOf(2, SEGMENT);
    const kill = setInterval(() => {
      const engine = seen.engines[which];
      if (seen.kept < 5 || !engine?.tenants.size) return;
      engine.ended = true;
      for (const tenant of engine.tenants) tenant.fail(new XmlError('worker', 'It died.'));
    });
    const error = await feedOf(parser)
      .toArray()
      .catch((thrown) => thrown);
    clearInterval(kill);
    expect([error.code, error.partial]).toEqual(['worker', numbers(error.partial.length)]);
    expect(seen.engines.flatMap(({ tenants }) => [...tenants])).toEqual([]);
  });

  test('names the document whose context came late, and not the next', async () => {
    const files = [new File(['<r><e/><total/></r>'], 'late.xml'), new File(['<r/>'], 'next.xml')];
    for (const mode of ['tolerant', 'recover']) {
      const reader = crewOf(1, SEGMENT).parser.parse(files, { mode });
      await reader.records('e', { total: '/r/total' }).count();
      expect(reader.warnings).toMatchObject([{ code: 'late-context', entry: 'late.xml' }]);
    }
  });

  test('goes on with one worker if no other can be started', async () => {
    let count = 0;
    const pool = new Pool(3, () => {
      if (count++) throw new XmlError('worker', 'No more.');
      return { service: createService(), tenants: new Set(), ended: false, end: () => {} };
    });
    pool.segmentBytesFor = () => SEGMENT;
    expect(await feedOf(parserOn(pool)).count()).toBe(8000);
    expect(count).toBeGreaterThan(1);
  });

  test('goes on with one worker if the script of another does not load', async () => {
    let count = 0;
    const pool = new Pool(3, () => {
      const engine = { service: createService(), tenants: new Set<Tenant>(), ended: false, end: () => {} };
      if (!count++) return engine;
      engine.service.pull = () => new Promise(() => {});
      setTimeout(() => {
        engine.ended = true;
        for (const tenant of engine.tenants) tenant.fail(new XmlError('worker', 'It did not start.'));
      });
      return engine;
    });
    pool.segmentBytesFor = () => SEGMENT;
    expect(await feedOf(parserOn(pool)).toArray()).toEqual(numbers(8000));
    expect(count).toBeGreaterThan(1);
  });

  test('stops reading a segment at its first warning', async () => {
    let reads = 0;
    class Counted extends File {
      arrayBuffer() {
        reads++;
        return super.arrayBuffer();
      }
    }
    const files = Array.from({ length: 1500 }, () => new Counted([' <?xml version="1.0"?><e n="1"/>'], 'e.xml'));
    const { parser, seen } = crewOf(2, 1_000_000);
    expect(await feedOf(parser, files).count()).toBe(files.length);
    expect([seen.kept, seen.opened > 0]).toEqual([0, true]);
    expect(reads).toBeLessThan(files.length * 1.2);
  });

  test('joins documents whose entities hold several elements', async () => {
    const text = `<!DOCTYPE r [<!ENTITY two "<e n='1'/><e n='2'/>">]><r>&two;</r>`;
    const { parser, seen } = crewOf(2, SEGMENT);
    expect(await feedOf(parser, Array(40).fill(new Blob([text]))).count()).toBe(80);
    expect([seen.kept, seen.refused]).toEqual([39, 0]);
  });
});
