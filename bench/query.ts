/** Works out from a file's outline what `records()` is asked for, and how many records it must find. */
import type { Outline, OutlineElement } from '../src/client/index.ts';
import type { Fields, RecordQuery } from './page/contender.ts';

export type RecordPlan = { query: RecordQuery; count: number };

/** Every attribute and text that the outline shows in the records, with a list for each element that repeats. */
export function planRecords({ elements }: Outline, known: string | null): RecordPlan | null {
  const path = known ?? guessRecordPath(elements);
  if (path === undefined) return null;
  const ending = `/${path}`.replace('//', '/');
  const matches = elements.filter((element) => element.path.endsWith(ending));
  const outermost = matches.filter((inner) => !matches.some((outer) => inner.path.startsWith(`${outer.path}/`)));
  const count = outermost.reduce((sum, element) => sum + element.count, 0);
  return { query: { path, fields: fieldsOf(outermost, elements, '') }, count };
}

/** `group` holds the entries of one kind of element, since records can lie under several paths. */
function fieldsOf(group: OutlineElement[], elements: OutlineElement[], prefix: string): Fields {
  const fields: Fields = {};
  const children = new Map<string, OutlineElement[]>();
  for (const parent of group) {
    for (const name of Object.keys(parent.attributes))
      if (!name.startsWith('xmlns')) fields[`${prefix}@${name}`] = 'text';
    if (parent.sample !== null) fields[prefix.slice(0, -1) || '.'] = 'text';
    for (const child of elements) {
      const name = child.path.slice(parent.path.length + 1);
      if (child.path !== `${parent.path}/${name}` || name.includes('/')) continue;
      children.set(name, [...(children.get(name) ?? []), child]);
    }
  }
  for (const [name, entries] of children) {
    if (entries.some(({ repeats }) => repeats)) {
      const item = fieldsOf(entries, elements, '');
      fields[prefix + name] = Object.keys(item).every((path) => path === '.') ? 'texts' : item;
    } else Object.assign(fields, fieldsOf(entries, elements, `${prefix}${name}/`));
  }
  return fields;
}

export function countFields(fields: Fields): number {
  return Object.values(fields).reduce((sum, kind) => sum + (typeof kind === 'string' ? 1 : countFields(kind)), 0);
}

/** The commonest of the outermost repeating elements. */
function guessRecordPath(elements: OutlineElement[]): string | undefined {
  const depth = (path: string): number => path.split('/').length;
  return elements
    .filter((element) => element.repeats)
    .sort((first, second) => depth(first.path) - depth(second.path) || second.count - first.count)[0]?.path;
}
