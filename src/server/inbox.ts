import type { WebSocket } from "ws";

/** Each holds its answer in memory until the client has taken it. */
const MOST_AT_ONCE = 8;

/**
 * Takes a WebSocket's messages a few at a time, and stops reading while more wait.
 * So a client that keeps asking and never reads is held up by TCP, and not in this process's memory.
 */
export class Inbox {
  private readonly waiting: Buffer[] = [];
  private busy = 0;
  private handle?: (message: Buffer) => Promise<void>;

  constructor(
    private readonly socket: WebSocket,
    private readonly onError: (error: unknown) => void,
  ) {}

  open(handle: (message: Buffer) => Promise<void>): void {
    this.handle = handle;
    this.socket.on("message", (data) => {
      this.waiting.push(data as Buffer);
      this.advance();
    });
  }

  /** A subscription's message is being handled for as long as it streams, and must not keep others waiting. */
  setAside(until: AbortSignal): void {
    if (until.aborted) return;
    until.addEventListener("abort", () => this.busy++, { once: true });
    this.busy--;
    this.advance();
  }

  private advance(): void {
    const { socket, waiting } = this;
    if (socket.readyState !== socket.OPEN) waiting.length = 0;
    while (this.busy < MOST_AT_ONCE && waiting.length > 0) {
      this.busy++;
      this.handle?.(waiting.shift() as Buffer)
        .catch(this.onError)
        .finally(() => {
          this.busy--;
          this.advance();
        });
    }
    if (waiting.length > 0) socket.pause();
    else if (socket.isPaused) socket.resume();
  }
}
