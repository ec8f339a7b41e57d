/** The namespaces that the written text has declared, for adding those that an element took from somewhere else. */
import type { Namespaces, XmlStartEvent } from '../../common/model/events.ts';
import { prefixOf } from '../../common/text/names.ts';

type Named = Omit<XmlStartEvent, 'type'>;

export class WrittenScopes {
  private readonly uris: Map<string, string> = new Map();
  /** What each declaration replaced, and how deep its element is. */
  private readonly replaced: { depth: number; prefix: string; uri: string }[] = [];
  /** For each open element, the `namespaces` that it carried. */
  private readonly carried: (Namespaces | undefined)[] = [];

  /** Opens an element. `declare` follows for each of its own declarations, and then `missing`. */
  enter({ namespaces }: Named): void {
    this.carried.push(namespaces);
  }

  declare(prefix: string, uri: string): void {
    this.replaced.push({ depth: this.carried.length, prefix, uri: this.uris.get(prefix) ?? '' });
    this.uris.set(prefix, uri);
  }

  /**
   * Declares what the element carries and the text lacks, and returns that as attributes. Unused prefixes count too,
   * because a value such as `xsi:type="xsd:int"` may need them.
   */
  missing({ name, attributes, uri, namespaces }: Named): [string, string][] {
    const wanted = uri === undefined ? [] : [[prefixOf(name), uri]];
    // Events share this object while nothing changes, so most elements need only their own name looked at.
    if (namespaces && namespaces !== this.carried[this.carried.length - 2]) {
      const own = wanted[0]?.[0];
      wanted.push(...Object.entries({ '': '', ...namespaces }).filter(([prefix]) => prefix !== own));
    }
    const added: [string, string][] = [];
    for (const [prefix, wantedUri] of wanted) {
      // XML 1.0 cannot take a prefix back.
      if ((this.uris.get(prefix) ?? '') === wantedUri || prefix === 'xml' || (prefix && !wantedUri)) continue;
      const attribute = prefix ? `xmlns:${prefix}` : 'xmlns';
      if (Object.hasOwn(attributes, attribute)) continue;
      this.declare(prefix, wantedUri);
      added.push([attribute, wantedUri]);
    }
    return added;
  }

  leave(): void {
    for (let last = this.replaced.at(-1); last?.depth === this.carried.length; last = this.replaced.at(-1)) {
      this.replaced.pop();
      if (last.uri) this.uris.set(last.prefix, last.uri);
      else this.uris.delete(last.prefix);
    }
    this.carried.pop();
  }
}
