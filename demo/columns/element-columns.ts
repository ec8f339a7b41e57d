/** The columns for one element: its attributes, and its text or its presence. */
import { dataAttributesOf, type StructureNode } from '../structure/structure.ts';
import { type Column, follow, pathOf, type ValuePath } from './column.ts';
import { type Ask, holdsHugeValue, shareOfOwnText } from './questions.ts';

/** A column with what it takes to name it and to rank it. */
export type Suggestion = Column & { steps: readonly string[]; count: number };

/** An element, and how it is reached from the record. Its columns are named after `steps`. */
export type Route = { node: StructureNode; valuePath: ValuePath; steps: readonly string[] };

/** Markup within sentences, in HTML and in the common formats for articles. */
const INLINE_NAME: RegExp =
  /^(?:.*:)?(?:[abiqsu]|abbr|bold|br|cite|code|em|emph|emphasis|font|hi|italic|lb|mark|sc|small|span|strong|su[bp]|xref)$/i;
/** With less of an element's text than this outside its children, it is a group of values rather than prose. */
const SHARE_IN_PROSE: number = 0.3;
/** Of an outline's sample, which is the start of the first value. */
const START_OF_BASE64: RegExp = /^(?:data:[^,]*;base64,|[A-Za-z\d+/]{60})[A-Za-z\d+/=\s]*$/;

export function attributeColumns({ node, valuePath, steps }: Route, ask: Ask): Suggestion[] {
  return dataAttributesOf(node).map(([name, { count, sample }]) => {
    const column = { ...follow(valuePath, `@${name}`), steps: [...steps, name], name, count };
    return hidingBase64(
      { ...column, type: 'text', shown: !/:(?:noNamespaceS|s)chemaLocation$/.test(name) },
      sample,
      ask,
    );
  });
}

/** Whether its children are markup within its text, which then belongs in one cell. */
export function isProse({ node, valuePath }: Route, ask: Ask): boolean {
  if (node.sample === null || node.children.length === 0) return false;
  if (node.children.every(({ name }) => INLINE_NAME.test(name))) return true;
  // The whole text of the record would repeat every other column.
  if (pathOf(valuePath) === '.') return false;
  const { own, whole } = ask(shareOfOwnText(valuePath));
  return own > whole * SHARE_IN_PROSE;
}

export function textColumns({ node, valuePath, steps }: Route, prose: boolean, ask: Ask): Suggestion[] {
  const { name, count, sample, children } = node;
  const whole: Suggestion = {
    ...valuePath,
    steps: steps.length ? steps : [name],
    name,
    count,
    type: 'text',
    shown: true,
  };
  if (sample === null) {
    if (children.length + dataAttributesOf(node).length > 0) return [];
    // A record that is always empty still has a column, or its table would have none.
    return [{ ...whole, type: pathOf(valuePath) === '.' ? 'text' : 'flag' }];
  }
  if (children.length === 0 || prose) return [hidingBase64(whole, sample, ask)];
  return [hidingBase64({ ...whole, ...follow(valuePath, 'text()') }, sample, ask), { ...whole, shown: false }];
}

function hidingBase64(column: Suggestion, sample: string, ask: Ask): Suggestion {
  if (!START_OF_BASE64.test(sample)) return column;
  // Hidden until a value has been seen, or the first preview would be filled by a few of them.
  const { yes, seen } = ask(holdsHugeValue(column));
  return yes || seen === 0 ? { ...column, shown: false, remark: 'base64' } : column;
}
