/** Runs in the page: gives the manual's examples what they take for granted, and sees their work through. */
import type { XmlReader } from '../../src/client/index.ts';

type Given = { text: string; zip: number[] };

const pending: Promise<unknown>[] = [];
const readers: XmlReader[] = [];
const printed: string[] = [];

/** They are globals, so that an example's own imports and variables come first. */
export async function provide({ text, zip }: Given): Promise<void> {
  const file = new File([text], 'sample.xml');
  const handle = await (await navigator.storage.getDirectory()).getFileHandle('saved', { create: true });
  const ignore = (): void => {};
  const state = { setResult: ignore, setError: ignore };
  console.log = (line: unknown): number => printed.push(`${line}\n`);
  Object.assign(globalThis, xmlfold, {
    parse: (...parameters: Parameters<typeof xmlfold.parse>) => readers[readers.push(xmlfold.parse(...parameters)) - 1],
    text,
    file,
    upload: file,
    files: [file, file],
    zip: new File([new Uint8Array(zip)], 'sample.zip'),
    handle,
    options: {},
    error: await xmlfold
      .parse('<a>&</a>')
      .toArray()
      .catch((error) => error),
    onWarning: ignore,
    // What a component of React's would have.
    useEffect(effect: () => void): void {
      pending.push(new Promise((setResult, setError) => Object.assign(state, { setResult, setError })));
      effect();
    },
    setResult: (result: unknown) => Reflect.apply(state.setResult, null, [result]),
    setError: (error: unknown) => Reflect.apply(state.setError, null, [error]),
    setProgress: ignore,
    step: (count: number) => count + 1,
    initial: 0,
  });
}

/** Reads what an example only began, since a reader does nothing until then. Returns what the example printed. */
export async function finish(): Promise<string> {
  await Promise.all(pending);
  for (const reader of readers) {
    try {
      await reader.toArray();
    } catch (error) {
      if (!(error instanceof TypeError && /consume/.test(error.message))) throw error;
    }
  }
  return printed.join('');
}
