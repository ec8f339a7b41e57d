/** The file and the queries of which `data/indexes` holds each version's index. Neither may ever change. */
import type * as api from '../client/direct.ts';
import type { CountableFeed } from '../client/feeds/feed.ts';
import type { FeedOptions } from '../client/options/record-options.ts';

export const INDEXED_ROWS = 5000;

/** Five groups, in about 5 MB. */
export function indexedText(): string {
  const entry = (n: number): string =>
    `<e n="${n}"><sum>${n % 10}</sum><by>&co;</by><note>${'é'.repeat(470)}</note></e>\r\n`;
  const group = (g: number): string =>
    `<g><id>G${g}</id>${Array.from({ length: 1000 }, (_, index) => entry(g * 1000 + index)).join('')}</g>`;
  return `\ufeff<?xml version="1.0"?><!DOCTYPE all [<!ENTITY co "A">]><all v="1">${[0, 1, 2, 3, 4].map(group).join('')}</all>`;
}

/** Between them, they use every part of a query that an index depends on. */
export function indexedQueries(
  { parse, field }: Pick<typeof api, 'parse' | 'field'>,
  file: Blob,
): Record<string, (seek: FeedOptions) => CountableFeed<unknown>> {
  const shape = { n: field.number('@n'), group: '../id', by: 'by' };
  return {
    context: (seek: FeedOptions) => parse(file).records('e', { ...shape, v: '/all/@v', at: field.position() }, seek),
    where: (seek: FeedOptions) =>
      parse(file, { prefixes: { p: 'urn:p' }, variables: { least: 3 }, entities: { x: 'y' } }).records(
        'e[sum > $least]',
        { ...shape, sums: field.many('sum', { v: field.number('.', { unit: 'EUR' }) }), on: field.day('on') },
        { where: { sums: { v: { ne: 5 } }, on: null }, nested: true, nulls: ['-'], ...seek },
      ),
    search: (seek: FeedOptions) => parse(file).records('e', shape, { search: '4', onInvalid: (): void => {}, ...seek }),
    fields: (seek: FeedOptions) =>
      parse(file, { whitespace: 'trim', limits: { depth: 9 } }).records(
        'e',
        { by: field.required(field.first('none', field.map('by', String))), at: field.place(), file: field.entry() },
        { onInvalid: (): void => {}, ...seek },
      ),
    kinds: (seek: FeedOptions) => parse(file).records({ e: ['e', shape], id: ['id', { id: '.' }] }, seek),
    elements: (seek: FeedOptions) => parse(file, { external: { 'a.dtd': new Uint8Array([32]) } }).elements('sum', seek),
  };
}
