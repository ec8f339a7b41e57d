/** What the client knows of one tag: its names, and how to make its attributes and namespaces. */

import type { Namespaces } from '../../common/model/events.ts';
import { extendScope, resolvePrefix } from '../../common/model/namespaces.ts';
import { declaredPrefix, intern, localNameOf, prefixOf } from '../../common/text/names.ts';
import type { TagDefinition } from '../../common/wire/event-words.ts';
import { AttributeMaker } from './attribute-maker.ts';

export class KnownTag {
  readonly name: string;
  readonly localName: string;
  readonly declares: boolean;
  /** `null` if it has none. */
  readonly attributes: AttributeMaker | null;
  /** The attributes that declare a namespace. */
  private readonly declarations: string[];
  private lastDeclared: { parent: Namespaces; uris: string[]; scope: Namespaces } | null = null;
  private uriScope: Namespaces | null = null;
  private uri = '';

  constructor([name, ...attributeNames]: TagDefinition) {
    this.name = intern(name);
    this.localName = intern(localNameOf(name));
    this.attributes = attributeNames.length ? new AttributeMaker(attributeNames) : null;
    this.declarations = attributeNames.filter((attributeName) => declaredPrefix(attributeName) !== null);
    this.declares = this.declarations.length > 0;
  }

  /** The scope inside an element with this tag. Records that each declare the same namespaces share one. */
  scopeIn(parent: Namespaces, attributes: Record<string, string>): Namespaces {
    const { declarations, lastDeclared: last } = this;
    if (last?.parent === parent && declarations.every((name, index) => attributes[name] === last.uris[index])) {
      return last.scope;
    }
    const uris = declarations.map((name) => attributes[name]);
    const scope = extendScope(
      parent,
      declarations.map((name, index) => [declaredPrefix(name) as string, uris[index]]),
    );
    this.lastDeclared = { parent, uris, scope };
    return scope;
  }

  uriIn(scope: Namespaces): string {
    if (scope !== this.uriScope) {
      this.uriScope = scope;
      this.uri = resolvePrefix(scope, prefixOf(this.name));
    }
    return this.uri;
  }
}
