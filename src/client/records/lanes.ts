/**
 * Each site of a shape gets one of these equal cases, for the reason that `../decoding/copies.ts` gives. That halves the
 * time to build an object. A case returns its number only so that no minifier merges it with the next.
 */

export function store(lane: number, object: Record<string, unknown>, key: string, value: unknown): number {
  // biome-ignore format: a table
  switch (lane & 63) {
    case 0: object[key] = value; return 0;
    case 1: object[key] = value; return 1;
    case 2: object[key] = value; return 2;
    case 3: object[key] = value; return 3;
    case 4: object[key] = value; return 4;
    case 5: object[key] = value; return 5;
    case 6: object[key] = value; return 6;
    case 7: object[key] = value; return 7;
    case 8: object[key] = value; return 8;
    case 9: object[key] = value; return 9;
    case 10: object[key] = value; return 10;
    case 11: object[key] = value; return 11;
    case 12: object[key] = value; return 12;
    case 13: object[key] = value; return 13;
    case 14: object[key] = value; return 14;
    case 15: object[key] = value; return 15;
    case 16: object[key] = value; return 16;
    case 17: object[key] = value; return 17;
    case 18: object[key] = value; return 18;
    case 19: object[key] = value; return 19;
    case 20: object[key] = value; return 20;
    case 21: object[key] = value; return 21;
    case 22: object[key] = value; return 22;
    case 23: object[key] = value; return 23;
    case 24: object[key] = value; return 24;
    case 25: object[key] = value; return 25;
    case 26: object[key] = value; return 26;
    case 27: object[key] = value; return 27;
    case 28: object[key] = value; return 28;
    case 29: object[key] = value; return 29;
    case 30: object[key] = value; return 30;
    case 31: object[key] = value; return 31;
    case 32: object[key] = value; return 32;
    case 33: object[key] = value; return 33;
    case 34: object[key] = value; return 34;
    case 35: object[key] = value; return 35;
    case 36: object[key] = value; return 36;
    case 37: object[key] = value; return 37;
    case 38: object[key] = value; return 38;
    case 39: object[key] = value; return 39;
    case 40: object[key] = value; return 40;
    case 41: object[key] = value; return 41;
    case 42: object[key] = value; return 42;
    case 43: object[key] = value; return 43;
    case 44: object[key] = value; return 44;
    case 45: object[key] = value; return 45;
    case 46: object[key] = value; return 46;
    case 47: object[key] = value; return 47;
    case 48: object[key] = value; return 48;
    case 49: object[key] = value; return 49;
    case 50: object[key] = value; return 50;
    case 51: object[key] = value; return 51;
    case 52: object[key] = value; return 52;
    case 53: object[key] = value; return 53;
    case 54: object[key] = value; return 54;
    case 55: object[key] = value; return 55;
    case 56: object[key] = value; return 56;
    case 57: object[key] = value; return 57;
    case 58: object[key] = value; return 58;
    case 59: object[key] = value; return 59;
    case 60: object[key] = value; return 60;
    case 61: object[key] = value; return 61;
    case 62: object[key] = value; return 62;
    default: object[key] = value; return 63;
  }
}
