/** For each kind of source in memory, prints how a parse with a deadline of 50 ms ended, and how far it had come. */
import { parse } from 'xmlfold';

const text = `<a>${'<b c="d">e</b>'.repeat(10_715_000)}</a>`;
const bytes = Buffer.from(text);
const outcomes = {};
for (const [name, source] of Object.entries({ text, bytes, blob: new Blob([bytes]) })) {
  for (const task of ['events', 'records', 'outline']) {
    let bytesRead = 0;
    const onProgress = (progress) => ({ bytesRead } = progress);
    const start = performance.now();
    const reader = parse(source, { signal: AbortSignal.timeout(50), onProgress });
    const feed = task === 'records' ? reader.records('none', { c: '@c' }) : reader;
    const ending = await (task === 'outline' ? reader.outline() : feed.fold(() => 0, 0)).catch((error) => error.name);
    outcomes[`${name}, ${task}`] = {
      ending,
      share: bytesRead / bytes.length,
      ms: Math.round(performance.now() - start),
    };
  }
}
console.log(JSON.stringify(outcomes));
