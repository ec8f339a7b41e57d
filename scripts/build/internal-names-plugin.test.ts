import { expect, test } from 'vitest';
import { internalNamesPlugin } from './internal-names-plugin.ts';

/** Which of a class's members are still there when it is bundled with another module. */
function namesKept(members: string[], other = '', otherId = 'other.ts') {
  const plugin = internalNamesPlugin();
  plugin.transform(`class Own { ${members.map((name) => `${name} = 0;`).join('')} }`, 'own.ts');
  plugin.transform(other, otherId);
  const { code } = plugin.renderChunk(`use(${members.map((name) => `object.${name}`)}, object.undeclared);`, {
    fileName: 'worker.js',
  });
  return [...members, 'undeclared'].filter((name) => code.includes(name));
}

test('keeps the names of the platform, the protocol and the kernel', () => {
  const outside = [
    'byteLength',
    'postMessage',
    'instantiate',
    'bytesRead',
    'isLenient',
    'writeRows',
    'locate',
    'passesTest',
  ];
  expect(namesKept(['tally', ...outside])).toEqual([...outside, 'undeclared']);
});

test.each([
  ["use('tally' in event);", 'other.ts'],
  ['const TABLE: Record<string, number> = { tally: 1 };', 'other.ts'],
  ['use(options.tally);', '/node_modules/other.js'],
])('keeps a name beside "%s"', (other, id) => expect(namesKept(['tally'], other, id)).toEqual(['tally', 'undeclared']));

test('keeps a name that only a type has', () => {
  expect(namesKept(['tally'], 'type Foreign = { undeclared: number };')).toEqual(['undeclared']);
});
