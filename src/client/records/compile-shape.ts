/** Checks a shape, and compiles it to the scopes of a plan. A field compiles itself (`compile-field.ts`). */
import type { Layout, Scope } from '../../common/paths/plan.ts';
import { STRING, wordOf } from '../../common/wire/row-words.ts';
import { rule } from '../options/check-options.ts';
import { AT_RECORD, createScope, type PathCompiler, type Standpoint } from '../paths/compile-path.ts';
import { tagOf } from '../platform/platform-types.ts';
import { OBJECT_MAKERS, type ObjectMaker, STORES, type Store } from './object-makers.ts';
import { definitionOf, type ScopeCompiler, type Shape, type ShapeItem, type Site } from './shape.ts';

export function addSite(sites: Site[], key: string | null, more: Partial<Site> = {}): number {
  const lastMaker = sites.findLast(({ form }) => form)?.make;
  const make = OBJECT_MAKERS[(OBJECT_MAKERS.indexOf(lastMaker as ObjectMaker) + 1) % OBJECT_MAKERS.length];
  const lastStore = STORES.indexOf(sites.at(-1)?.store as Store);
  const store = STORES.at((lastStore + (key === null ? 0 : 1)) % STORES.length) as Store;
  return sites.push({ key, make, store, form: null, definition: null, ...more }) - 1;
}

/** The shape's sites are added to `sites`. With `hasNulls`, any text may turn out to be `null`. */
export function compileShape(shape: Shape, paths: PathCompiler, sites: Site[], hasNulls = false): Scope {
  const enclosing = new Set<ShapeItem>();

  function addScope(
    top: ShapeItem,
    topKey: string | null,
    topName: string,
    from: Standpoint,
    isTopRequired: boolean,
  ): Scope {
    const scope = createScope();
    const compiler: ScopeCompiler = { paths, sites, scope, from, keepsItems: hasNulls, addItem, addObject, addScope };

    function addItem(item: ShapeItem, key: string | null, name: string, isRequired: boolean): Layout {
      if (typeof item === 'string') {
        const [field] = paths.addPath(item, name, 'text', false, scope, from);
        field.isRequired = isRequired;
        return { kind: 'field', site: addSite(sites, key), field };
      }
      const owner = `the field '${name}'`;
      rule('a path, a field or an object', (value) => tagOf(value) === 'Object')(item, owner);
      const definition = definitionOf(item);
      if (definition) return definition.rules.compile(definition, key, name, isRequired, compiler);
      if (enclosing.has(item)) throw new TypeError(`A shape cannot contain itself, but ${owner} does.`);
      enclosing.add(item);
      const layout = addObject(item as Shape, key, (each) => (name ? `${name}.${each}` : each));
      enclosing.delete(item);
      return layout;
    }

    function addObject(item: Shape, key: string | null, nameOf: (key: string) => string): Layout {
      const keys = Object.keys(item);
      const members = keys.map((each) => addItem(item[each], each, nameOf(each), false));
      // `JSON.parse` makes an object with room for all its keys inside it, and so are its copies.
      const blank = JSON.parse(`{${keys.map((each) => `${JSON.stringify(each)}:null`)}}`);
      const form = { blank, keys, words: members.map(({ site }) => wordOf(STRING, site)) };
      return { kind: 'object', site: addSite(sites, key, { form }), keys, members };
    }

    scope.layout = addItem(top, topKey, topName, isTopRequired);
    return scope;
  }

  const isObject = (value: unknown): boolean => tagOf(value) === 'Object' && !definitionOf(shape);
  rule('an object of paths and fields', isObject)(shape, 'the shape');
  return addScope(shape, null, '', AT_RECORD, false);
}
