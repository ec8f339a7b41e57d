/** Counts lines and columns. */
import { CARRIAGE_RETURN, LINE_FEED } from '../../memory/ascii';
import { PLACE_COLUMN, PLACE_LINES, PLACE_WORDS } from '../../memory/layout';
import { equal, firstLanes, splat } from './vectors';

/** Line ends are counted in 8-bit lanes, which are added up after this many bytes. */
const STRETCH = 512;

export function locate(from: i32, requests: i32, count: i32): void {
  let at = from;
  let lines = 0;
  let column = 0;
  for (let request = requests; request < requests + count * PLACE_WORDS * 4; request += PLACE_WORDS * 4) {
    const target = load<i32>(request);
    if (target - at < 32) {
      // With positions on, most places are this close, and loops would cost a mispredicted branch each.
      const lanes = firstLanes(target - at);
      const ends = (lineEnds(at) | (lineEnds(at + 16) << 16)) & lanes;
      const leads = (leadBytes(at) | (leadBytes(at + 16) << 16)) & lanes;
      lines += popcnt(ends & ~(secondHalves(at) | (secondHalves(at + 16) << 16)));
      column = select(0, column, ends) + popcnt(leads >>> (32 - clz(ends)));
    } else {
      // Only what follows the last line end counts toward the column, so that is found first, from the back.
      let lineStart = target;
      let ends = 0;
      let characters = 0;
      while (!ends && lineStart > at) {
        const block = max(at, lineStart - 16);
        const lanes = firstLanes(lineStart - block);
        ends = lineEnds(block) & lanes;
        characters += popcnt((leadBytes(block) & lanes) >>> (32 - clz(ends)));
        lineStart = block + 32 - clz(ends);
      }
      column = select(0, column, ends) + characters;
      lines += countLines(at, lineStart);
    }
    store<i32>(request, lines, PLACE_LINES * 4);
    store<i32>(request, column, PLACE_COLUMN * 4);
    at = target;
  }
}

function countLines(from: i32, to: i32): i32 {
  let lines = 0;
  let at = from;
  while (at + STRETCH <= to) {
    // A match is -1 in its lane, so subtracting counts it.
    let counts = i8x16.splat(0);
    for (const end = at + STRETCH; at < end; at += 16) {
      const feeds = v128.andnot(equal(v128.load(at), LINE_FEED), equal(v128.load(at - 1), CARRIAGE_RETURN));
      counts = i8x16.sub(counts, v128.or(feeds, equal(v128.load(at), CARRIAGE_RETURN)));
    }
    const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts));
    lines += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    lines += i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
  }
  for (; at < to; at += 16) lines += popcnt(lineEnds(at) & ~secondHalves(at) & firstLanes(min(to - at, 16)));
  return lines;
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
  return i8x16.bitmask(i8x16.ge_s(v128.load(at), splat(0xc0)));
}
