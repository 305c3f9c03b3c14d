import { ROW_LOOPS } from "./generated/row-loops.ts";

/** The address of an array in a `RowMemory`, which is its `byteOffset`. */
type Address = number;
type Span = [from: number, to: number];
type Follow = [...Span, least: number, most: number, cost: number, isFirst: number];

/** What `assembly/row-loops.ts` exports, and explains. */
export interface RowLoops {
  fill(row: Address, ...rest: [...Span, value: number]): void;
  combine(row: Address, first: Address, second: Address, factor: number, ...span: Span): void;
  lateness(row: Address, moments: Address, due: number, rate: number, ...span: Span): void;
  offer(
    values: Address,
    choices: Address,
    prices: Address,
    onward: Address,
    ...rest: [...Span, whole: number, fraction: number, slides: number, cost: number, option: number]
  ): void;
  adopt(values: Address, choices: Address, source: Address, map: Address, ...rest: [...Span, option: number]): void;
  followMap(row: Address, source: Address, map: Address, ...rest: Follow): void;
  followShift(row: Address, source: Address, shift: number, ...rest: Follow): void;
  leastOnward(row: Address, source: Address, ...span: Span): void;
}

/** The bytes in a cell of a row. */
export const CELL = Float64Array.BYTES_PER_ELEMENT;
const PAGE = 2 ** 16;
/** The loops take slots in pairs, so they may touch one cell past an array's end. */
const PADDING = 2 * CELL;

let compiled: WebAssembly.Module | undefined;

/** Memory that the loops can reach. It never grows, since that would cut off the arrays in it. */
export class RowMemory {
  readonly loops: RowLoops;
  private readonly buffer: ArrayBuffer;
  private used = PADDING;

  /** There is room for `rows` arrays of `length` cells. Pages that are never written take no memory. */
  constructor(rows: number, length: number) {
    compiled ??= new WebAssembly.Module(Buffer.from(ROW_LOOPS, "base64"));
    const pages = Math.ceil((PADDING + rows * (CELL * length + 2 * PADDING)) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.buffer = memory.buffer;
    this.loops = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as RowLoops;
  }

  numbers(length: number): Float64Array {
    return new Float64Array(this.buffer, this.take(CELL * length), length);
  }

  slots(length: number): Int32Array {
    return new Int32Array(this.buffer, this.take(Int32Array.BYTES_PER_ELEMENT * length), length);
  }

  private take(bytes: number): Address {
    const address = this.used;
    this.used += PADDING * (1 + Math.ceil(bytes / PADDING));
    return address;
  }
}
