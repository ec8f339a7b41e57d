/** Checks a record path's shape and options, and compiles all three to a plan. */
import type { InvalidValue } from '../../common/model/errors.ts';
import type { Layout, Plan, Scope } from '../../common/paths/plan.ts';
import { applyWhitespace } from '../../common/text/whitespace.ts';
import { arrayOf, type Check, ofType } from '../options/check-options.ts';
import { compileRecordPath, type PathCompiler } from '../paths/compile-path.ts';
import type { PathOptions } from '../paths/parse-path.ts';
import { compileShape } from './compile-shape.ts';
import type { Shape, Site } from './shape.ts';
import { addFilters, type Where } from './where.ts';

/** The options for one kind of record. */
export type RowOptions<S> = {
  /** Conditions on the row's values, by the shape's keys. All must hold. */
  where?: Where<S> | undefined;
  /** Keeps a row if the document's text for any of its values contains this, in any letter case. */
  search?: string | undefined;
  /** `true` makes a row of every match, also of one inside another. `false` takes the outermost, with no warning. */
  nested?: boolean | undefined;
  /** Texts that mean `null` in every field, such as `'N/A'`. They are compared trimmed. */
  nulls?: readonly string[] | undefined;
  /** Gets every invalid or missing required value, in place of the error or warning. Its row is left out, unless the field has `invalid: 'null'`. */
  onInvalid?: ((value: InvalidValue) => void) | undefined;
};

export function rowOptionChecks(): Record<keyof RowOptions<Shape>, Check> {
  return {
    // It is checked against the shape, once that is compiled.
    where: (): void => undefined,
    search: ofType('string'),
    nested: ofType('boolean'),
    nulls: arrayOf(ofType('string')),
    onInvalid: ofType('function'),
  };
}

/** The options have been checked. The shape's sites are added to `sites`. */
export function compileRecords(
  path: string,
  shape: Shape,
  options: Omit<RowOptions<Shape>, 'where'> & { where?: unknown },
  settings: PathOptions,
  sites: Site[],
): Plan {
  const { where, search = '', nested, nulls = [], onInvalid } = options;
  const earlierSites = sites.length;
  const compileItem = (paths: PathCompiler): Scope => compileShape(shape, paths, sites, nulls.length > 0);
  const plan = compileRecordPath(path, settings, compileItem, 'stream', nested);
  for (const site of sites.slice(earlierSites)) if (site.definition?.convert) site.onInvalid = onInvalid;
  addFilters(plan.record.item?.layout as Layout, where, 'options.where', sites);
  if (nested && plan.context) {
    // Any element in a record may lie around another.
    plan.context.inner = [...new Set([...plan.context.outer, ...plan.context.inner])];
    plan.context.isInnerShared = true;
  }
  return {
    ...plan,
    innerMatches: nested ? 'records' : nested === false ? 'ignored' : 'counted',
    search: search.toLowerCase(),
    nulls: nulls.map((text) => applyWhitespace(text, 'trim')),
    reportsInvalid: onInvalid !== undefined,
  };
}
