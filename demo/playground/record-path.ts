/** The record path that the playground uses until a person types one. */
import { type Outline, type ParseOptions, parse } from 'xmlfold/full';
import { likeliestRecord } from '../structure/likeliest-record.ts';
import { toStructure } from '../structure/structure.ts';

/** XML that is being typed is mostly broken, so the guess is made from what came before the fault. */
export async function guessRecordPath(xml: string, options: ParseOptions): Promise<string> {
  let outline: Outline = { elements: [], truncated: false };
  const onUpdate = (soFar: Outline): void => {
    outline = soFar;
  };
  await parse(xml, options)
    .outline({ onUpdate })
    .catch(() => {});
  const record = likeliestRecord(toStructure(outline));
  // Where nothing repeats, a root's only child says more about records than the root does.
  const [child, ...others] = record && !record.parent && record.count === 1 ? record.children : [];
  return (child && others.length === 0 ? child : record)?.path ?? '/*';
}
