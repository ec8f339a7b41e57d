import { expect, test, vi } from 'vitest';
import { latin1, utf16 } from '../../testing/read-input.ts';
import { decodeEntity } from './decode-entity.ts';

const declared = (label: string) => `<?xml encoding="${label}"?>é`;

test.each([
  ['a string', `\ufeff${declared('x-none')}`, declared('x-none')],
  ['UTF-8 with a mark', Buffer.from('\ufeffé'), 'é'],
  ['UTF-16 with a mark', utf16('\ufeffé', 'be'), 'é'],
  ['a text declaration', latin1(declared('ISO-8859-1')), declared('ISO-8859-1')],
  ['one byte', latin1('<'), '<'],
  ['nothing', latin1(''), ''],
])('decodes %s', (_, content, text) => {
  expect(Buffer.from(decodeEntity(content, 'strict')).toString()).toBe(text);
});

test('refuses an unknown encoding', () => {
  expect(() => decodeEntity(latin1(declared('x-none')), 'tolerant')).toThrow('x-none');
});

test('refuses a contradicted encoding in strict mode, and otherwise warns', () => {
  const content = utf16(`\ufeff${declared('UTF-8')}`, 'le');
  expect(() => decodeEntity(content, 'strict')).toThrow('byte-order mark says UTF-16LE');
  const warn = vi.fn();
  expect(Buffer.from(decodeEntity(content, 'tolerant', warn)).toString()).toBe(declared('UTF-8'));
  expect(warn.mock.calls.map(([code]) => code)).toEqual(['encoding-mismatch']);
});
