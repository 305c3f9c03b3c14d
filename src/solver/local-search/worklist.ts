import type { Arcs } from "./arcs.ts";

/** A set of operations, taken in topological order from either end. Adding a lane's head or `none` does nothing. */
export class Worklist {
  /** One bit for each position. The last word is never read: the other nodes have their position there. */
  private readonly words: Int32Array;
  private readonly order: Int32Array;
  private readonly position: Int32Array;
  private readonly wordCount: number;
  /** Where taking goes on. While taking, additions must lie ahead of it; an emptied list starts over. */
  private first = 0;
  private last: number;

  constructor({ order, position, none }: Arcs) {
    this.order = order;
    this.position = position;
    this.wordCount = position[none] >> 5;
    this.last = this.wordCount - 1;
    this.words = new Int32Array(this.wordCount + 1);
  }

  add(node: number): void {
    const position = this.position[node];
    this.words[position >> 5] |= 1 << position;
  }

  clear(): void {
    this.words.fill(0);
    this.first = 0;
    this.last = this.wordCount - 1;
  }

  /** -1 when empty. */
  takeFirst(): number {
    const { words } = this;
    for (let word = this.first; word < this.wordCount; word++) {
      const bits = words[word];
      if (bits === 0) continue;
      words[word] = bits & (bits - 1);
      this.first = word;
      return this.order[(word << 5) + 31 - Math.clz32(bits & -bits)];
    }
    this.first = 0;
    return -1;
  }

  takeLast(): number {
    const { words } = this;
    for (let word = this.last; word >= 0; word--) {
      const bits = words[word];
      if (bits === 0) continue;
      const bit = 31 - Math.clz32(bits);
      words[word] = bits ^ (1 << bit);
      this.last = word;
      return this.order[(word << 5) + bit];
    }
    this.last = this.wordCount - 1;
    return -1;
  }
}
