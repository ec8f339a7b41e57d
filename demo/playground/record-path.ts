/** The record path that the playground uses until a person types one. */
import { type ParseOptions, suggestTables, type Table } from 'xmlfold/full';

/** XML that is being typed is mostly broken, so the guess is made from what came before the fault. */
export async function guessRecordPath(xml: string, options: ParseOptions): Promise<string> {
  let tables: Table[] = [];
  const onUpdate = (soFar: Table[]): void => {
    tables = soFar;
  };
  await suggestTables(xml, { ...options, onUpdate }).catch(() => {});
  return tables[0]?.path ?? '/*';
}
