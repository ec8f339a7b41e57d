/** Made-up values for the generated shapes. They are seeded, so that every machine measures the same bytes. */

const WORDS: string[] = `the of and in to a was is for on as by with from that at which river station northern district
  church population school century railway company season album village county between during through several known
  called became later early original public national international development government university following market
  bridge harbour valley museum festival orchestra mountain election treaty library engine cotton garden winter summer
  light steel wooden compact durable classic portable adjustable waterproof`.split(/\s+/);

/** All of these can be written in windows-1252. */
const NAMES: string[] = `Smith Müller García Dubois Johansson Rossi O'Brien Jansen Silva Sørensen Taylor Weiß Lefèvre
  Brown Novak Kowalski Peña Andersen Schmidt Walker Martin Costa Nguyen Okafor`.split(/\s+/);

export class Faker {
  #state = 2_463_534_242;

  /** From `least` to `most`, both included. The generator is Marsaglia's xorshift. */
  integer(least: number, most: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return least + Math.floor(((this.#state >>> 0) / 2 ** 32) * (most - least + 1));
  }

  chance(percent: number): boolean {
    return this.integer(1, 100) <= percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  /** Joins from `least` to `most` results of `make`. */
  several(least: number, most: number, make: () => string, separator: string = ''): string {
    return Array.from({ length: this.integer(least, most) }, make).join(separator);
  }

  words(least: number, most: number): string {
    return this.several(least, most, () => this.pick(WORDS), ' ');
  }

  name(): string {
    return this.pick(NAMES);
  }

  decimal(least: number, most: number, places: number): string {
    const scale = 10 ** places;
    return (this.integer(least * scale, most * scale) / scale).toFixed(places);
  }

  digits(count: number): string {
    return this.several(count, count, () => String(this.integer(0, 9)));
  }

  /** Such as `2019-04-27T08:15:02Z`. */
  time(): string {
    return new Date(this.integer(1_200_000_000, 1_750_000_000) * 1000).toISOString().replace('.000', '');
  }
}
