import type { Duplex } from "node:stream";
import type { WebSocket } from "ws";

/** Below this, messages are gathered into one write. Above it, the sender waits for the client. */
const MOST_BUFFERED_BYTES = 16 * 1024;
/** The first byte of a frame that holds a whole text message. */
const WHOLE_TEXT = 0x81;

/** RFC 6455, section 5.2. A server's frames have no mask. */
function framesOf(messages: string[]): Buffer {
  const lengths = messages.map((message) => Buffer.byteLength(message));
  const frames = Buffer.allocUnsafe(lengths.reduce((sum, length) => sum + length + 10, 0));
  let offset = 0;
  for (const [index, length] of lengths.entries()) {
    frames[offset++] = WHOLE_TEXT;
    frames[offset++] = length < 126 ? length : length < 2 ** 16 ? 126 : 127;
    if (length >= 2 ** 16) offset = frames.writeBigUInt64BE(BigInt(length), offset);
    else if (length >= 126) offset = frames.writeUInt16BE(length, offset);
    offset += frames.write(messages[index], offset);
  }
  return frames.subarray(0, offset);
}

/**
 * Sends all of a turn's messages to one WebSocket in one write. The socket's own `send` makes two for each message,
 * which with thousands of subscribers is much of a server's work. It has no queue of its own, as nothing is compressed.
 */
export class Outbox {
  private messages: string[] = [];
  private length = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly wire: Duplex,
  ) {}

  /** A stream waits for this before it takes its next event, which is the back-pressure. */
  send(message: string): Promise<void> | undefined {
    if (this.messages.push(message) === 1) process.nextTick(this.flush);
    this.length += message.length;
    if (this.length + this.wire.writableLength <= MOST_BUFFERED_BYTES) return undefined;
    return new Promise((resolve) => this.flush(() => resolve()));
  }

  /** A failed write closes the socket, which ends its operations. */
  private readonly flush = (onWritten?: () => void): void => {
    const { messages, socket } = this;
    this.messages = [];
    this.length = 0;
    if (messages.length > 0 && socket.readyState === socket.OPEN) this.wire.write(framesOf(messages), onWritten);
    else onWritten?.();
  };
}
