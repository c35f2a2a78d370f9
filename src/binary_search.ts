/** The first index in `[0, length)` at which `reached` holds, or `length`. It must stay true after. */
export function firstIndex(length: number, reached: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The index of the first of the ascending `values` that is at least `value`. */
export function lowerBound(values: ArrayLike<number>, value: number): number {
  return firstIndex(values.length, (index) => values[index] >= value);
}
