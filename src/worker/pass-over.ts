/** Decides whether a fault in one of many documents ends the parse, or only that document. */
import type { Fault, XmlErrorCode } from '../common/model/errors.ts';
import type { OpenRequest } from '../common/wire/protocol.ts';
import type { DocumentParser } from './xml/document/parser.ts';

const PASSED_OVER = 'The document was passed over';

/** The warning that takes the fault's place, or `null` if the fault stands. */
export function passingOver(
  { code }: Fault,
  { settings, blob }: OpenRequest,
  parser: DocumentParser,
): { code: XmlErrorCode; problem: string } | null {
  const { hasAnyRoot, hasOnlyText } = parser.topLevel;
  const isList = Array.isArray(blob);
  if (code === 'limit' || code === 'worker' || (code === 'source' && !isList)) return null;
  if (settings.mode === 'recover') return hasAnyRoot ? null : { code, problem: PASSED_OVER };
  if (!isList || settings.entries !== true || !parser.isBetweenConstructs) return null;
  // Text with a "<" in it may be XML with something in front. Only its name tells it from a note or a table.
  const isText = hasOnlyText && !/\.xml(\.\w+)?$/i.test(parser.reporter.currentEntry() ?? '.xml');
  if (code !== 'not-xml' && !isText) return null;
  // A page of HTML shows that it is not XML only at its first fault.
  return { code: 'not-xml', problem: hasAnyRoot ? 'The rest of the document was passed over' : PASSED_OVER };
}
