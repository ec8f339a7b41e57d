import { describe, expect, test } from 'vitest';
import { agreedOutcome } from '../../testing/outcomes.ts';

describe('positions', () => {
  test.each([
    ['columns count code points', '<é k="😀">€<b/></é>', {}, '1:1@0 1:10@13 1:11@16 1:11@16 1:15@20'],
    ['each kind of line end counts once', '<a>\r\n<b/>\r<c/>\n\r</a>', {}, '1:1@0 2:1@5 2:1@5 3:1@10 3:1@10 5:1@16'],
    ['a mark counts as bytes only', '\ufeff<a>x</a>', {}, '1:1@3 1:4@6 1:5@7'],
    ['trimmed text begins at what is left', '<a>\n &#32;x</a>', {}, '1:1@0 2:7@10 2:8@11'],
    ['XML 1.0 has no further line ends', '<a>\x85\u2028</a>', {}, '1:1@0 1:4@3 1:6@8'],
    ['XML 1.1 has', '<?xml version="1.1"?><a>\x85\r\x85\u2028</a>', {}, '1:22@21 4:1@32'],
    [
      'all of an entity is at its reference',
      '<!DOCTYPE a [<!ENTITY e "\n<b>x</b>">]>\n<a>&e;</a>',
      {},
      '3:1@39 3:4@42 3:4@42 3:4@42 3:7@45',
    ],
    [
      'included events begin at their "<"',
      '<a><!--c-->\n<![CDATA[d]]><?p?></a>',
      { include: ['comment', 'cdata', 'instruction'] },
      '1:1@0 1:4@3 2:1@12 2:14@25 2:19@30',
    ],
    [
      'a later mark leaves earlier places alone',
      '<a>\n</a>\ufeff<b/>',
      { structure: 'sequence' },
      '1:1@0 2:1@4 2:5@11 2:5@11',
    ],
    [
      'each document of a sequence has its own line ends',
      '<a>\x85</a><?xml version="1.1"?><b>\x85</b><c>\x85</c>',
      { structure: 'sequence' },
      '1:1@0 1:4@3 1:5@5 1:30@30 2:1@35 2:5@39 2:8@42 2:9@44',
    ],
    [
      'each piece of a split text has its own place',
      '<a>ab\r\né&amp;😀<![CDATA[cd]]>e</a>',
      { splitText: 2 },
      '1:1@0 1:4@3 1:6@5 2:2@9 2:7@14 2:17@27 2:22@32 2:23@33',
    ],
    [
      'collapsed pieces too',
      '<a> a \n b   c</a>',
      { splitText: 2, whitespace: 'collapse' },
      '1:1@0 1:5@4 2:2@8 2:6@12 2:7@13',
    ],
  ])('%s', async (_about, input, options, expected) => {
    const { events } = await agreedOutcome(input, { ...options, positions: true });
    expect(events.map(({ line, column, offset }) => `${line}:${column}@${offset}`).join(' ')).toBe(expected);
  });
});

describe('an excerpt', () => {
  test.each([
    ['is the line of the fault', '<a>\n\t<é>😀 & x\r\n</a>', ' <é>😀 & x\n      ^'],
    ['hides control characters', '<a>\x1b[0m</a>', '<a>\ufffd[0m</a>\n   ^'],
    ['can point past the last character', '<a>x', '<a>x\n    ^'],
    [
      'shortens a long line',
      `<a>${'é'.repeat(900)}&${' '.repeat(900)}</a>`,
      `…${'é'.repeat(40)}&${' '.repeat(39)}…\n${' '.repeat(41)}^`,
    ],
  ])('%s', async (_about, input, expected) => expect((await agreedOutcome(input)).error.excerpt).toBe(expected));
});
