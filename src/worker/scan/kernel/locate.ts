/** Counts lines and columns. */
import { CARRIAGE_RETURN, LINE_FEED } from '../ascii';
import { equal, firstLanes } from './vectors';

export function locate(from: i32, requests: i32, count: i32): void {
  let at = from;
  let lines = 0;
  let column = 0;
  for (let request = requests; request < requests + count * 12; request += 12) {
    const target = load<i32>(request);
    if (target - at < 32) {
      // With positions on, most places are this close, and loops would cost a mispredicted branch each.
      const lanes = firstLanes(target - at);
      const ends = (lineEnds(at) | (lineEnds(at + 16) << 16)) & lanes;
      const leads = (leadBytes(at) | (leadBytes(at + 16) << 16)) & lanes;
      lines += popcnt(ends & ~(secondHalves(at) | (secondHalves(at + 16) << 16)));
      column = select(0, column, ends) + popcnt(leads >>> (32 - clz(ends)));
    } else {
      // Only what follows the last line end counts toward the column, so the two are counted apart.
      let lineStart = at;
      for (let block = at; block < target; block += 16) {
        const ends = lineEnds(block) & firstLanes(min(target - block, 16));
        lines += popcnt(ends & ~secondHalves(block));
        lineStart = select(block + 32 - clz(ends), lineStart, ends);
      }
      if (lineStart !== at) column = 0;
      for (let block = lineStart; block < target; block += 16) {
        column += popcnt(leadBytes(block) & firstLanes(min(target - block, 16)));
      }
    }
    store<i32>(request, lines, 4);
    store<i32>(request, column, 8);
    at = target;
  }
}

function lineEnds(at: i32): i32 {
  return i8x16.bitmask(v128.or(equal(v128.load(at), CARRIAGE_RETURN), equal(v128.load(at), LINE_FEED)));
}

/** Line feeds that follow a carriage return. */
function secondHalves(at: i32): i32 {
  return i8x16.bitmask(v128.and(equal(v128.load(at), LINE_FEED), equal(v128.load(at - 1), CARRIAGE_RETURN)));
}

/** Bytes that begin a character. */
function leadBytes(at: i32): i32 {
  return i8x16.bitmask(i8x16.ge_s(v128.load(at), i8x16.splat(<i8>0xc0)));
}
