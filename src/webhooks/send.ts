import { createHmac } from "node:crypto";
import { packageVersion } from "../settings/package.ts";
import type { Webhook } from "../store/generated/client.ts";
import { SECRET_PREFIX } from "./receivers.ts";

export interface Message {
  /** The same in each try, so that a receiver can tell a repeat. */
  id: string;
  body: string;
}

/** As in the Standard Webhooks specification. The time is that of this try, which lets a receiver refuse a replay. */
function signedHeaders(secret: string, { id, body }: Message): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), "base64");
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64");
  return { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": `v1,${signature}` };
}

/** Tries once. Returns why that failed, in words that hold nothing of the address or of the receiver's answer. */
export async function send(
  { url, secret }: Pick<Webhook, "url" | "secret">,
  message: Message,
  timeoutSeconds: number,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const stopper = new AbortController();
  const timer = setTimeout(() => stopper.abort(`no answer came within ${timeoutSeconds} s`), timeoutSeconds * 1000);
  const stop = (): void => stopper.abort("Greenshop was stopping");
  signal?.addEventListener("abort", stop);
  try {
    if (signal?.aborted) stop();
    const { status, body } = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "user-agent": `Greenshop/${packageVersion()}`,
        ...signedHeaders(secret, message),
      },
      body: message.body,
      redirect: "manual",
      signal: stopper.signal,
    });
    await body?.cancel().catch(() => {});
    if (status >= 200 && status < 300) return undefined;
    return `the answer had status ${status}${status >= 300 && status < 400 ? ", and redirects are not followed" : ""}`;
  } catch (error) {
    if (stopper.signal.aborted) return stopper.signal.reason;
    const { code, message: cause } = Object((error as Error).cause ?? error);
    return `the request failed with ${code ?? cause}`;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
}
