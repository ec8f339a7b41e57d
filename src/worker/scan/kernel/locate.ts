/** Counts lines and columns. */
import { CARRIAGE_RETURN, LINE_FEED } from '../ascii';
import { equal, firstLanes } from './vectors';

export function locate(from: i32, requests: i32, count: i32): void {
  let at = from;
  let lines = 0;
  let column = 0;
  for (let request = requests; request < requests + count * 12; request += 12) {
    const target = load<i32>(request);
    // Only what follows the last line end counts toward the column, so the two are counted apart.
    let lineStart = at;
    for (let block = at; block < target; block += 16) {
      const bytes = v128.load(block);
      const returns = equal(bytes, CARRIAGE_RETURN);
      const feeds = equal(bytes, LINE_FEED);
      const lanes = firstLanes(min(target - block, 16));
      const ends = i8x16.bitmask(v128.or(returns, feeds)) & lanes;
      const secondHalves = i8x16.bitmask(v128.and(feeds, equal(v128.load(block - 1), CARRIAGE_RETURN)));
      lines += popcnt(ends & ~secondHalves);
      lineStart = select(block + 32 - clz(ends), lineStart, ends);
    }
    if (lineStart !== at) column = 0;
    for (let block = lineStart; block < target; block += 16) {
      const leads = i8x16.bitmask(i8x16.ge_s(v128.load(block), i8x16.splat(<i8>0xc0)));
      column += popcnt(leads & firstLanes(min(target - block, 16)));
    }
    store<i32>(request, lines, 4);
    store<i32>(request, column, 8);
    at = target;
  }
}
