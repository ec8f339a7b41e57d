/** Checks a shape and compiles it to a plan. */
import { compilePath } from '../../common/paths/compile-path.ts';
import type { Layout, Plan, PlannedField, Scope } from '../../common/paths/plan.ts';
import type { Prefixes, Step } from '../../common/paths/steps.ts';
import { ofType, rule } from '../options/check-options.ts';
import { tagOf } from '../platform/platform-types.ts';
import { DEFINITION, type Field, type FieldDefinition, type Shape, type ShapeItem } from './field.ts';

/** `noAncestors` is the reason to give, if `..` cannot be used. */
export function compileShape(shape: Shape, prefixes: Prefixes, noAncestors?: string): Plan {
  const steps: Step[] = [];
  const fields: PlannedField[] = [];
  const enclosing = new Set<ShapeItem>();

  /** `atAttribute` says that the scope may be read from an attribute, which `.` then is. */
  function compileScope(top: ShapeItem, topName: string, atAttribute: boolean): Scope {
    const starts: number[] = [];
    let size = 0;

    function compileItem(item: ShapeItem, name: string): Layout {
      const owner = `the field '${name}'`;
      if (typeof item === 'string') return compileField({ kind: 'text', path: item }, name, owner);
      rule('a path, a field or an object', (value) => tagOf(value) === 'Object')(item, owner);
      if (DEFINITION in item) return compileField((item as Field<unknown>)[DEFINITION], name, owner);
      if (enclosing.has(item)) throw new TypeError(`A shape cannot contain itself, but ${owner} does.`);
      enclosing.add(item);
      const keys = Object.keys(item);
      const members = keys.map((key) => compileItem(item[key], name ? `${name}.${key}` : key));
      enclosing.delete(item);
      return { keys, members };
    }

    function compileField({ kind, path, isLenient, item }: FieldDefinition, name: string, owner: string): Layout {
      ofType('string')(path, `the path of ${owner}`);
      const planned: PlannedField = { kind, name, slot: size++, isLenient: isLenient ?? false, item: null };
      const noAttributes = kind === 'xml' ? 'field.xml reads an element, not an attribute.' : undefined;
      const rules = { prefixes, isPattern: false, atAttribute, noAttributes, noAncestors, owner };
      const branches = compilePath(path, rules, steps, fields.push(planned) - 1);
      starts.push(...branches);
      if (kind === 'one' || kind === 'many') {
        const findsAttribute = atAttribute || steps.slice(branches[0]).some(isAttributeStep);
        planned.item = compileScope(item as ShapeItem, name, findsAttribute);
      }
      return { slot: planned.slot, isList: kind === 'many', keys: null };
    }

    const layout = compileItem(top, topName);
    return { size, starts, layout };
  }

  rule('an object of paths and fields', (value) => tagOf(value) === 'Object' && !(DEFINITION in shape))(
    shape,
    'the shape',
  );
  return { steps, fields, root: compileScope(shape, '', false) };
}

function isAttributeStep({ kind }: Step): boolean {
  return kind === 'attribute' || kind === 'ancestor';
}
