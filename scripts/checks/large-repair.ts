/**
 * Checks that a gigabyte of records whose tenth is unclosed is read to its end in recover mode, and reports the memory
 * that takes. It runs on the built package. An argument gives `limits.tokenBytes` in MiB.
 */
import { xmlfold } from '../harness/built-package.ts';

const MEBIBYTE: number = 2 ** 20;
const BYTES = 1e9;
/** The window doubles as it grows, and the held calls take about as much again. */
const MOST_LIMITS = 6;
const BASE_BYTES: number = 250 * MEBIBYTE;
const tokenBytes: number = Number(process.argv[2] ?? 256) * MEBIBYTE;

let written = 0;
let read = 0;
let isInOrder = true;
const reader = xmlfold.parse(document(), { mode: 'recover', limits: { tokenBytes } });
for await (const batch of reader.records('Event', { id: xmlfold.field.number('id') }).batches()) {
  for (const { id } of batch) if (id !== read++) isInOrder = false;
}
const peak: number = process.resourceUsage().maxRSS * 1024;
const passed: boolean =
  isInOrder && read === written && reader.warnings.length === 1 && peak < BASE_BYTES + MOST_LIMITS * tokenBytes;
console.log(
  `${passed ? 'ok  ' : 'FAIL'} ${read} of ${written} records, with at most ${Math.round(peak / MEBIBYTE)} MiB in use`,
);
for (const { message } of reader.warnings) console.log(message);
if (!passed) process.exitCode = 1;

function* document(): Generator<string> {
  yield '<Events>\n';
  for (let bytes = 0; bytes < BYTES; ) {
    const records = Array.from({ length: 1000 }, () => record(written++)).join('');
    bytes += records.length;
    yield records;
  }
  yield '</Events>';
}

function record(id: number): string {
  const content = `<id>${id}</id><time at="2024-01-01T00:00:00Z"/><text>The service entered the running state.</text>`;
  return `<Event level="4">${content}${id === 9 ? '' : '</Event>'}\n`;
}
