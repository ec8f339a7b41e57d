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
    'callBack',
    'memory',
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

/** The short names of `tally`, `bump` and `rung`. */
function shortNames(code: string) {
  const plugin = internalNamesPlugin();
  plugin.transform(code, 'own.ts');
  const script = plugin.renderChunk('use(object.tally, object.bump, object.rung);', { fileName: 'worker.js' }).code;
  return script.match(/(?<=object\.)\w+/g);
}

test('classes share short names', () => {
  expect(shortNames('class A { tally = 0; bump() {} } class B { rung = 0; }')).toEqual(['e', 't', 'e']);
});

test.each([
  ['a class has both', 'class B { rung = 0; tally = 0; bump() {} }'],
  ['a subclass has it', 'class B extends A { rung = 0; }'],
  ['an object literal has it', 'class B { rung = 0; } use({ ...other, rung: 1 });'],
  ['it is optional', 'class B { rung = 0; } type Rung = { rung?: number };'],
])('a short name is not shared if %s', (_, code) => {
  expect(shortNames(`class A { tally = 0; bump() {} } ${code}`)).toEqual(['e', 't', 'n']);
});
