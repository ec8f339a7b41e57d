/** Weighs the evidence: the caller's option, then the mark, a Response's charset, the declaration, and last UTF-8. */
import { errorWithAdvice, type Remedy, shorten, type XmlErrorCode } from '../../../common/model/errors.ts';
import type { Settings } from '../../../common/model/settings.ts';
import type { InputRequest } from '../document-input.ts';
import { EBCDIC, type Signature } from './first-bytes.ts';
import { type Encoding, findEncoding, UTF_8 } from './labels.ts';

export type EncodingContext = Pick<InputRequest, 'charset' | 'warn' | 'placeOfOpening'> & {
  settings: Pick<Settings, 'mode' | 'encoding' | 'fallbackEncoding'>;
};

export type Declared = { text: string; label: string | null; isVersion11: boolean };

type ReportContext = EncodingContext & { declared: Declared };

/** [81] EncName. A declaration with any other label is the parser's to refuse. */
const WELL_FORMED_LABEL: RegExp = /^[A-Za-z][\w.-]*$/;

/** The width and byte order to read the declaration in. No declaration can change those. */
export function chooseProvisional(signature: Signature, { settings }: EncodingContext): Encoding {
  const named = settings.encoding === null ? null : findEncoding(settings.encoding, false);
  if (!named) return signature.encoding;
  return covers(named, signature.encoding) ? signature.encoding : named;
}

export function chooseEncoding(signature: Signature, declared: Declared, context: EncodingContext): Encoding {
  const { settings, charset, warn } = context;
  const report = { ...context, declared };
  const find = (label: string): Encoding | null =>
    findEncoding(label, settings.mode === 'strict' || declared.isVersion11);

  if (settings.encoding !== null) {
    const named = find(settings.encoding);
    if (named) return named.width > 1 ? chooseProvisional(signature, context) : named;
    reportUnsupported(`The encoding option names "${shorten(settings.encoding)}"`, {
      ...report,
      placeOfOpening: undefined,
    });
  }
  if (signature.encoding === EBCDIC) {
    reportUnsupported('The input is in EBCDIC', report, 'Convert it to UTF-8 first.');
    return UTF_8;
  }
  const { label } = declared;
  // On a type that is not text, a charset may have been stamped by the server, so any evidence in the bytes goes first.
  if (charset && !signature.hasBom && (charset.outranks || (!label && signature.encoding.width === 1))) {
    const claim = `The response's charset is "${shorten(charset.label)}"`;
    const named = find(charset.label);
    if (named) {
      const chosen = reconcile(signature, named, claim, report);
      const ownClaim = label && find(label);
      if (ownClaim && !covers(ownClaim, chosen)) {
        const problem = `${claim}, but the declaration names "${shorten(label)}"`;
        warn(
          'encoding-mismatch',
          problem,
          `It was read as ${chosen.name}. If its text is garbled, use the encoding option.`,
        );
      }
      return chosen;
    }
    // Servers send such charsets as "binary" and "none", which say nothing against the declaration.
    warn('unsupported-encoding', `${claim}, which is not supported`, 'It was ignored.');
  }
  if (label) {
    const claim = `The declaration names the encoding "${shorten(label)}"`;
    const named = find(label);
    if (named) return reconcile(signature, named, claim, report);
    if (WELL_FORMED_LABEL.test(label)) reportUnsupported(claim, report);
  } else if (!signature.hasBom && signature.encoding.width > 1) {
    reportMismatch('With no byte-order mark and no declared encoding the input should be UTF-8', signature, report);
  }
  return signature.encoding;
}

/** For a document that was taken to be UTF-8: what to read it as if it is not, unless anything vouches for its encoding. */
export function chooseFallback(signature: Signature, declared: Declared, context: EncodingContext): Encoding | null {
  const { settings, charset } = context;
  if (settings.fallbackEncoding === null || settings.encoding !== null || signature.hasBom) return null;
  if (charset && findEncoding(charset.label, false)) return null;
  if (declared.label && findEncoding(declared.label, false)?.name !== UTF_8.name) return null;
  const named = findEncoding(settings.fallbackEncoding, settings.mode === 'strict' || declared.isVersion11);
  if (named?.width === 1) return named.name === UTF_8.name ? null : named;
  reportUnsupported(
    `The fallbackEncoding option names "${shorten(settings.fallbackEncoding)}"`,
    { ...context, declared, placeOfOpening: undefined },
    'Name an encoding that extends ASCII, such as windows-1252.',
  );
  return null;
}

/** Whether a label that means `named` is true of `actual`. */
export function covers(named: Encoding, actual: Encoding): boolean {
  return named.eitherOrder ? named.width === actual.width : named.name === actual.name;
}

/** The bytes win over a claim that they contradict. */
function reconcile(signature: Signature, named: Encoding, claim: string, context: ReportContext): Encoding {
  const actual = signature.encoding;
  if (named.width === 1 && actual.width === 1 && !signature.hasBom) return named;
  if (!covers(named, actual)) reportMismatch(claim, signature, context);
  return actual;
}

function reportMismatch(claim: string, { encoding, hasBom }: Signature, context: ReportContext): void {
  const name = encoding.name.toUpperCase();
  const evidence = hasBom
    ? `its byte-order mark says ${name}`
    : encoding.width > 1
      ? `its bytes are ${name}`
      : 'its first characters are one byte each';
  const problem = `${claim}, but ${evidence}`;
  if (context.settings.mode === 'strict')
    fail('encoding-mismatch', problem, `Use mode: 'tolerant' to read it as ${name}.`, context, { mode: 'tolerant' });
  context.warn('encoding-mismatch', problem, `It was read as ${name}.`);
}

function reportUnsupported(
  claim: string,
  context: ReportContext,
  advice = 'If you know the right one, give it in the encoding option.',
): void {
  const problem = `${claim}, which is not supported`;
  if (context.settings.mode !== 'recover') fail('unsupported-encoding', problem, advice, context);
  context.warn('unsupported-encoding', problem, 'It was ignored.');
}

/** The parser has not been given the declaration, so the excerpt is made here. */
function fail(code: XmlErrorCode, problem: string, advice: string, context: ReportContext, remedy?: Remedy): never {
  const place = context.placeOfOpening?.();
  const excerpt = `${context.declared.text.slice(0, 80)}…\n^`;
  throw errorWithAdvice(code, problem, place ? { ...place, excerpt } : null, advice, remedy);
}
