/** Binds TanStack Virtual to Preact: of a long list, only the items in sight are rendered. */
import {
  elementScroll,
  observeElementOffset,
  observeElementRect,
  type ScrollToOptions,
  type VirtualItem,
  Virtualizer,
} from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useCallback, useEffect, useState } from 'preact/hooks';

type Options = {
  count: number;
  /** In pixels: one for all items, or one each. */
  sizes: number | readonly number[];
  horizontal?: boolean;
};

export type VirtualWindow = {
  items: VirtualItem[];
  /** The pixels to leave empty before and after `items`. */
  before: number;
  after: number;
  reveal: (index: number, options: ScrollToOptions) => void;
};

/** Enough that Tab always finds the next row there. */
const SPARE_ROWS: number = 4;
/** Each costs a cell in every row. */
const SPARE_COLUMNS: number = 2;

export function useVirtual(scroller: RefObject<HTMLElement | null>, options: Options): VirtualWindow {
  const { count, sizes, horizontal = false } = options;
  const [, setRevision] = useState(0);
  const estimateSize = useCallback((index: number) => (typeof sizes === 'number' ? sizes : sizes[index]), [sizes]);
  // Sizes are asked for again only when this function is another one.
  const getItemKey = useCallback((index: number) => `${index}:${estimateSize(index)}`, [estimateSize]);
  const settings = {
    count,
    horizontal,
    overscan: horizontal ? SPARE_COLUMNS : SPARE_ROWS,
    estimateSize,
    getItemKey,
    getScrollElement: (): HTMLElement | null => scroller.current,
    onChange: (): void => setRevision((revision) => revision + 1),
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
  };
  const [virtualizer] = useState(() => new Virtualizer<HTMLElement, HTMLElement>(settings));
  virtualizer.setOptions(settings);
  // After the frame: the virtualizer reads sizes, which would force a layout in the task that has just rendered.
  useEffect(() => virtualizer._didMount(), [virtualizer]);
  useEffect(() => virtualizer._willUpdate());

  const items = virtualizer.getVirtualItems();
  return {
    items,
    before: items[0]?.start ?? 0,
    after: virtualizer.getTotalSize() - (items.at(-1)?.end ?? 0),
    reveal: virtualizer.scrollToIndex,
  };
}
