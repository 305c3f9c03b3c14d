import type { Services } from "../runs/services.ts";
import { requestError } from "../schema/core/errors.ts";
import { hashKey, listKeys } from "../store/keys.ts";

/** Who is asking. */
export interface Caller {
  id: string;
  /** Safe to log. */
  name: string;
  readOnly: boolean;
}

const KEYLESS: Caller = { id: "keyless", name: "(no key)", readOnly: false };
const RETRY_DELAY_MS = 1000;
const CHALLENGE = { "www-authenticate": "Bearer" };

/** This server's copy of the keys, kept fresh by the database's notices. */
export class KeyRing {
  /** True from the first key on, even when all are revoked: revoking must never open a server up. */
  needsKey = false;

  private callers = new Map<string, Caller>();
  private admitted = new Set([KEYLESS.id]);
  private readonly watchers = new Map<() => void, Caller>();
  private reading: Promise<void> = Promise.resolve();
  private nextReading?: Promise<void>;
  private isStale = true;
  private retry?: NodeJS.Timeout;
  private stopHearing?: () => void;

  constructor(private readonly services: Services) {}

  get hasUsableKey(): boolean {
    return this.callers.size > 0;
  }

  async start(): Promise<void> {
    this.stopHearing = this.services.notifications.on("key", () => this.keepTrying());
    await this.refresh();
  }

  stop(): void {
    this.stopHearing?.();
    this.stopHearing = undefined;
    clearTimeout(this.retry);
  }

  /** Takes the value of an Authorization header. It fails if the keys may have changed and cannot be read. */
  async identify(authorization: string | undefined, { mayBeStale = false } = {}): Promise<Caller> {
    const secret = /^Bearer +(\S+) *$/i.exec(authorization ?? "")?.[1];
    const hash = secret && hashKey(secret);
    // A key may be used before its notice has arrived, and no notice arrives while the listener is down.
    const mayBeNew = hash !== undefined && !this.callers.has(hash);
    const mayHaveChanged = this.isStale || !this.services.notifications.isListening;
    if (mayBeNew || (mayHaveChanged && !mayBeStale)) await this.refresh();

    if (!this.needsKey) return KEYLESS;
    const caller = hash && this.callers.get(hash);
    if (caller) return caller;
    const message = hash
      ? "This API key is unknown or has been revoked."
      : "This server needs an API key, sent as: Authorization: Bearer KEY";
    throw requestError("UNAUTHENTICATED", message, CHALLENGE);
  }

  /** Calls `onBarred` once the caller is no longer let in. Returns the way to stop watching. */
  watch(caller: Caller, onBarred: () => void): () => void {
    if (this.admitted.has(caller.id)) this.watchers.set(onBarred, caller);
    else onBarred();
    return () => this.watchers.delete(onBarred);
  }

  private keepTrying(): void {
    this.isStale = true;
    this.refresh().catch(() => {
      clearTimeout(this.retry);
      if (this.stopHearing) this.retry = setTimeout(() => this.keepTrying(), RETRY_DELAY_MS);
    });
  }

  /** Waits for a read that begins after the call. Callers share it, so a flood of bad keys takes one connection. */
  private refresh(): Promise<void> {
    const begin = (): Promise<void> => {
      this.nextReading = undefined;
      this.reading = this.read();
      return this.reading;
    };
    this.nextReading ??= this.reading.then(begin, begin);
    return this.nextReading;
  }

  private async read(): Promise<void> {
    const keys = await listKeys(this.services.prisma);
    const usable = keys.filter(({ revokedAt }) => revokedAt === null);
    this.callers = new Map(usable.map(({ hash, id, name, readOnly }) => [hash, { id, name, readOnly }]));
    this.needsKey ||= keys.length > 0;
    // A notice that came during this read has asked for another.
    this.isStale &&= this.nextReading !== undefined;
    this.admitted = new Set(this.needsKey ? usable.map(({ id }) => id) : [KEYLESS.id]);
    for (const [onBarred, { id }] of this.watchers) {
      if (this.admitted.has(id)) continue;
      this.watchers.delete(onBarred);
      onBarred();
    }
  }
}
