/** What an element's name says of its role. Only a name can tell that what came once in this file may come many times in the next. */
import type { PathNode } from '../survey/path-node.ts';

// These test the words of a name, in lower case. They include those of ISO 20022, OFX, JUnit, KML, GPX, TCX and MARC.
const ROW_NAME: RegExp =
  /(?:^| )(?:line|item|row|record|e?ntry|transaction|posting|booking|tx inf|stmttrn|test ?case|placemark|trkpt|trackpoint)$/;
/** A statement or a feed is only a heading over its entries, however few they are. */
const HEADING_NAME: RegExp = /(?:^| )(?:statement|stmt|rpt|ntfctn|pmt inf|banktranlist|channel|feed|batch|ledger)$/;
/** These are headings only over the rows of their own format. In a music library, a track is the row. */
const HEADING_AND_ROW: RegExp = /^(?:test ?suite\/test ?case|folder\/placemark|trkseg\/trkpt|track\/trackpoint)$/;
/** Several of these are rows themselves. One alone is a heading over its lines. */
const BILL_NAME: RegExp = /(?:^| )(?:invoice|credit note|order)$/;
const CELL_NAME: RegExp = /^(?:c|(?:table )?cell|col|column|(?:control|data)?field|t[dh])$/;
const CELL_HOLDER_NAME: RegExp = /^(?:(?:table )?row|tr|record)$/;
const HEADER_NAME: RegExp = /^(?:head|header|metadata|siteinfo)$/;
const STYLE_NAME: RegExp = /^(?:(?:automatic |cascading )?styles?|style map)$/;
const TARGET_NAME: RegExp = /^(?:h|id)?ref$/i;
const RELATION_NAME: RegExp = /^(?:type|role|rel|hreflang|media)$/i;

/** A Cross Industry Invoice calls its one body a transaction, and the rows are the line items in that. */
export function hasRowName(node: PathNode): boolean {
  const words = wordsOf(node);
  if (node.repeats || !words.endsWith('transaction')) return ROW_NAME.test(words);
  return ROW_NAME.test(words) && ![...node.children.values()].some((child) => wordsOf(child).endsWith('line item'));
}

export function isHeadingOf(above: PathNode, row: PathNode): boolean {
  const words = wordsOf(above);
  if (above.count === 1 && BILL_NAME.test(words)) return true;
  return HEADING_NAME.test(words) || HEADING_AND_ROW.test(`${words}/${wordsOf(row)}`);
}

/** As `order` is in `orders`, and `url` in `urlset`. */
export function isSingularOfParent(node: PathNode): boolean {
  const [own, parent] = [node, node.parent as PathNode].map((each) => wordsOf(each).replaceAll(' ', ''));
  return [`${own}s`, `${own}es`, `${own.slice(0, -1)}ies`, `${own}list`, `${own}set`, `arrayof${own}`].includes(parent);
}

/** An `entry` is a cell in DocBook, but a wide one is more likely a row. */
export function hasCellName(node: PathNode, isWide: boolean): boolean {
  const words = wordsOf(node);
  return (
    (CELL_NAME.test(words) || (words === 'entry' && !isWide)) && CELL_HOLDER_NAME.test(wordsOf(node.parent as PathNode))
  );
}

/** Whether it says how the data looks or where it is from: a style, or the one header of a document. */
export function isFrontMatter(node: PathNode): boolean {
  const words = wordsOf(node);
  return node.depth > 0 && (STYLE_NAME.test(words) || (node.count === 1 && HEADER_NAME.test(words)));
}

/** Whether it only points at something else, as `<member type="way" ref="7" role="outer"/>` does. */
export function isPointer({ attributes, children, hasText }: PathNode): boolean {
  if (hasText || children.size > 0) return false;
  const names = [...attributes.keys()].map(({ local }) => local).filter((local) => !RELATION_NAME.test(local));
  return names.length === 1 && TARGET_NAME.test(names[0]);
}

function wordsOf({ name }: PathNode): string {
  return name.local
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[_.-]+/g, ' ')
    .toLowerCase();
}
