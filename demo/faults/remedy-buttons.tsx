/** Buttons that read a document again in the ways that its error suggests. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type ParseOptions, XmlError } from 'xmlfold';
import { Select } from '../common/select.tsx';
import { ENCODINGS, remediesFor, suggestedEncoding } from './remedies.ts';

type Props = { error: Error; options: ParseOptions; onApply: (options: ParseOptions) => void };

export function RemedyButtons({ error, options, onApply }: Props): JSX.Element {
  const encoding = error instanceof XmlError ? suggestedEncoding(error) : null;
  return (
    <div class="controls">
      {encoding && (
        <EncodingChoice suggested={encoding} onApply={(encoding: string) => onApply({ ...options, encoding })} />
      )}
      {remediesFor(error, options).map((remedy, index) => (
        <button
          key={remedy.label}
          type="button"
          class={index === 0 && !encoding ? 'primary' : ''}
          onClick={() => onApply(remedy.options)}
        >
          {remedy.label}
        </button>
      ))}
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
