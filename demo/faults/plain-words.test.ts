import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parse } from 'xmlfold/full';
import { inPlainWords } from './plain-words.ts';
import { remediesFor } from './remedies.ts';

const NAMES_AN_OPTION =
  /\b(mode|structure|entries|\w*[eE]ncoding|lookAhead): |\boption\b|limits\.|splitText|\(\)|pass (the|its)/;
const REPAIR = 'Repair and read again';
const latin1 = (text) => Buffer.from(text, 'latin1');
const zipOf = (count, more = {}) =>
  zipSync({ ...Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}.xml`, latin1('<a/>')])), ...more });
const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;

// The last of each is what the page then offers.
test.each([
  ['a bare ampersand', '<a>&</a>', {}, [REPAIR]],
  ['a bare <', '<a>1 < 2</a>', {}, [REPAIR]],
  ['a < in a value', '<a b="<"/>', {}, [REPAIR]],
  [']]> in text', '<a>]]></a>', {}, [REPAIR]],
  ['a missing end tag', '<a><b></a>', {}, [REPAIR]],
  ['a cut', '<a>', {}, [REPAIR]],
  ['old OFX', 'OFXHEADER:100\n\n<OFX><A>1</OFX>', {}, [REPAIR]],
  ['a second root', '<a/><a/>', {}, ['Read again as a sequence', REPAIR]],
  ['an end tag with no start', '<a/></b>', {}, ['Read again as a slice', REPAIR]],
  ['an unknown entity', '<a>&x;</a>', {}, [REPAIR]],
  ['an entity of an unread DTD', '<!DOCTYPE a SYSTEM "a.dtd"><a>&x;</a>', {}, []],
  ['an external entity', '<!DOCTYPE a [<!ENTITY x SYSTEM "x.xml">]><a>&x;</a>', {}, []],
  ['an undeclared prefix', '<p:a/>', { namespaces: true }, [REPAIR]],
  ['a long text', `<a>${'x'.repeat(99)}</a>`, { limits: { tokenBytes: 50 } }, [expect.stringContaining('limit')]],
  ['Latin-1', latin1('<a>Crème brûlée</a>'), {}, ['Read again as windows-1252', REPAIR]],
  ['Latin-1 among many', [new Blob([latin1('<a>Crème brûlée</a>')])], {}, ['Read again as windows-1252', REPAIR]],
  ['UTF-8 declared as Latin-1', Buffer.from(`${declaring('latin1')}<a>Crème brûlée</a>`), {}, ['Read again as utf-8']],
  ['an unknown encoding', latin1(`${declaring('x')}<a/>`), {}, ['Read again as windows-1252']],
  ['a URL', 'https://example.org/a.xml', {}, []],
  ['a path', '/data/a.xml', {}, []],
  ['a zip of many', zipOf(30), {}, ['Read every XML entry']],
  ['a zip without that entry', zipOf(2), { entry: 'x' }, []],
  ['an entry that is passed over', zipOf(1, { 'b.xml': latin1('Notes') }), {}, []],
  ['a zip that is cut off', zipOf(1).slice(0, 50), {}, [REPAIR]],
])('names no option for %s, and offers what it advises', async (_, source, options, offers) => {
  const reader = parse(source, options);
  const fault = await reader.toArray().then(
    () => reader.warnings.find(({ message }) => NAMES_AN_OPTION.test(message)),
    (error) => error,
  );
  expect(fault.message).toMatch(NAMES_AN_OPTION);
  expect(inPlainWords(fault)).not.toMatch(NAMES_AN_OPTION);
  expect(remediesFor(fault, options).map(({ label }) => label)).toEqual(offers);
});

test('offers no encoding for EBCDIC, which none would read', async () => {
  const fault = await parse(Uint8Array.of(0x4c, 0x6f, 0xa7, 0x94))
    .toArray()
    .catch((error) => error);
  expect([fault.code, remediesFor(fault, {})]).toEqual(['unsupported-encoding', []]);
});
