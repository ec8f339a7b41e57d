import { expect, test } from 'vitest';
import { privateNamesPlugin } from './private-names-plugin.ts';

const COUNTER = `class Counter {
  private total = 0;
  private raise() { const { total } = this; this.total = total + 1; }
  count() { this.raise(); }
}`;

/** The names of `Counter` that are still there when it is bundled with another module. */
function namesKeptBeside(other: string) {
  const plugin = privateNamesPlugin();
  plugin.transform(COUNTER, 'counter.ts');
  plugin.transform(other, 'other.ts');
  const { code } = plugin.renderChunk('use(object.total, object.raise, object.count);', { fileName: 'worker.js' });
  return code.match(/total|raise|count/g);
}

test.each(['', 'const total = 1; list[total];', 'class Other { private total = 1; }'])(
  'private names are shortened beside "%s"',
  (other) => expect(namesKeptBeside(other)).toEqual(['count']),
);

test.each([
  'postMessage({ total: 1 });',
  'postMessage({ total });',
  'postMessage({ total() {} });',
  'use(event?.total);',
  'const { total } = event;',
  '({ total } = event);',
  "use('total' in event);",
  'class Other { total = 1; }',
  'class Other { total() {} }',
  'class Other extends Event { read() { return this.total; } }',
  'class Other extends Event { read() { const { total } = this; } }',
])('a name is kept beside "%s"', (other) => expect(namesKeptBeside(other)).toEqual(['total', 'count']));
