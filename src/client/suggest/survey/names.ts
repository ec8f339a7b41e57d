/**
 * The names of a source's elements, or of its attributes. Spellings that differ only in their prefix, in one namespace, are
 * one name. So is one spelling in two namespaces, since a path without `prefixes` cannot tell those apart.
 */
import { shorten } from '../../../common/model/errors.ts';
import { isName, localNameOf, prefixOf } from '../../../common/text/names.ts';
import { LONGEST_NAME, MOST_PATHS, MOST_SPELLINGS } from './bounds.ts';

export type Name = {
  local: string;
  spellings: string[];
  hasNamespace: boolean;
  /** It may also occur where the survey, past a bound, did not look. */
  isUnlisted: boolean;
};

export class Names {
  private readonly bySpelling: Map<string, Name> = new Map();
  private readonly byNamespace: Map<string, Name> = new Map();
  private readonly countByLocal: Map<string, number> = new Map();
  /** The local names of unknown spellings that were not listed, or `null` once there are too many. */
  private strangers: Set<string> | null = new Set();

  /** The name that `add` would give, if there is one already. */
  find(spelling: string, uri: string): Name | undefined {
    const known = this.bySpelling.get(spelling);
    if (known || !uri) return known;
    const alike = this.byNamespace.get(`${localNameOf(spelling)} ${uri}`);
    return alike && alike.spellings.length < MOST_SPELLINGS ? alike : undefined;
  }

  add(spelling: string, uri: string): Name {
    const local = localNameOf(spelling);
    let name = this.find(spelling, uri);
    if (!name) {
      name = { local, spellings: [], hasNamespace: false, isUnlisted: this.strangers?.has(local) ?? true };
      this.countByLocal.set(local, (this.countByLocal.get(local) ?? 0) + 1);
    }
    if (!this.bySpelling.has(spelling)) name.spellings.push(spelling);
    this.bySpelling.set(spelling, name);
    name.hasNamespace ||= uri !== '';
    const key = `${local} ${uri}`;
    const hasRoom = this.byNamespace.size < MOST_PATHS && uri.length <= 10 * LONGEST_NAME;
    if (uri && hasRoom && !this.byNamespace.has(key)) this.byNamespace.set(key, name);
    return name;
  }

  noteUnlisted(spelling: string): void {
    const name = this.bySpelling.get(spelling);
    if (name) name.isUnlisted = true;
    else if (this.strangers?.size === MOST_PATHS) this.strangers = null;
    else if (this.strangers?.has(localNameOf(spelling)) === false)
      this.strangers.add(shorten(localNameOf(spelling), LONGEST_NAME));
  }

  /** Whether `*:local` matches this name and no other. */
  isAlone({ local }: Name): boolean {
    return this.countByLocal.get(local) === 1 && this.strangers?.has(local) === false;
  }

  /** For people: without its prefix, unless that tells it from another name. */
  labelOf({ local, spellings }: Name): string {
    return this.countByLocal.get(local) === 1 ? local : spellings[0];
  }
}

/** Whether a path can hold it as one step. Recover mode lets through names that would be read as something else. */
export function fitsInPath(spelling: string): boolean {
  if (spelling.length > LONGEST_NAME || !isName(spelling) || /\s/.test(spelling)) return false;
  const local = localNameOf(spelling);
  return !local.includes(':') && (prefixOf(spelling) === '' || isName(local));
}
