/**
 * Brings an outline into line with repaired records. An outline follows the events, in which an element without an end
 * tag swallows what follows it, so it has `E/E` where the records have two `E`. The records are outlined themselves.
 */
import { field, type Outline, parse, type XmlReader } from 'xmlfold/full';
import { ancestorsOf, type StructureNode } from './structure.ts';

/** The outermost element of the record's name, which may have swallowed it. */
export function pathToRepair(record: StructureNode): string {
  return (ancestorsOf(record).findLast(({ name }) => name === record.name) ?? record).path;
}

/** Gives `outline` with all that is at or below `path` as the records there have it. */
export async function repairOutline(outline: Outline, path: string, reader: XmlReader): Promise<Outline> {
  async function* markup(): AsyncGenerator<string> {
    for await (const records of reader.records(path, { xml: field.xml('.') }).batches()) {
      yield records.map(({ xml }) => xml).join('');
    }
  }
  // The first reader keeps to the limits, so the second needs none.
  const limits = { depth: Infinity, attributes: Infinity, nameBytes: Infinity, tokenBytes: Infinity };
  const inner = await parse(markup(), { structure: 'sequence', mode: 'recover', limits }).outline();
  const parentPath = path.slice(0, path.lastIndexOf('/'));
  const [top, ...below] = inner.elements.map((element) => ({ ...element, path: parentPath + element.path }));
  if (!top) return outline;
  const elements = outline.elements.flatMap((element) => {
    if (element.path !== path) return element.path.startsWith(`${path}/`) ? [] : [element];
    // A record that the file ends inside is left out, but is still counted.
    const count = Math.max(top.count, element.count);
    return [{ ...top, count, repeats: element.repeats || count > element.count }, ...below];
  });
  return { elements, truncated: outline.truncated || inner.truncated };
}
