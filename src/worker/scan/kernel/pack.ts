/** Decodes spans into the string pools of a batch, which `src/common/wire/batch.ts` describes. */
import { IN_ASCII, IN_LONG, IN_WIDE, LONGEST_SHORT_STRING } from '../../../common/wire/string-sizes';
import { COMMA, QUOTE } from '../../memory/ascii';
import { POOLS, SPAN_END, SPAN_ESCAPING, SPAN_REQUESTS, SPAN_WORDS, UNRESTRICTED } from '../../memory/layout';
import { AS_IS, AS_JSON } from '../../memory/row-layout';
import { changedBytes, copyText } from './copy-text';
import { firstLanes, inSet } from './vectors';

export function pack(count: i32, longFrom: i32): void {
  let shortEnd = load<i32>(POOLS);
  let asciiEnd = load<i32>(POOLS + 4);
  let wideEnd = load<i32>(POOLS + 8);
  let longEnd = load<i32>(POOLS + 12);
  for (let index = 0; index < count; index++) {
    const start = load<i32>(index * SPAN_WORDS * 4, SPAN_REQUESTS);
    const end = load<i32>(index * SPAN_WORDS * 4, SPAN_REQUESTS + SPAN_END * 4);
    const escaping = load<i32>(index * SPAN_WORDS * 4, SPAN_REQUESTS + SPAN_ESCAPING * 4);
    let size = end - start;
    const block = v128.load(start);
    if (
      size <= LONGEST_SHORT_STRING &&
      !(i8x16.bitmask(v128.or(block, inSet(block, changedBytes(escaping)))) & firstLanes(size))
    ) {
      v128.store(shortEnd, block);
      shortEnd += size;
    } else if (size >= longFrom || escaping === UNRESTRICTED) {
      size = copyText(start, end, escaping, AS_IS, longEnd) - longEnd;
      longEnd += size;
      size += IN_LONG;
    } else {
      store<u16>(asciiEnd, COMMA | (QUOTE << 8));
      const itemEnd = copyText(start, end, escaping, AS_JSON, asciiEnd + 2) + 1;
      store<u8>(itemEnd - 1, QUOTE);
      if (hasWide(asciiEnd, itemEnd)) {
        for (let at = asciiEnd; at < itemEnd; at += 16) v128.store(wideEnd + at - asciiEnd, v128.load(at));
        wideEnd += itemEnd - asciiEnd;
        size = IN_WIDE;
      } else {
        asciiEnd = itemEnd;
        size = IN_ASCII;
      }
    }
    store<i32>(index * 4, size, SPAN_REQUESTS);
  }
  store<i32>(POOLS, shortEnd);
  store<i32>(POOLS + 4, asciiEnd);
  store<i32>(POOLS + 8, wideEnd);
  store<i32>(POOLS + 12, longEnd);
}

export function copySpans(from: i32, count: i32, to: i32): i32 {
  let bytes = 0;
  for (let at = 0; at < count * 12; at += 12) {
    store<u64>(to + at, load<u64>(from + at));
    store<i32>(to + at, load<i32>(from + at, 8), 8);
    bytes += load<i32>(from + at, 4) - load<i32>(from + at);
  }
  return bytes;
}

function hasWide(start: i32, end: i32): bool {
  let wide = 0;
  for (let at = start; at < end; at += 16) wide |= i8x16.bitmask(v128.load(at)) & firstLanes(min(end - at, 16));
  return wide !== 0;
}
