/** `suggestTables`: checks its arguments, surveys the source, and reports the tables as they grow. */
import { XmlError, type XmlWarning } from '../common/model/errors.ts';
import { ofType, rule, toSettings } from './options/check-options.ts';
import type { ParseOptions, Progress } from './options/options.ts';
import type { Parser } from './parser.ts';
import { asBytes, tagOf } from './platform/platform-types.ts';
import type { XmlReader } from './reader.ts';
import type { Kinds } from './records/record-feed.ts';
import { type Chunk, type Source, toInput } from './sources/source.ts';
import { buildTables, type Circumstances } from './suggest/build-tables.ts';
import { countInherited, isCounted } from './suggest/count-inherited.ts';
import type { ReadKinds } from './suggest/read-kinds.ts';
import type { Kind } from './suggest/rows/kinds.ts';
import type { Table } from './suggest/stored/table.ts';
import { sumOf } from './suggest/survey/path-node.ts';
import { Speller } from './suggest/survey/speller.ts';
import { Survey } from './suggest/survey/survey.ts';
import { nodesToRepair, surveyRepaired } from './suggest/survey-repaired.ts';

/** A source that can be read again. */
export type SuggestSource = Chunk | Blob | ArrayLike<Blob>;

export type SuggestOptions = ParseOptions & {
  /** One from `createParser`, in place of the entry's own. */
  parser?: Pick<Parser, 'parse'>;
  /** Gets the tables so far: as soon as there is one, then up to four times a second, and last with all that was read. */
  onUpdate?: (soFar: Table[]) => void;
};

type Parse = Parser['parse'];
/** In recover mode, elements without end tags nest in events, as they do not in records, and may pile up to `limits.depth`. */
type Ending = 'whole' | 'unclosed' | 'too-deep';

const UPDATE_INTERVAL_MS = 250;
/** Making the tables of a varied file takes a while, and gets at most one part in this many of the time. */
const PAUSE_PER_BUILD = 20;
/** What the survey needs of events. Pieces of text keep the memory flat under a huge value. */
const FOR_SURVEY: ParseOptions = { whitespace: 'drop-blank', include: [], positions: false, splitText: 65_536 };
/** A second reading makes `filled` exact, where it takes no more than a moment. */
const MOST_ELEMENTS_TO_RECOUNT = 100_000;
const MOST_CELLS_TO_RECOUNT = 500_000;

export async function suggestTablesWith(
  own: Parse,
  givenSource: SuggestSource,
  given: SuggestOptions = {},
): Promise<Table[]> {
  const source = toRepeatable(givenSource);
  checkOptions(given);
  const { parser, onUpdate, ...options } = given;
  const parse = parser ? parser.parse.bind(parser) : own;
  const quiet: ParseOptions = {
    ...options,
    whitespace: 'keep',
    include: [],
    onProgress: undefined,
    onWarning: undefined,
  };
  const readAgain: ReadKinds = (kinds: Kinds) => parse(source, quiet).records(kinds);
  const circumstances: Circumstances = { fileNames: fileNamesOf(source, options), prefixes: options.prefixes ?? {} };
  const survey = new Survey();
  let isOffered: ((kind: Kind) => boolean) | undefined;
  const build = (): Table[] => buildTables(survey, circumstances, isOffered);

  let ending: Ending | undefined;
  try {
    ending = await readEvents(survey, parse, source, options, onUpdate && throttled(build, onUpdate));
    if (ending !== 'whole') {
      const speller = new Speller(survey.tree, circumstances.prefixes);
      const parseMarkup = (markup: Source, more: ParseOptions): XmlReader =>
        parse(markup, { ...more, ...FOR_SURVEY, signal: options.signal });
      isOffered = await surveyRepaired(survey, nodesToRepair(survey), speller, readAgain, parseMarkup);
    }
  } catch (error) {
    // An XmlError that one of the caller's functions threw must come back unchanged.
    if (error instanceof XmlError && (ending || error.partial === survey)) {
      error.partial = build();
      onUpdate?.(build());
    }
    throw error;
  }

  const tables = build();
  if (ending === 'too-deep') for (const table of tables) table.truncated = true;
  const cells = sumOf(tables, ({ count, columns }) => count * columns.filter(isCounted).length);
  if (ending === 'whole' && survey.elementCount <= MOST_ELEMENTS_TO_RECOUNT && cells <= MOST_CELLS_TO_RECOUNT) {
    await countInherited(tables, readAgain).catch(keepEstimatesPastLimit);
  }
  onUpdate?.(JSON.parse(JSON.stringify(tables)));
  return tables;
}

async function readEvents(
  survey: Survey,
  parse: Parse,
  source: SuggestSource,
  options: ParseOptions,
  update: (() => void) | undefined,
): Promise<Ending> {
  const isRecovering = options.mode === 'recover';
  let lacksEndTags = false;
  const onWarning = (warning: XmlWarning): void => {
    lacksEndTags ||= warning.code === 'mismatched-tag' || warning.code === 'unexpected-end';
    options.onWarning?.(warning);
  };
  const onProgress = (progress: Progress): void => {
    options.onProgress?.(progress);
    update?.();
  };
  try {
    await parse(source, { ...options, ...FOR_SURVEY, onWarning, onProgress }).fold((state, event) => {
      state.add(event);
      return state;
    }, survey);
  } catch (error) {
    if (isRecovering && error instanceof XmlError && error.remedy?.limits?.depth) return 'too-deep';
    throw error;
  }
  return isRecovering && lacksEndTags ? 'unclosed' : 'whole';
}

function throttled(build: () => Table[], onUpdate: (soFar: Table[]) => void): () => void {
  let dueAt = 0;
  return (): void => {
    const start = performance.now();
    const tables = start >= dueAt ? build() : [];
    if (tables.length === 0) return;
    const end = performance.now();
    dueAt = end + Math.max(UPDATE_INTERVAL_MS, (end - start) * PAUSE_PER_BUILD);
    onUpdate(tables);
  };
}

/** The caller's limits may be too low for all the tables at once. */
function keepEstimatesPastLimit(error: unknown): void {
  if (!(error instanceof XmlError && error.code === 'limit')) throw error;
}

/** A list is copied, since a page that resets its file input empties the `FileList` between the readings. */
function toRepeatable(source: SuggestSource): SuggestSource {
  if (typeof source === 'string' || asBytes(source)) return source;
  // An empty list is an empty input, as it is for `parse`.
  const blobs = toInput(source).blob ?? ((source as Blob[]).length === 0 ? [] : undefined);
  rule('a string, bytes, a Blob or a list of Blobs, since it has to be read again', () => blobs)(source, 'the source');
  return blobs as Blob | Blob[];
}

function checkOptions(options: SuggestOptions): void {
  rule('a plain object', (value) => tagOf(value) === 'Object')(options, 'options');
  const { parser, onUpdate, ...others } = options;
  if (parser !== undefined)
    rule('a parser from createParser()', () => typeof parser?.parse === 'function')(parser, 'options.parser');
  if (onUpdate !== undefined) ofType('function')(onUpdate, 'options.onUpdate');
  // Some are replaced for the survey, but the rows will be read with them.
  toSettings(others);
}

function fileNamesOf(source: SuggestSource, { entries }: ParseOptions): string[] | null {
  if (entries) return [];
  const files: Partial<File>[] = Array.isArray(source) && source.length > 1 ? source : [];
  const names = files.flatMap(({ name }) => name ?? []);
  return names.length > 0 ? names : null;
}
