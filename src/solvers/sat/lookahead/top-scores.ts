import type { IntList } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";

const GRADES = 512;

/** Picks the items with the highest scores. It sorts by counting, in grades, since a comparison is a mispredicted branch. */
export class TopScores {
  size: Int = 0;
  private readonly items: Int32Array;
  private readonly scores: Float32Array;
  private readonly grades: Int32Array;
  private readonly places = new Int32Array(GRADES + 1);
  private highest = 0;

  constructor(capacity: Int) {
    this.items = new Int32Array(capacity);
    this.scores = new Float32Array(capacity);
    this.grades = new Int32Array(capacity);
  }

  /** The score is positive. @inline */
  add(item: Int, score: number): void {
    this.items[this.size] = item;
    this.scores[this.size++] = score;
    if (score > this.highest) this.highest = score;
  }

  /** Fills `best` with so many of the best, the very best first, and forgets all. */
  drain(count: Int, best: IntList): void {
    const { items, scores, grades, places, size } = this;
    const scale = (GRADES - 1) / Math.sqrt(this.highest);
    for (let grade = 0; grade <= GRADES; grade++) places[grade] = 0;
    for (let i = 0; i < size; i++) {
      const grade = GRADES - 1 - Math.min((scale * Math.sqrt(scores[i])) | 0, GRADES - 1);
      grades[i] = grade;
      places[grade + 1]++;
    }
    for (let grade = 0; grade < GRADES; grade++) places[grade + 1] += places[grade];
    best.length = 0;
    while (best.length < Math.min(count, size)) best.push(0);
    for (let i = 0; i < size; i++) {
      const place = places[grades[i]];
      places[grades[i]] = place + 1;
      if (place < count) best.items[place] = items[i];
    }
    this.size = 0;
    this.highest = 0;
  }
}
