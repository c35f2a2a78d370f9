/** A small seeded generator (Lehmer's), so that documents and queries can be made again. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed * 7919 + 1;
  }

  /** From `low` to `high`, both included. */
  between(low: number, high: number) {
    this.#state = this.#state * 48271 % 2147483647;
    return low + this.#state % (high - low + 1);
  }

  pick<T>(items: readonly T[]) {
    return items[this.between(0, items.length - 1)];
  }

  times<T>(low: number, high: number, make: () => T) {
    return Array.from({ length: this.between(low, high) }, make);
  }

  shuffled<T>(items: readonly T[]) {
    return items.map((item) => ({ item, key: this.between(0, 2 ** 30) })).sort((a, b) =>
      a.key - b.key
    ).map(({ item }) => item);
  }
}
