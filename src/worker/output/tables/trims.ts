/** The `whitespace` option, as the kernel takes it. */
import type { Whitespace } from '../../../common/model/settings.ts';
import { applyWhitespace } from '../../../common/text/whitespace.ts';
import { COLLAPSES, DROPS_BLANK, TRIMS_END, TRIMS_START } from '../../memory/row-layout.ts';

/** Each flag is read off what the option does to a sample, so that its rules stay in one place. */
export function trimsOf(whitespace: Whitespace): number {
  const flag = (sample: string, value: number): number => (applyWhitespace(sample, whitespace) === sample ? 0 : value);
  return flag(' ', DROPS_BLANK) | flag(' a', TRIMS_START) | flag('a ', TRIMS_END) | flag('a  a', COLLAPSES);
}
