const PAGE = 2 ** 16;
/** The router takes slots in pairs, so it may touch one cell past an array's end. */
const PADDING = 16;

/** The bytes in a cell of a row. */
const CELL = Float64Array.BYTES_PER_ELEMENT;

/** The bytes that so many arrays of so many cells take at most. */
export function roomFor(arrays: number, cells: number): number {
  return arrays * (CELL * cells + 2 * PADDING);
}

/** Memory that the router can reach, where an array's address is its `byteOffset`. Growing would cut the arrays off. */
export class RouterMemory {
  readonly memory: WebAssembly.Memory;
  private used = PADDING;

  /** Pages that are never written take no memory. */
  constructor(bytes: number) {
    const pages = Math.ceil((PADDING + bytes) / PAGE);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  }

  numbers(length: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.take(CELL * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.take(Int32Array.BYTES_PER_ELEMENT * length), length);
  }

  flags(length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.take(length), length);
  }

  /** An array from elsewhere is copied, and its later changes are not seen. */
  addressOf(array: Float64Array | Int32Array | Uint8Array): number {
    if (array.buffer === this.memory.buffer) return array.byteOffset;
    const copy = this.flags(array.byteLength);
    copy.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    return copy.byteOffset;
  }

  private take(bytes: number): number {
    const address = this.used;
    this.used += PADDING * (1 + Math.ceil(bytes / PADDING));
    return address;
  }
}
