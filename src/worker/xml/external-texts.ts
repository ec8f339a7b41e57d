/** Finds the DTDs and entities that the caller supplied. Nothing is ever fetched. */
import { shorten, XmlError } from '../../common/errors.ts';
import { decodeEntity } from '../input/decode-entity.ts';
import type { Context } from './context.ts';
import type { Expansion } from './expansion.ts';

export class ExternalTexts {
  private readonly context: Context;
  private readonly expansion: Expansion;
  private readonly decoded: Map<string, Uint8Array> = new Map();

  constructor(context: Context, expansion: Expansion) {
    this.context = context;
    this.expansion = expansion;
  }

  /** The entity as UTF-8, by its path from the document or else by its id as written. */
  find(systemId: string, path: string, at: number): Uint8Array | null {
    const { external, settings, reporter } = this.context;
    const key = external.has(path) ? path : systemId;
    const content = external.get(key);
    if (content === undefined) return null;
    let bytes = this.decoded.get(key);
    if (!bytes) {
      try {
        bytes = decodeEntity(content, settings.mode, (code, problem, advice) => {
          reporter.warn(code, `${problem}, in "${shorten(systemId)}"`, at, advice);
        });
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        reporter.fail(error.code, `Cannot decode "${shorten(systemId)}"`, at, error.message);
      }
      this.decoded.set(key, bytes as Uint8Array);
      this.expansion.externalBytes += content.length;
    }
    return bytes as Uint8Array;
  }
}

/** A system id is relative to the entity that declares it. `base` is that entity's own path from the document. */
export function resolvePath(systemId: string, base: string | null): string {
  if (/^([a-z][a-z\d+.-]*:|\/)/i.test(systemId)) return systemId;
  const segments = base?.split('/').slice(0, -1) ?? [];
  for (const segment of systemId.split('/')) {
    if (segment === '..' && segments.length && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}
