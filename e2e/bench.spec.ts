import { writeFileSync } from 'node:fs';
import { savedAs } from '../bench/inputs/forms.ts';
import { OTHER_FORMS, STREAMING_PEERS, TREE_PEERS } from '../bench/jobs.ts';
import { inTab, openLab, PLAIN_WORK } from '../bench/lab/lab.ts';
import { expect, test } from './support/fixtures.ts';

// No whitespace between tags, which parsers treat differently. Each string ends in what has to be decoded.
const DOCUMENT =
  '<?xml version="1.0"?><r><link href="a&amp;" n="&#xE9;">€&lt;</link><meta/><b>表&#65;</b><c><![CDATA[&amp;]]></c></r>';
const NAMES = ['r', 'link', 'meta', 'b', 'c'];
const UNBROKEN = [...NAMES, 'href', 'a&', 'n', 'é', '&amp;'];
const STRINGS = [...UNBROKEN, '€<', '表A'];
// htmlparser2 breaks a text at each reference, and the benchmark does not charge it for joining the pieces.
const PIECES = [...UNBROKEN, '€', '<', '表', 'A'];

function tallyOf(strings) {
  const checksum = strings.reduce((sum, text) => sum + text.length + text.charCodeAt(text.length - 1), 0);
  return { elements: NAMES.length, checksum };
}

test('every contender of the benchmark decodes and touches every name, value and text', async ({
  browser,
  site,
}, testInfo) => {
  const path = testInfo.outputPath('document.xml');
  writeFileSync(path, DOCUMENT);
  const withEndTags = tallyOf([...STRINGS, ...NAMES]);
  await inTab(await openLab(browser, site), path, async (tab) => {
    for (const name of ['tree', ...TREE_PEERS]) {
      expect(await tab.call('time', name, PLAIN_WORK), name).toMatchObject(tallyOf(STRINGS));
    }
    for (const name of [
      'events',
      'prepared',
      'keep',
      'loop',
      'stream',
      'portable',
      'full',
      'namespaces',
      'positions',
      ...STREAMING_PEERS,
    ]) {
      const expected = name === 'htmlparser2' ? tallyOf([...PIECES, ...NAMES]) : withEndTags;
      for (const feeding of ['whole', 'stream', 256]) {
        expect(await tab.call('time', name, { ...PLAIN_WORK, feeding }), name).toMatchObject(expected);
      }
    }
    for (const form of OTHER_FORMS) {
      await tab.pick(savedAs(path, form));
      for (const name of ['events', 'saxes']) {
        expect(await tab.call('time', name, { form, feeding: 'stream', query: null }), form).toMatchObject(withEndTags);
      }
    }
  });
});
