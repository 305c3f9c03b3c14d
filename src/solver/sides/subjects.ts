import { range } from "../kernel/problem.ts";

/** Consecutive operations of one job, as indexes: `from` is the first, and `to` follows the last. */
export interface Span {
  from: number;
  to: number;
}

/** Cuts a span wherever `keyOf` changes. */
export function splitSpan(span: Span, keyOf: (operation: number) => unknown): Span[] {
  const parts: Span[] = [];
  for (let from = span.from, to = from + 1; to <= span.to; to++) {
    if (to < span.to && keyOf(to) === keyOf(from)) continue;
    parts.push({ from, to });
    from = to;
  }
  return parts;
}

/** What a decision is about: the span's outsourced operations, or all of them if none is outsourced. */
export function subjectOf(span: Span, isOutsourced: (operation: number) => boolean): number[] {
  const all = range(span.from, span.to);
  return all.some(isOutsourced) ? all.filter(isOutsourced) : all;
}
