const ITEM_RANGE = 2 ** 22;
const SCORE_STEPS = 1024;
const MAX_STEP = 2 ** 30;

/** Picks the items with the highest scores. Each is packed with its score into one number, so no comparator is called. */
export class TopScores {
  size = 0;
  private readonly keys: Float64Array;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
  }

  /** The item is a natural number below 2²², and the score is not negative. */
  add(item: number, score: number): void {
    this.keys[this.size++] = Math.floor(Math.min(score * SCORE_STEPS, MAX_STEP)) * ITEM_RANGE + item;
  }

  /** Visits so many of the best, the very best first, and forgets all. */
  drain(count: number, visit: (item: number) => void): void {
    const cut = Math.max(0, this.size - count);
    this.partition(cut);
    const best = this.keys.subarray(cut, this.size).sort();
    for (let i = best.length - 1; i >= 0; i--) visit(best[i] % ITEM_RANGE);
    this.size = 0;
  }

  /** Quickselect: no key before `cut` is greater than any from there on. */
  private partition(cut: number): void {
    const { keys } = this;
    for (let low = 0, high = this.size - 1; low < high;) {
      const pivot = keys[cut];
      let left = low;
      let right = high;
      while (left <= right) {
        while (keys[left] < pivot) left++;
        while (keys[right] > pivot) right--;
        if (left > right) break;
        const key = keys[left];
        keys[left++] = keys[right];
        keys[right--] = key;
      }
      if (right < cut) low = left;
      if (cut < left) high = right;
    }
  }
}
