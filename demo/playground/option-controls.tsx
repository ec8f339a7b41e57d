/** Controls for the options that change what a small document parses to. */
import type { JSX } from 'preact';
import type { ParseOptions } from 'xmlfold/full';
import { Checkbox } from '../common/checkbox.tsx';
import { Select } from '../common/select.tsx';

type Props = { options: ParseOptions; onChange: (options: ParseOptions) => void };

const CHOICES: readonly (readonly ['whitespace' | 'mode' | 'structure', readonly string[]])[] = [
  ['whitespace', ['trim-start', 'drop-blank', 'trim', 'collapse', 'keep']],
  ['mode', ['strict', 'tolerant', 'recover']],
  ['structure', ['document', 'sequence', 'slice']],
];
const SWITCHES: readonly ('namespaces' | 'positions')[] = ['namespaces', 'positions'];
const INCLUDES: NonNullable<ParseOptions['include']> = ['cdata', 'comment', 'instruction', 'doctype'];
const UNSET: string = 'default';

export function OptionControls({ options, onChange }: Props): JSX.Element {
  /** An option at its default is left out, so that the call shown is as short as it can be. */
  const set = (name: keyof ParseOptions, value: unknown, isDefault: boolean): void => {
    const { [name]: _replaced, ...others } = options;
    onChange(isDefault ? others : { ...options, [name]: value });
  };
  const setIncluded = (kind: string, wanted: boolean): void => {
    const include = INCLUDES.filter((each) => (each === kind ? wanted : options.include?.includes(each)));
    set('include', include, include.length === 0);
  };
  return (
    <div class="controls options">
      {CHOICES.map(([name, values]) => (
        <Select
          key={name}
          label={name}
          value={options[name] ?? UNSET}
          choices={[UNSET, ...values]}
          onChange={(value: string) => set(name, value, value === UNSET)}
        />
      ))}
      {SWITCHES.map((name) => (
        <Checkbox key={name} label={name} checked={options[name]} onChange={(on: boolean) => set(name, on, !on)} />
      ))}
      <fieldset>
        <legend>include</legend>
        {INCLUDES.map((kind) => (
          <Checkbox
            key={kind}
            label={kind}
            checked={options.include?.includes(kind)}
            onChange={(on: boolean) => setIncluded(kind, on)}
          />
        ))}
      </fieldset>
      {/* A remedy may set an option that has no control here, such as a limit. */}
      <button type="button" class="chip" aria-disabled={Object.keys(options).length === 0} onClick={() => onChange({})}>
        Reset options
      </button>
    </div>
  );
}
