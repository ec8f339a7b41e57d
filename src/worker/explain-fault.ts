/** Adds to a fault what only the input around it can tell: its excerpt, and the encoding that invalid bytes suggest. */
import type { Fault } from '../common/model/errors.ts';
import { SAMPLE_BYTES, suggestEncoding } from './input/encoding/suggest-encoding.ts';
import type { Intake } from './intake.ts';
import type { DocumentParser } from './xml/document/parser.ts';

/** How long an error waits for the rest of its line, for the excerpt. */
const EXCERPT_WAIT_MILLISECONDS = 50;
/** How long invalid bytes wait for more of their kind. */
const SAMPLE_WAIT_MILLISECONDS = 250;

/** Once `isClosed`, the heap may belong to another parse. `suggestsFallback` is for one document among many. */
export async function explainFault(
  fault: Fault,
  parser: DocumentParser,
  intake: Intake,
  isClosed: () => boolean,
  suggestsFallback: boolean,
): Promise<void> {
  const { window } = parser;
  const getsMore = async (milliseconds: number): Promise<boolean> =>
    !window.isFinal && (await intake.supplyWithin(parser, milliseconds)) && !isClosed();
  if (!fault.excerpt) {
    do fault.excerpt = window.excerpt(fault);
    while (window.isExcerptCutShort(fault) && (await getsMore(EXCERPT_WAIT_MILLISECONDS)));
  }
  if (fault.code !== 'invalid-bytes' || intake.input.encoding !== 'utf-8' || fault.remedy?.mode !== 'recover') return;
  const sample = (): Uint8Array => window.bytesAround(fault, SAMPLE_BYTES);
  const deadline = performance.now() + SAMPLE_WAIT_MILLISECONDS;
  while (!isClosed() && sample().length < SAMPLE_BYTES && (await getsMore(deadline - performance.now())));
  const encoding = !isClosed() && suggestEncoding(sample());
  if (!encoding) return;
  fault.message += ` The bytes suggest encoding: '${encoding}'.`;
  if (suggestsFallback)
    fault.message += ` To apply it only to documents that are not UTF-8, use fallbackEncoding: '${encoding}'.`;
  fault.remedy = { encoding };
}
