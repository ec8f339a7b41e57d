/** Finds the DTDs and entities that the caller supplied. Nothing is ever fetched. */
import { shorten, XmlError } from '../../../common/model/errors.ts';
import { decodeEntity } from '../../input/decode-entity.ts';
import type { Context } from '../context.ts';

/** The caller's DTDs and entities, with Blobs read. */
export type External = ReadonlyMap<string, string | Uint8Array>;

export class ExternalTexts {
  private readonly context: Context;
  private readonly external: External;
  private readonly decoded: Map<string, Uint8Array> = new Map();

  constructor(context: Context, external: External) {
    this.context = context;
    this.external = external;
  }

  /** The entity as UTF-8, by its path from the document or else by its id as written. */
  find(systemId: string, path: string, at: number): Uint8Array | null {
    const { external } = this;
    const { settings, reporter } = this.context;
    const key = external.has(path) ? path : systemId;
    const content = external.get(key);
    if (content === undefined) return null;
    let isClean = true;
    try {
      const bytes =
        this.decoded.get(key) ??
        decodeEntity(content, settings.mode, (code, problem, advice) => {
          isClean = false;
          reporter.warn(code, `${problem}, in "${shorten(systemId)}"`, at, advice);
        });
      // A warning is taken back if the DTD must be read again, so it has to come again too.
      if (isClean) this.decoded.set(key, bytes);
      return bytes;
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      return reporter.fail(error.code, `Cannot decode "${shorten(systemId)}"`, at, error.message, error.remedy);
    }
  }
}

/** No file system has longer paths. A longer id is looked up as it is written, since its segments could fill the heap. */
const LONGEST_PATH = 32_768;

/** A system id is relative to the entity that declares it. `base` is that entity's own path from the document. */
export function resolvePath(systemId: string, base: string | null): string {
  if (systemId.length > LONGEST_PATH || /^([a-z][a-z\d+.-]*:|\/)/i.test(systemId)) return systemId;
  const segments = base?.split('/').slice(0, -1) ?? [];
  for (const segment of systemId.split('/')) {
    if (segment === '..' && segments.length && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}
