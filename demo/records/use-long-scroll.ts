/**
 * Scrolls content that is taller than browsers let an element be, such as fifty million rows.
 *
 * The element that scrolls is at most `TALLEST`, and the position in the content is kept here. A small move, as by a
 * wheel or a finger, moves the content just as far, so that no row is passed over. A large one is a drag of the
 * scrollbar, and goes to the same share of the content. When scrolling pauses, the scrollbar is put where it belongs.
 */
import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';

/** In pixels, as all lengths here. Firefox allows about 17 million, and others 33 million pixels of the screen. */
const TALLEST: number = 6_000_000;
/** So far from each end the two positions move alike, so that a wheel reaches the end of both at once. */
const EDGE: number = 100_000;
/** Dragging a scrollbar by one pixel moves farther than this. */
const LONGEST_STEP: number = 1500;
/** In milliseconds. */
const PAUSE: number = 200;

export class LongScroll {
  /** How much of the content is above what is in sight. */
  top: number = 0;
  /** How much is in sight. */
  viewport: number = 0;
  private content: number = 0;
  private element: HTMLElement | null = null;
  private native: number = 0;
  private wheeledAt: number = -Infinity;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /** What the scrolling element's content must measure. */
  get height(): number {
    return Math.min(this.content, TALLEST);
  }

  private get room(): number {
    return Math.max(0, this.content - this.viewport);
  }

  private get nativeRoom(): number {
    return Math.max(0, this.height - this.viewport);
  }

  resize(content: number): void {
    this.content = content;
    this.top = Math.min(this.top, this.room);
  }

  scrollTo(top: number): void {
    this.top = Math.max(0, Math.min(top, this.room));
    this.align();
    this.onChange();
  }

  /** Returns the function that ends it. */
  watch(element: HTMLElement): () => void {
    this.element = element;
    const ended = new AbortController();
    const options = { passive: true, signal: ended.signal };
    element.addEventListener('scroll', () => this.follow(element.scrollTop), options);
    element.addEventListener('wheel', () => Object.assign(this, { wheeledAt: performance.now() }), options);
    const observer = new ResizeObserver(() => {
      this.viewport = element.clientHeight;
      this.scrollTo(this.top);
    });
    observer.observe(element);
    return (): void => {
      ended.abort();
      observer.disconnect();
      clearTimeout(this.timer);
    };
  }

  /** Moves the scrollbar to where the content is, unless a move is under way. */
  alignIfStill(): void {
    if (this.timer === undefined && this.content > TALLEST) this.align();
  }

  private align(): void {
    const native = remap(this.top, this.room, this.nativeRoom);
    if (!this.element || Math.abs(native - this.native) < 1) return;
    this.element.scrollTop = native;
    this.native = this.element.scrollTop;
  }

  private follow(native: number): void {
    const step = native - this.native;
    if (step === 0) return;
    this.native = native;
    const isSmall = Math.abs(step) <= LONGEST_STEP || performance.now() - this.wheeledAt < PAUSE;
    const isAtEnd = native <= 0 || native >= this.nativeRoom - 1;
    const top = isSmall && !isAtEnd ? this.top + step : remap(native, this.nativeRoom, this.room);
    this.top = Math.max(0, Math.min(top, this.room));
    // Moving the scrollbar can cut a fling short, so it waits for a pause unless it could reach an end too soon.
    const isNearEnd =
      Math.min(this.top, this.room - this.top) <= EDGE || Math.min(native, this.nativeRoom - native) <= EDGE / 2;
    if (isNearEnd) this.align();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.alignIfStill();
    }, PAUSE);
    this.onChange();
  }
}

export function useLongScroll(scroller: RefObject<HTMLElement | null>, content: number): LongScroll {
  const [, setRevision] = useState(0);
  const [scroll] = useState(() => new LongScroll(() => setRevision((revision) => revision + 1)));
  scroll.resize(content);
  useEffect(() => scroll.watch(scroller.current as HTMLElement), [scroll, scroller]);
  useLayoutEffect(() => scroll.alignIfStill());
  return scroll;
}

/** From a position between 0 and `from` to one between 0 and `to`. */
function remap(position: number, from: number, to: number): number {
  if (from === to || position <= EDGE) return position;
  if (position >= from - EDGE) return to - (from - position);
  return EDGE + ((position - EDGE) * (to - 2 * EDGE)) / (from - 2 * EDGE);
}
