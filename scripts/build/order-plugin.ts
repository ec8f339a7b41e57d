/**
 * A Vite plugin that puts like modules next to each other, since gzip finds repeats only within 32 KB. In an app's bundle
 * the worker's script follows the client, so the client ends with what the worker begins with.
 *
 * A module may come before one that it imports, unless it reads that one's constants or classes while it loads. A script
 * in which one does throws as soon as it runs.
 */
import { relative } from 'node:path';
import MagicString from 'magic-string';
import { normalizePath, type Plugin, type Rolldown } from 'vite';
import { projectRoot } from './project.ts';

/** Parts of paths, in the order that measured smallest. A module goes by the longest that fits, or else comes first. */
export const CLIENT_ORDER: string[] = [
  'records/object-makers.ts',
  'feeds/table-stream.ts',
  'decoding/attribute-maker.ts',
  'transport/job.ts',
  'client/feeds',
  'client/',
  'client/transport',
  'common/',
  'records/where.ts',
  'client/paths',
];
export const WORKER_ORDER: string[] = [
  'worker/input',
  'encoding/decoders',
  'input/encoding',
  'worker/',
  'xml/reporter.ts',
  'worker/session.ts',
  'worker/memory',
  'grammar/stray-characters.ts',
  'memory/input-window.ts',
  'worker/intake.ts',
  'memory/spans.ts',
  'scan/portable',
  'output/batch-writer.ts',
  'worker/xml',
  'xml/grammar',
  'entities/attribute-value.ts',
  'xml/elements',
  'xml/document',
  'elements/namespace-rules.ts',
  'events/event-output.ts',
  'output/repair',
  'output/outline',
  'output/rows',
  'outline/outline-output.ts',
  'reports/near-misses.ts',
  'common/paths',
  'output/tables',
  'output/fast-rows',
  'entities/html-entities.ts',
  'worker/scan',
  'worker/index.ts',
  'worker/full.ts',
];

export function orderPlugin(order: string[]): Plugin {
  const rankOf = (id: string): number => {
    const path = normalizePath(relative(projectRoot, id));
    return order.indexOf(order.filter((part) => path.includes(part)).sort((a, b) => b.length - a.length)[0]);
  };
  function reorder(code: string, { modules }: Rolldown.RenderedChunk): Rolldown.SourceDescription {
    const stretches = Object.entries(modules).flatMap(([id, { code: text }]) =>
      text ? { rank: rankOf(id), start: code.indexOf(text), end: code.indexOf(text) + text.length } : [],
    );
    if (stretches.some(({ start }) => start < 0)) throw new Error('Expected the chunk to hold its modules unchanged.');
    const after = Math.max(...stretches.map(({ end }) => end)) + 1;
    const source = new MagicString(`${code}\n`);
    for (const { start, end } of stretches.sort((a, b) => a.rank - b.rank)) source.move(start, end, after);
    return { code: source.toString(), map: source.generateMap({ hires: 'boundary' }).toString() };
  }
  return { name: 'xmlfold-order', renderChunk: { order: 'pre', handler: reorder } };
}
