/**
 * Checks that `lookAhead` reads a damaged gigabyte in flat memory, and in at most twice the time of the intact one. The
 * first of two wrappers has no end tag, nor has the tenth record. It runs on the built package.
 */
import { createWriteStream, openAsBlob } from 'node:fs';
import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { ParseOptions } from '../../src/client/index.ts';
import { xmlfold } from '../harness/built-package.ts';

const RECORDS = 8_000_000;
const MOST_BYTES = 250e6;
const MOST_TIMES = 2;
const CONTENT = '<time at="2024-01-01T00:00:00Z"/><text>The service entered the running state.</text>';

const folder: string = await mkdtemp(join(tmpdir(), 'xmlfold-'));
const path: string = join(folder, 'log.xml');
/** The end tags to take out, by their offsets. */
const removed: Map<number, string> = new Map();
try {
  await pipeline(document(), createWriteStream(path));
  const intact = await time({ mode: 'recover' }, 0);
  const file = await open(path, 'r+');
  for (const [offset, tag] of removed) await file.write(' '.repeat(tag.length), offset);
  await file.close();
  const damaged = await time({ mode: 'recover', lookAhead: true }, removed.size);
  const peak = process.resourceUsage().maxRSS * 1024;
  const passed = peak < MOST_BYTES && damaged <= MOST_TIMES * intact;
  const figures = `${(damaged / intact).toFixed(2)} times the intact file's ${Math.round(intact)} ms`;
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${figures}, with at most ${Math.round(peak / 1e6)} MB in use`);
  if (!passed) process.exitCode = 1;
} finally {
  await rm(folder, { recursive: true });
}

/** Reads every record, and throws unless each has come in its turn. */
async function time(options: ParseOptions, warnings: number): Promise<number> {
  const start = performance.now();
  const reader = xmlfold.parse(await openAsBlob(path), options);
  const shape = { id: xmlfold.field.number('id'), time: 'time/@at', text: 'text' };
  const count = await reader.records('/Log/Events/Event', shape).fold((next, { id }) => next + Number(id === next), 0);
  if (count !== RECORDS || reader.warnings.length !== warnings) throw new Error(`Only ${count} records were right.`);
  return performance.now() - start;
}

function* document(): Generator<string> {
  let written = 0;
  let text = '<Log>\n<Events>\n';
  const addRemovable = (tag: string): void => {
    removed.set(written + text.length, tag);
    text += tag;
  };
  for (let id = 0; id < RECORDS; id++) {
    text += `<Event level="4"><id>${id}</id>${CONTENT}`;
    if (id === 9) addRemovable('</Event>');
    else text += '</Event>\n';
    if (id === RECORDS / 2) {
      addRemovable('</Events>');
      text += '\n<Events>\n';
    }
    if (id % 100 > 0) continue;
    yield text;
    written += text.length;
    text = '';
  }
  yield `${text}</Events>\n</Log>`;
}
