/** The elements that a path matches, each as a tree that stands by itself. */

import type { XmlElement } from '../../common/model/nodes.ts';
import { declaredPrefix } from '../../common/text/names.ts';
import type { Feed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import { type MatchBuilder, matchFeed } from './matches.ts';
import { NodeBuilder } from './node-builder.ts';

export function elementFeed(reading: Reading, path: string): Feed<XmlElement> {
  return matchFeed(reading, path, false, () => new ElementBuilder());
}

class ElementBuilder extends NodeBuilder implements MatchBuilder<XmlElement> {
  /** The `xmlns` attributes in scope. */
  private inherited: [string, string][] = [];

  inherit(ancestors: readonly Record<string, string>[]): void {
    const innermost = new Map(ancestors.flatMap((attributes) => Object.entries(attributes)));
    this.inherited = [...innermost].filter(([name, uri]) => uri && declaredPrefix(name) !== null);
  }

  take(): XmlElement {
    const element = this.nodes.pop() as XmlElement;
    for (const [name, uri] of this.inherited) element.attributes[name] ??= uri;
    return element;
  }
}
