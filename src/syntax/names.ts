import { TextPool } from "../base/text-pool.js";

/** Unpredictable, so that no input can be prepared to collide. Nothing that we output depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;
/** A name this short is its own key. No name holds a zero byte, so padding it with zeros is unambiguous. */
const INLINE_BYTES = 8;
/** The high half of a longer name's key. Its bytes are not valid UTF-8, so no short name has it. */
const LONG = -1;
/** The integers in one slot of the table. */
const SLOT = 3;

/**
 * A hash table that numbers names from 0 up, in the order of their first appearance, without making a string of any.
 *
 * Reading a large problem is bound by cache misses, and two things keep them few. A short name is stored in its slot, so
 * comparing it reads nothing else. And a name's last byte is added to its slot's number instead of being hashed, so
 * generated names such as `p10`, `p11` and `p12` lie side by side.
 */
export class NameTable {
  readonly pool = new TextPool();
  /** A slot holds the low and the high half of a key, and 1 + the name's number. A long name's low half is its hash. */
  private slots = new Int32Array(64 * SLOT);
  private mask = 63;
  private hashed = 0;

  /** If the name is new and the table has `limit` names already, the result is −1. */
  intern(bytes: Uint8Array, from = 0, to = bytes.length, limit = 2 ** 30 - 1): number {
    // The key holds the bytes from the last to the first, so the last one is always its lowest.
    let low = 0;
    let high = 0;
    if (to - from <= INLINE_BYTES) {
      for (let at = from; at < to; at++) {
        high = (high << 8) | (low >>> 24);
        low = (low << 8) | bytes[at];
      }
    } else {
      low = SEED;
      for (let at = from; at < to - 1; at++) low = Math.imul(low ^ (low >>> 15) ^ bytes[at], 0x2c1b3c6d);
      low = (low & ~0xff) | bytes[to - 1];
      high = LONG;
    }
    const { slots, mask } = this;
    const hash = hashOf(low, high);
    let at: number;
    for (
      let slot = hash + (low & 0xff);
      slots[(at = SLOT * (slot & mask)) + 2] !== 0;
      slot = (slot + stepOf(hash)) | 0
    ) {
      if (slots[at] !== low || slots[at + 1] !== high) continue;
      if (high !== LONG || this.pool.matches(slots[at + 2] - 1, bytes, from, to)) return slots[at + 2] - 1;
    }
    if (this.pool.count >= limit) return -1;
    const name = this.pool.add(bytes, from, to);
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + 2] = name + 1;
    if (3 * ++this.hashed > 2 * mask) this.grow();
    return name;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = (this.mask = 2 * this.mask + 1);
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === 0) continue;
      const hash = hashOf(old[from], old[from + 1]);
      let slot = hash + (old[from] & 0xff);
      while (slots[SLOT * (slot & mask) + 2] !== 0) slot = (slot + stepOf(hash)) | 0;
      for (let i = 0; i < SLOT; i++) slots[SLOT * (slot & mask) + i] = old[from + i];
    }
  }
}

/** The hash of a key without its lowest byte, which is the last of the name. */
function hashOf(low: number, high: number): number {
  let hash = Math.imul((low >>> 8) ^ SEED, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ high, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 16), 0xc2b2ae35);
  return hash ^ (hash >>> 15);
}

/** The distance to the next slot to try. It is odd, to reach every slot, and names that lie side by side share it. */
function stepOf(hash: number): number {
  return (hash >>> 22) | 1;
}
