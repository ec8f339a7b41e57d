/**
 * Checks a start tag against Namespaces in XML.
 *
 * @see https://www.w3.org/TR/xml-names/
 */
import { shorten, type XmlErrorCode } from '../../../common/model/errors.ts';
import type { Namespaces } from '../../../common/model/events.ts';
import { extendScope, resolvePrefix, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../../common/model/namespaces.ts';
import { isName, localNameOf, prefixOf } from '../../../common/text/names.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Context } from '../context.ts';
import type { Tag, TagRules } from './tags.ts';

/** The address of an attribute of the tag at hand, or for -1, of the tag. */
export type AttributeFinder = (index: number) => number;

export class NamespaceRules {
  private readonly context: Context;
  private readonly spans: Spans;
  private readonly addressOf: AttributeFinder;
  /** A tag with a fault is never remembered as checked, so that each use of it warns. */
  private faults = 0;

  constructor(context: Context, spans: Spans, addressOf: AttributeFinder) {
    this.context = context;
    this.spans = spans;
    this.addressOf = addressOf;
  }

  /** Gives the scope inside the element. */
  enter(rules: TagRules, values: number, parent: Namespaces): Namespaces {
    const scope = rules.complete.declarations.length ? this.bind(rules, values, parent) : parent;
    if (rules.checkedIn !== scope) {
      const faults = this.faults;
      this.checkNames(rules, scope);
      rules.checkedIn = this.faults === faults ? scope : null;
    }
    return scope;
  }

  private bind(rules: TagRules, values: number, parent: Namespaces): Namespaces {
    const { spans, faults } = this;
    const { declarations } = rules.complete;
    const repeated = repeatedScope(rules, values, parent, spans);
    if (repeated) return repeated;
    const bindings = bindingsOf(rules.complete, values, spans);
    bindings.forEach(([prefix, uri], each) => {
      const problem = findBindingProblem(prefix, uri, this.context.xml11);
      if (problem) this.repair('syntax', problem, declarations[each].index, 'It was taken as written.');
    });
    const scope = extendScope(parent, bindings);
    if (Object.keys(scope).length > this.context.settings.limits.namespaces) {
      this.context.reporter.exceed('namespaces', 'More prefixes are in scope than', this.addressOf(-1));
    }
    rules.lastBinding =
      this.faults === faults ? { parent, uris: bindings.map(([, uri]) => encodeUtf8(uri)), scope } : null;
    return scope;
  }

  private checkNames({ complete: tag }: TagRules, scope: Namespaces): void {
    this.resolve(tag.name, -1, scope);
    const expandedNames = new Map<string, string>();
    tag.attributeNames.forEach((name, index) => {
      const uri = this.resolve(name, index, scope);
      if (!uri) return;
      const expanded = `${localNameOf(name)} ${uri}`;
      const twin = expandedNames.get(expanded);
      expandedNames.set(expanded, name);
      if (!twin) return;
      const problem = `The attributes ${shorten(twin)} and ${shorten(name)} are the same name in the same namespace`;
      this.repair('duplicate-attribute', problem, index, 'Both were kept.');
    });
  }

  /** The URI of a name's prefix, or `''`. */
  private resolve(name: string, index: number, scope: Namespaces): string {
    if (!name.includes(':')) return '';
    const prefix = prefixOf(name);
    const localName = localNameOf(name);
    if (!prefix || localName.includes(':') || !isName(localName)) {
      const problem = `With namespaces on, a name with a colon must be prefix:name, but found ${shorten(name)}`;
      this.repair('syntax', problem, index, 'The name was kept.');
      return '';
    }
    if (prefix === 'xmlns' && index >= 0) return '';
    const uri = resolvePrefix(scope, prefix);
    if (prefix === 'xmlns') {
      this.repair('syntax', 'An element may not have the prefix xmlns', index, 'The name was kept.');
    } else if (!uri) {
      const problem = `Expected an attribute xmlns:${shorten(prefix)} to declare the prefix of ${shorten(name)}, but none is in scope`;
      this.repair('undeclared-prefix', problem, index, 'The name is in no namespace.');
    }
    return uri;
  }

  private repair(code: XmlErrorCode, problem: string, index: number, outcome: string): void {
    this.faults++;
    const advice = "Turn namespaces off, or use mode: 'recover' to read on.";
    this.context.reporter.repair(code, problem, this.addressOf(index), outcome, advice);
  }
}

/** The prefix and the URI of each of a tag's declarations. */
export function bindingsOf({ declarations }: Tag, values: number, spans: Spans): [string, string][] {
  return declarations.map(({ index, prefix }) => [prefix, spans.readAt(values + index * SPAN_WORDS)]);
}

/** The scope that a tag's declarations made last time, if they and the scope around them are the same again. */
export function repeatedScope(
  rules: TagRules | null,
  values: number,
  parent: Namespaces,
  spans: Spans,
): Namespaces | null {
  const last = rules?.lastBinding;
  const isSame =
    last?.parent === parent &&
    rules?.complete.declarations.every(({ index }, each) =>
      spans.equalsAt(values + index * SPAN_WORDS, last.uris[each]),
    );
  return isSame ? last.scope : null;
}

function findBindingProblem(prefix: string, uri: string, xml11: boolean): string | null {
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE)
    return `Neither the prefix xmlns nor ${XMLNS_NAMESPACE} may be declared`;
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE))
    return `The prefix xml and ${XML_NAMESPACE} go only with each other`;
  return prefix && !uri && !xml11 ? `Only XML 1.1 lets xmlns:${shorten(prefix)} be empty` : null;
}
