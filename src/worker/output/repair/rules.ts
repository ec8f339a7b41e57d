/**
 * The rules for an element that was never closed which hold with and without `lookAhead`, and its warning.
 * `docs/inputs.md` numbers the rules.
 */
import { shorten } from '../../../common/model/errors.ts';
import { isHtmlName } from '../../../common/text/html-names.ts';
import { SECTION } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Repair } from '../../xml/output.ts';
import type { Reporter, Where } from '../../xml/reporter.ts';
import type { ContentModel, ContentModels } from './content-models.ts';

const ALWAYS_VOID: RegExp = /^([bh]r|wbr)$/i;
/** Other vocabularies have these names too, for elements with text and no attributes. */
const VOID_WITH_ATTRIBUTES: RegExp = /^(area|base|col|embed|img|input|link|meta|track)$/i;
const WRITTEN_TAG: RegExp = /^<("[^"]*"|'[^']*'|[^<>])*>?/;
const WELL_FORMED_TAG: RegExp = /^<\S+(\s+[^\s=]+\s*=\s*("[^"]*"|'[^']*'))*\s*>$/;
/** Words in angle brackets are no longer than this. */
const LONGEST_WORDS = 1024;

export const AS_TEXT = 'kept as text';
export const AS_EMPTY = 'taken to be empty';
export const BEFORE_TEXT = 'ended before the text that follows';

/** Rule 1. */
export function isVoid(tag: Tag, model: ContentModel): boolean {
  const mayBeHtml = tag.attributeNames.length > 0 && !model.closed;
  return ALWAYS_VOID.test(tag.name) || (mayBeHtml && VOID_WITH_ATTRIBUTES.test(tag.name));
}

/**
 * Rule 2, for a start tag that follows text and lies between two addresses. Returns the tag as it was written if it is
 * words in angle brackets, and '' if it is markup, came from an entity or is too long for words.
 */
export function readWords(tag: Tag, model: ContentModel, spans: Spans, start: number, end: number): string {
  const written = WRITTEN_TAG.exec(spans.read(start, Math.min(end, start + LONGEST_WORDS), SECTION))?.[0] ?? '';
  const isWhole = end - start <= LONGEST_WORDS || written.endsWith('>');
  const isMarkup = (model.closed || isHtmlName(tag.name)) && WELL_FORMED_TAG.test(written);
  return isWhole && !isMarkup ? written : '';
}

/** For rules 3 and 5: no element has been seen inside one of this name. */
export function isLeaf({ text }: ContentModels, { children }: ContentModel): boolean {
  return children.size === Number(children.has(text));
}

/** Rule 4: whether `next`, a name or text, more likely follows an element than stands in it. */
export function follows(
  models: ContentModels,
  next: ContentModel,
  model: ContentModel,
  parent?: ContentModel,
): boolean {
  const isForeign = next === models.text ? !isLeaf(models, model) : parent?.children.has(next);
  return next === model || (!!isForeign && !model.children.has(next));
}

export function warnOfUnclosed(reporter: Reporter, { name }: Tag, where: Where, repair: Repair): void {
  const outcome = typeof repair === 'string' ? repair : `ended before the next <${shorten(repair.name)}>`;
  reporter.warn('mismatched-tag', `<${shorten(name)}> was never closed`, where, `It was ${outcome}.`);
}
