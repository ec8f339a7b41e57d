/** Checks a shape, and compiles it to the scopes of a plan. */
import type { InvalidValue } from '../../common/model/errors.ts';
import type { Layout, Scope } from '../../common/paths/plan.ts';
import { STRING, wordOf } from '../../common/wire/row-words.ts';
import { type Check, ofType, rule } from '../options/check-options.ts';
import { AT_RECORD, createScope, type PathCompiler, type Standpoint } from '../paths/compile-path.ts';
import { tagOf } from '../platform/platform-types.ts';
import { DEFINITION, type Field, type FieldDefinition, type Shape, type ShapeItem } from './field.ts';
import { type Form, OBJECT_MAKERS, type ObjectMaker, STORES, type Store } from './object-makers.ts';

/** A place in a result, and what stays on this thread to fill it. */
export type Site = {
  /** `null` for an item of a list, and for the result itself. */
  key: string | null;
  /** `null` unless it is an object. */
  form: Form | null;
  /** Its own code to make that object with, and to store at the key. */
  make: ObjectMaker;
  store: Store;
  convert: ((value: never) => unknown) | null;
  /** The field's name, if `convert` may not give `null`. */
  requiredAs: string | null;
  checkOperand?: Check;
  onInvalid?: (value: InvalidValue) => void;
};

export function addSite(sites: Site[], key: string | null, more: Partial<Site> = {}): number {
  const lastMaker = sites.findLast(({ form }) => form)?.make;
  const make = OBJECT_MAKERS[(OBJECT_MAKERS.indexOf(lastMaker as ObjectMaker) + 1) % OBJECT_MAKERS.length];
  const lastStore = STORES.indexOf(sites.at(-1)?.store as Store);
  const store = STORES.at((lastStore + (key === null ? 0 : 1)) % STORES.length) as Store;
  return (
    sites.push({ key, make, store, form: null, convert: null, requiredAs: null, checkOperand: undefined, ...more }) - 1
  );
}

/** The shape's sites are added to `sites`. With `hasNulls`, any text may turn out to be `null`. */
export function compileShape(shape: Shape, paths: PathCompiler, sites: Site[], hasNulls = false): Scope {
  const enclosing = new Set<ShapeItem>();

  function compileScope(
    top: ShapeItem,
    topKey: string | null,
    topName: string,
    from: Standpoint,
    isTopRequired: boolean,
  ): Scope {
    const scope = createScope();
    let isChoice = false;

    function compileItem(item: ShapeItem, key: string | null, name: string, isRequired = false): Layout {
      const owner = `the field '${name}'`;
      if (typeof item === 'string') return compileField({ kind: 'text', path: item }, key, name, isRequired);
      rule('a path, a field or an object', (value) => tagOf(value) === 'Object')(item, owner);
      if (DEFINITION in item) return compileField((item as Field<unknown>)[DEFINITION], key, name, isRequired);
      if (enclosing.has(item)) throw new TypeError(`A shape cannot contain itself, but ${owner} does.`);
      enclosing.add(item);
      const layout = compileObject(item, key, (each) => (name ? `${name}.${each}` : each));
      enclosing.delete(item);
      return layout;
    }

    function compileObject(item: Shape, key: string | null, nameOf: (key: string) => string): Layout {
      const keys = Object.keys(item);
      const members = keys.map((each) => compileItem(item[each], each, nameOf(each)));
      // `JSON.parse` makes an object with room for all its keys inside it, and so are its copies.
      const blank = JSON.parse(`{${keys.map((each) => `${JSON.stringify(each)}:null`)}}`);
      const form = { blank, keys, words: members.map(({ site }) => wordOf(STRING, site)) };
      return { kind: 'object', site: addSite(sites, key, { form }), keys, members };
    }

    function compileField(definition: FieldDefinition, key: string | null, name: string, isRequired: boolean): Layout {
      const { kind, path, isLenient = false, options = {}, convert, checkOperand } = definition;
      const item = definition.item as ShapeItem;
      if (kind === 'required') return compileItem(item, key, name, true);
      if (kind === 'map') {
        const of = definition.alternatives
          ? compileObject(item as Shape, key, () => name)
          : compileItem(item, key, name, isRequired);
        return { kind, site: addSite(sites, key, { convert, requiredAs: isRequired ? name : null }), of };
      }
      if (kind === 'choice') {
        isChoice = true;
        const members = (definition.alternatives as ShapeItem[]).map((each) => compileItem(each, key, name));
        return { kind, site: addSite(sites, key), members };
      }
      ofType('string')(path, `the path of the field '${name}'`);
      const isList = kind === 'many';
      const hasItem = isList || kind === 'one';
      // An alternative keeps its item even so, since a row tells by the items which one was chosen.
      const kept = !hasItem ? kind : item === '.' && !hasNulls && !isChoice ? 'text' : 'node';
      const [field, to] = paths.addPath(path, name, kept, isList, scope, from);
      Object.assign(field, { isRequired, isLenient, options });
      const site = addSite(sites, key, { checkOperand });
      // The site of a list's bare texts is the next.
      if (isList) addSite(sites, null);
      if (kept === 'node' || kept === 'place') {
        // A `field.one` is also `null` if its item is.
        field.item = compileScope(item, isList ? null : key, name, to, isRequired && !isList);
      }
      return { kind: 'field', site, field };
    }

    scope.layout = compileItem(top, topKey, topName, isTopRequired);
    return scope;
  }

  const isObject = (value: unknown): boolean => tagOf(value) === 'Object' && !(DEFINITION in shape);
  rule('an object of paths and fields', isObject)(shape, 'the shape');
  return compileScope(shape, null, '', AT_RECORD, false);
}
