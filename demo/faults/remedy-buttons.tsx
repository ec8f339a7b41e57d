/** Buttons that read a document again in the way that its error suggests. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type ParseOptions, XmlError } from 'xmlfold/full';
import { Select } from '../common/select.tsx';
import { ENCODINGS, remedyFor, suggestedEncoding } from './remedies.ts';

type Props = { error: Error; options: ParseOptions; onApply: (options: ParseOptions) => void };

export function RemedyButtons({ error, options, onApply }: Props): JSX.Element {
  const encoding = error instanceof XmlError ? suggestedEncoding(error) : null;
  const remedy = remedyFor(error, options);
  return (
    <div class="controls">
      {encoding && (
        <EncodingChoice suggested={encoding} onApply={(encoding: string) => onApply({ ...options, encoding })} />
      )}
      {remedy && (
        <button type="button" class={encoding ? '' : 'primary'} onClick={() => onApply(remedy.options)}>
          {remedy.label}
        </button>
      )}
    </div>
  );
}

export function EncodingChoice({
  suggested,
  onApply,
}: {
  suggested: string;
  onApply: (label: string) => void;
}): JSX.Element {
  const [encoding, setEncoding] = useState(suggested);
  return (
    <>
      <Select
        label="Encoding"
        value={encoding}
        choices={[...new Set([suggested, ...Object.keys(ENCODINGS)])]}
        describe={(label: string) => (Object.hasOwn(ENCODINGS, label) ? `${ENCODINGS[label]} (${label})` : label)}
        onChange={setEncoding}
      />
      <button type="button" class="primary" onClick={() => onApply(encoding)}>
        Read again as {encoding}
      </button>
    </>
  );
}
