/**
 * Thrown on the thread that answers everybody, before anything is stored, by work that would hold that thread up.
 * The whole request is then done again on the thread for heavy work.
 */
export class HeavyWork extends Error {
  override readonly name = "HeavyWork";
}
