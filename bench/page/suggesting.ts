/** `suggestTables` on a whole file, and the wait for its first table. */
import type { Contender, Tally } from './contender.ts';

export const suggestingContenders: Record<string, Contender> = {
  async suggest(file: Blob, tally: Tally): Promise<void> {
    // An app shows the tables as they grow, so making them is part of the cost.
    const [table] = await xmlfold.suggestTables(file, { onUpdate: () => {} });
    tally.records = table.count;
  },
  'first-table'(file: Blob): Promise<void> {
    const abort = new AbortController();
    return new Promise((resolve, reject) => {
      const onUpdate = (): void => {
        resolve();
        abort.abort();
      };
      xmlfold.suggestTables(file, { signal: abort.signal, onUpdate }).catch(reject);
    });
  },
};
