/** Compiles one of `field`'s kinds into the scope at hand. */
import type { FieldKind, Layout } from '../../common/paths/plan.ts';
import { ofType } from '../options/check-options.ts';
import { NO_PARENTS, type Standpoint, type Surroundings } from '../paths/compile-path.ts';
import { addSite } from './compile-shape.ts';
import type { FieldDefinition, ScopeCompiler, Shape, ShapeItem } from './shape.ts';

export function compileField(
  definition: FieldDefinition,
  key: string | null,
  name: string,
  isRequired: boolean,
  compiler: ScopeCompiler,
): Layout {
  const { kind, path, isLenient = false, options = {}, alternatives } = definition;
  const { paths, sites, scope, from, addItem, addObject, addScope } = compiler;
  const item = definition.item as ShapeItem;
  if (kind === 'required') return addItem(item, key, name, true);
  if (kind === 'map') {
    const of = alternatives ? addObject(item as Shape, key, () => name) : addItem(item, key, name, isRequired);
    return { kind, site: addSite(sites, key, { definition, requiredAs: isRequired ? name : null }), of };
  }
  if (kind === 'choice') {
    // A row tells by the items which alternative was chosen.
    compiler.keepsItems = true;
    const members = (alternatives as ShapeItem[]).map((each) => addItem(each, key, name, false));
    return { kind, site: addSite(sites, key, { definition }), members };
  }
  ofType('string')(path, `the path of the field '${name}'`);
  const isList = kind === 'many';
  const hasItem = isList || kind === 'one';
  const kept = !hasItem ? kind : item === '.' && !compiler.keepsItems ? 'text' : 'node';
  const [field, to] = paths.addPath(path, name, kept, isList, scope, from, whyUnreadable);
  Object.assign(field, { isRequired, isLenient, options });
  const site = addSite(sites, key, { definition });
  // The site of a list's bare texts is the next.
  if (isList) addSite(sites, null);
  // A `field.one` is also `null` if its item is.
  if (kept === 'node' || kept === 'place')
    field.item = addScope(item, isList ? null : key, name, to, isRequired && !isList);
  return { kind: 'field', site, field };
}

/** An `EndRule`. */
function whyUnreadable(kind: FieldKind, axis: string, to: Standpoint, surroundings: Surroundings): string | null {
  if (kind === 'entry' && surroundings !== 'stream') return 'A tree does not know its file.';
  if (kind === 'xml' && to.mayBeValue) return 'field.xml reads an element, not an attribute or text.';
  if (kind === 'key' && to.mayBeValue) return 'Only elements have keys.';
  if (axis === 'text' && /^(name|position|place)$/.test(kind)) return 'Leave out text().';
  return kind === 'position' && to.least < 1 && surroundings === 'unreachable' ? NO_PARENTS : null;
}
