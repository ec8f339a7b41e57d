/** The page's workers. Passes through a whole file share the package's own, and short readings have others. */
import { createParser, prepare } from 'xmlfold/full';

/** For what a person is waiting to see, such as a page of rows. No long pass runs here, so none holds that up. */
export const urgentParser: ReturnType<typeof createParser> = createParser({ workers: 1 });

/** Starts the workers while the person finds their file. If they cannot start, reading the file says why. */
export function prepareParsers(): void {
  void prepare();
  void urgentParser.prepare();
}
