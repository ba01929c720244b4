import { withRoom } from "../base/arrays.js";

/** Unpredictable, so that no input can be prepared to collide. Nothing that we output depends on it. */
export const HASH_SEED = (Math.random() * 2 ** 32) | 0;

export function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

/** Numbers byte strings from 0 up, in the order of their first appearance, without making a string of any. */
export class NameTable {
  count = 0;
  /** Open addressing over pairs of hash and number + 1. */
  private slots = new Int32Array(256);
  private starts = new Int32Array(64);
  private pool = new Uint8Array(512);

  /** `hash` is `hashStep` folded over the bytes from `HASH_SEED`. */
  intern(bytes: Uint8Array, from: number, to: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = homeOf(hash) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.matches(slots[slot + 1] - 1, bytes, from, to)) return slots[slot + 1] - 1;
    }
    const name = this.count++;
    slots[slot] = hash;
    slots[slot + 1] = name + 1;
    this.append(name, bytes, from, to);
    if (3 * this.count > slots.length) this.grow();
    return name;
  }

  internBytes(bytes: Uint8Array, from = 0, to = bytes.length): number {
    let hash = HASH_SEED;
    for (let at = from; at < to; at++) hash = hashStep(hash, bytes[at]);
    return this.intern(bytes, from, to, hash);
  }

  text(name: number): string {
    const { pool } = this;
    const from = this.starts[name];
    const to = this.starts[name + 1];
    // A call into Buffer costs more than joining a few characters.
    if (to - from <= 12) {
      let text = "";
      let at = from;
      for (; at < to && pool[at] < 0x80; at++) text += String.fromCharCode(pool[at]);
      if (at === to) return text;
    }
    return Buffer.from(pool.buffer, from, to - from).toString();
  }

  private matches(name: number, bytes: Uint8Array, from: number, to: number): boolean {
    const { pool } = this;
    let at = this.starts[name];
    if (this.starts[name + 1] - at !== to - from) return false;
    for (let i = from; i < to; i++) if (pool[at++] !== bytes[i]) return false;
    return true;
  }

  private append(name: number, bytes: Uint8Array, from: number, to: number): void {
    let at = this.starts[name];
    if (at + to - from > this.pool.length) this.pool = withRoom(this.pool, at + to - from);
    if (name + 2 > this.starts.length) this.starts = withRoom(this.starts, name + 2);
    const { pool } = this;
    for (let i = from; i < to; i++) pool[at++] = bytes[i];
    this.starts[name + 1] = at;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = homeOf(old[from]) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

function homeOf(hash: number): number {
  return (hash ^ (hash >>> 15)) << 1;
}
