import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Pass } from '../reading/pass.ts';
import { describeOmissions } from './omissions.ts';

const REPAIR = { mode: 'recover', lookAhead: true };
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
  ]);
});

test('counts the files that are not XML, beyond those that the warnings list', async () => {
  expect(await omissions([SOUND, ...many(250, '.txt', 'Notes')], { entries: true }, { hiddenFiles: 2 })).toEqual([
    '250 files are left out, because they are not XML: 0.txt, 1.txt, 2.txt and 247 more.',
    '2 hidden items of the folder are left out.',
  ]);
});

test('names the entries of a zip that are passed over', async () => {
  const zip = zipSync({ 'a.xml': Buffer.from('<a><r/></a>'), 'b.xml': Buffer.from('Notes') });
  expect(await omissions([file('a.zip', zip)], { entries: true })).toEqual([
    '1 file is left out, because it could not be read as XML: b.xml.',
  ]);
});

test('says where a fault stopped the reading, and how many files came after it', async () => {
  expect(await omissions([SOUND, file('bad.xml', '<a>\n&</a>'), ...many(2, '.xml', '<a/>')])).toEqual([
    'Reading stopped at a fault on line 2 in bad.xml, so any rows from there on are left out, and so are 2 later files.',
  ]);
});

test('counts rows and files beyond the listed warnings, where other warnings share their code', async () => {
  const files = [...many(130, '.xml', '<a><r>1</r><r>2'), ...many(7, '.head.xml', '<?xml version="1.0"?><!-- a')];
  expect(await omissions(files, { ...REPAIR, entries: true })).toEqual([
    '130 rows are left out, because the XML breaks off inside them.',
    '7 files are left out, because they could not be read as XML.',
  ]);
  const notes = Object.fromEntries(Array.from({ length: 120 }, (_, at) => [`${at}.xml`, Buffer.from('Notes')]));
  const zip = zipSync({ 'a.xml': Buffer.from('<a><r/></a>'), ...notes });
  expect(await omissions([file('a.zip', zip)], { entries: true })).toEqual([expect.stringMatching(/^120 files /)]);
});

test('tells of an archive that is cut off', async () => {
  const packed = gzipSync(Buffer.from(`<a>${Array.from({ length: 9000 }, (_, at) => `<r>${at}</r>`).join('')}</a>`));
  expect(await omissions([file('a.gz', packed.slice(0, 9000))], REPAIR)).toContain(
    'The archive is damaged, so any rows in its lost part are left out.',
  );
});
