/** How the file is read: which entry, in which encoding, and the options that a fault led to. Each keeps the others. */
import type { JSX } from 'preact';
import type { ParseOptions, ZipEntry } from 'xmlfold/full';
import { formatBytes, formatCount } from '../common/format.ts';
import { Select } from '../common/select.tsx';
import { without } from './input.ts';

type Props = { options: ParseOptions; entries: readonly ZipEntry[]; onChange: (options: ParseOptions) => void };

/** A longer list would hold up the page. The entries are ranked, so those left out are the least likely. */
const MOST_ENTRIES: number = 1000;
/** No entry or encoding has this name. */
const UNSET: string = '';

/** Labels for the encodings that old exports are likeliest to be in. */
const ENCODINGS: Readonly<Record<string, string>> = {
  'windows-1252': 'Western',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
  'utf-8': 'Unicode',
  'utf-16le': 'Unicode',
  'utf-16be': 'Unicode',
};

export function ReadingOptions({ options, entries, onChange }: Props): JSX.Element {
  const chips = [
    ['mode', 'Repaired'],
    ['structure', `As a ${options.structure}`],
    ['limits', 'Without limits'],
  ] as const;
  return (
    <div class="controls reading-options">
      {entries.length > 1 && <EntryChoice options={options} entries={entries} onChange={onChange} />}
      <EncodingChoice options={options} onChange={onChange} />
      {chips
        .filter(([name]) => options[name])
        .map(([name, label]) => (
          <button key={name} type="button" class="chip" onClick={() => onChange(without(options, name))}>
            <span class="unseen">Undo: </span>
            {label}
            <span aria-hidden="true">×</span>
          </button>
        ))}
    </div>
  );
}

function EntryChoice({ options, entries, onChange }: Props): JSX.Element {
  const sizes = new Map(entries.slice(0, MOST_ENTRIES).map(({ name, size }) => [name, size]));
  const among = entries.length > MOST_ENTRIES ? `likeliest ${formatCount(MOST_ENTRIES)} of ` : 'of ';
  const others = without(options, 'entry', 'entries');
  return (
    <Select
      label={`Entry (${among}${formatCount(entries.length)})`}
      value={String(options.entry ?? UNSET)}
      choices={[UNSET, ...sizes.keys()]}
      describe={(name: string) => (name ? `${name} (${formatBytes(sizes.get(name) ?? 0)})` : 'Every XML entry')}
      onChange={(entry: string) => onChange(entry ? { ...others, entry } : { ...others, entries: true })}
    />
  );
}

/** It is always there, because a wrong encoding often gives no fault, only garbled text. */
function EncodingChoice({ options, onChange }: Omit<Props, 'entries'>): JSX.Element {
  const isFallback = Boolean(options.fallbackEncoding && !options.encoding);
  const chosen = options.encoding ?? options.fallbackEncoding ?? UNSET;
  const others = without(options, 'encoding', 'fallbackEncoding');
  const labels = Object.keys(ENCODINGS).filter((label) => !isFallback || !label.startsWith('utf'));
  return (
    <span class={chosen ? undefined : 'detail'}>
      <Select
        label={isFallback ? 'Encoding if not UTF-8' : 'Encoding'}
        value={chosen}
        choices={[...new Set([UNSET, ...labels, chosen])]}
        describe={(label: string) =>
          ENCODINGS[label] ? `${ENCODINGS[label]} (${label})` : label || 'As the file says'
        }
        onChange={(label: string) =>
          onChange(label ? { ...others, [isFallback ? 'fallbackEncoding' : 'encoding']: label } : others)
        }
      />
    </span>
  );
}
