/** Buttons that read a document again in the way that its error or its warnings suggest. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type ParseOptions, XmlError, type XmlWarning } from 'xmlfold/full';
import { Select } from '../common/select.tsx';
import { describeEncoding, ENCODINGS, remediesFor, suggestedEncoding } from './remedies.ts';

export type Rereading = {
  /** The present ones. */
  options: ParseOptions;
  /** There are other documents, which may be sound. */
  isAmongMany?: boolean;
  onApply: (options: ParseOptions) => void;
};

export function RemedyButtons({ error, ...rereading }: Rereading & { error: Error | XmlWarning }): JSX.Element {
  const fault = error instanceof XmlError || !(error instanceof Error) ? error : null;
  const encoding = fault && suggestedEncoding(fault);
  // Where only some documents are not UTF-8, one encoding for all would garble the others.
  const { options, isAmongMany, onApply } = rereading;
  const option = isAmongMany && fault?.code === 'invalid-bytes' && !options.encoding ? 'fallbackEncoding' : 'encoding';
  const applyEncoding = (label: string): void =>
    // A wide encoding cannot be a fallback, and one that has not helped must give way.
    onApply({ ...options, [/^utf/.test(label) || options.fallbackEncoding === label ? 'encoding' : option]: label });
  return (
    <div class="controls">
      {encoding && <EncodingChoice key={encoding} suggested={encoding} onApply={applyEncoding} />}
      {(fault ? remediesFor(fault, options) : []).map((remedy, index) => (
        <button
          key={remedy.label}
          type="button"
          class={encoding || index > 0 ? '' : 'primary'}
          onClick={() => onApply(remedy.options)}
        >
          {remedy.label}
        </button>
      ))}
    </div>
  );
}

function EncodingChoice({ suggested, onApply }: { suggested: string; onApply: (label: string) => void }): JSX.Element {
  const [encoding, setEncoding] = useState(suggested);
  return (
    <>
      <Select
        label="Try the encoding"
        value={encoding}
        choices={[...new Set([suggested, ...Object.keys(ENCODINGS)])]}
        describe={describeEncoding}
        onChange={setEncoding}
      />
      <button type="button" class="primary" onClick={() => onApply(encoding)}>
        Read again as {encoding}
      </button>
    </>
  );
}
