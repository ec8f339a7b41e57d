import { signal } from '@preact/signals';
import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Pass } from '../reading/pass.ts';
import { describeOmissions } from './omissions.ts';

const REPAIR = { mode: 'recover', lookAhead: true };
const ENDS_EARLY = 'The XML ends early, so any rows that came after that are missing.';
const file = (name, content) => new File([content], name);
const many = (count, extension, content) => Array.from({ length: count }, (_, at) => file(at + extension, content));
const SOUND = file('sound.xml', '<a><r>1</r><r>2</r></a>');

async function omissions(files, options = {}, more = {}) {
  const pass = new Pass({ files, options, ...more }, (reader) => reader.records('r', {}).count());
  await pass.ended;
  return describeOmissions(pass);
}

test('says nothing of a sound file, or of repairs that lose no row', async () => {
  expect(await omissions([SOUND])).toEqual([]);
  expect(await omissions([file('a.xml', `<a>${'<r>&</r>'.repeat(500)}</a>`)], REPAIR)).toEqual([]);
});

test('counts the row that a file ends inside', async () => {
  expect(await omissions([file('a.xml', '<a><r>1</r><r>2')], REPAIR)).toEqual([
    '1 row is left out, because the XML breaks off inside it.',
    ENDS_EARLY,
  ]);
});

test.each(['<a><r>1</r>', '<a><r>1</r><r id="'])('tells of a file that ends outside any row: %s', async (xml) => {
  expect(await omissions([file('a.xml', xml)], REPAIR)).toEqual([ENDS_EARLY]);
});

test('counts the files that are not XML, beyond those that the warnings list', async () => {
  const files = [SOUND, ...many(250, '.txt', 'Notes')];
  const reason = 'left out, because they are not XML data or are unreadable: 0.txt, 1.txt, 2.txt and';
  expect(await omissions(files, { entries: true }, { rootCount: signal(1) })).toEqual([
    `250 files are ${reason} 247 more.`,
  ]);
  expect(await omissions(files, { entries: true })).toEqual([`At least 100 files are ${reason} 97 more.`]);
});

test('counts the entries of a zip that are passed over, with a warning or without', async () => {
  const entries = { 'a.xml': Buffer.from('<a><r/></a>'), 'c.pdf': Buffer.from('%PDF') };
  const of = (more, options) =>
    omissions([file('a.zip', zipSync({ ...entries, ...more }))], options, {
      fileCount: 2 + Object.keys(more).length,
      rootCount: signal(1),
    });
  expect(await of({ 'b.xml': Buffer.from('Notes') }, { entries: true })).toEqual([
    '2 files are left out, because they are not XML data or are unreadable: b.xml and 1 more.',
  ]);
  expect(await of({}, { entries: true, structure: 'sequence' })).toEqual([
    'Any file in an archive that is not XML data is left out.',
  ]);
  expect(await of({}, { entry: 'a.xml' })).toEqual([
    '1 other file is left out, because only one entry of the archive is read.',
  ]);
});

test('names a web page among the files', async () => {
  expect(await omissions([SOUND, file('b.xml', '<html><hr></html>')], { entries: true })).toEqual([
    '1 web page is left out from where the markup stops being XML: b.xml.',
  ]);
});

test('says where a fault stopped the reading, and how many files came after it', async () => {
  expect(await omissions([SOUND, file('bad.xml', '<a>\n&</a>'), ...many(2, '.xml', '<a/>')])).toEqual([
    'Reading stopped at a fault on line 2 in bad.xml, so any rows from there on are left out, and so are 2 later files.',
  ]);
});

test('counts rows and files beyond the listed warnings, where other warnings share their code', async () => {
  const files = [...many(130, '.xml', '<a><r>1</r><r>2'), ...many(7, '.head.xml', '<?xml version="1.0"?><!-- a')];
  expect(await omissions(files, { ...REPAIR, entries: true }, { rootCount: signal(130) })).toEqual([
    '130 rows are left out, because the XML breaks off inside them.',
    ENDS_EARLY,
    '7 files are left out, because they are not XML data or are unreadable.',
  ]);
});

test('tells of an archive that is cut off', async () => {
  const packed = gzipSync(Buffer.from(`<a>${Array.from({ length: 9000 }, (_, at) => `<r>${at}</r>`).join('')}</a>`));
  expect(await omissions([file('a.gz', packed.slice(0, 9000))], REPAIR)).toContain(
    'The archive is damaged, so any rows in its lost part are left out.',
  );
});
