import { describe, expect, test } from 'vitest';
import { parse } from 'xmlfold';
import { rawBytes, sketch } from '../../../testing/outcomes.ts';

const recover = { mode: 'recover' } as const;
const D = '<?xml version="1.0"?>';
const CYRILLIC = '<?xml version="1.0" encoding="windows-1251"?>';
/** The events alone. `sketch` holds the warnings to be the same in any chunks. */
const eventsOf = async (text, options = {}) =>
  (await sketch(rawBytes(text), { ...recover, ...options })).split(' ?')[0];

describe('a declaration begins a new document', () => {
  test.each([
    ['when the open root comes again', `${D}<r><e>1${D}<r>2</r>`, '<r><e>[1]</e></r><r>[2]</r>'],
    ['past a comment and a DOCTYPE', `<r>${D}<!--<x>--><?s t?><!DOCTYPE r[]><r/>`, '<r></r><r></r>'],
    ['after half a tag', `<r><e k="1${D}<r/>`, '<r><e k=1></e></r><r></r>'],
    ['in its own encoding', `<r>\xc3\xa9${CYRILLIC}<r>\xe9</r>`, '<r>[é]</r><r>[й]</r>'],
    ['and back, whatever the root is called', `${CYRILLIC}<\xe9>${D}<\xd0\xb9>\xc3\xa9`, '<й></й><й>[é]</й>'],
    ['after a notice in text', `Notice: x\n${CYRILLIC}<r>\xe9</r>`, '<r>[й]</r>'],
    ['after a comment', `<!-- x -->${CYRILLIC}<r>\xe9</r>`, '<r>[й]</r>'],
    ['after a notice in HTML', `<br/><b>x</b>${CYRILLIC}<r>\xe9</r>`, '<br></br><b>[x]</b><r>[й]</r>'],
    ['that is left open', `<p>x<br>${CYRILLIC}<r>\xe9</r>`, '<p>[x]<br></br></p><r>[й]</r>'],
  ])('%s', async (_, text, events) => {
    expect(await eventsOf(text)).toBe(events);
    expect(await eventsOf(text, { structure: 'sequence' })).toBe(events);
  });

  test('in UTF-16, by its mark', async () => {
    const appended = Buffer.from('\ufeff<?xml version="1.0"?><r>й</r>', 'utf16le').toString('latin1');
    expect(await eventsOf(`<r><e>${appended}`)).toMatch(/<\/r><r>\[й\]<\/r>$/);
  });

  test('with a warning at that place, and without the record that was cut off', async () => {
    const text = `<r><e>1</e><e>2\n${D}<r><e>3</e></r>`;
    const readers = [0, 1, 2].map(() => parse(text, recover));
    expect(await readers[0].records('/r/e', { n: '.' }).toArray()).toEqual([{ n: '1' }, { n: '3' }]);
    expect(await readers[1].records('/r/e').toArray()).toEqual(['1', '3']);
    expect(await readers[2].elements('/r/e').toArray()).toMatchObject(
      [1, 3].map((n) => ({ children: [{ text: `${n}` }] })),
    );
    expect(readers[1].warnings[0]).toMatchObject({ code: 'unexpected-end', line: 2, column: 1 });
  });
});

describe('a declaration stays skipped, and the encoding stays', () => {
  test.each([
    ['in a pasted document', `<r>${CYRILLIC}<e>\xc3\xa9</e></r>`, '<r><e>[é]</e></r>'],
    ['before an end tag', `<r>${CYRILLIC}</r>`, '<r></r>'],
    ['in a CDATA section', `<r><![CDATA[${CYRILLIC}<r>\xc3\xa9]]></r>`, `<r>[${CYRILLIC}<r>é]</r>`],
    ['in a comment', `<r><!--${CYRILLIC}<r>-->\xc3\xa9</r>`, '<r>[é]</r>'],
    ['after more than a notice', `<p><e/>${CYRILLIC}<r>\xc3\xa9</r></p>`, '<p><e></e><r>[é]</r></p>'],
    ['after 64 KiB', `<p>${' '.repeat(65_536)}${CYRILLIC}<r>\xc3\xa9</r></p>`, '<p><r>[é]</r></p>'],
  ])('%s', async (_, text, events) => expect(await eventsOf(text)).toBe(events));
});
