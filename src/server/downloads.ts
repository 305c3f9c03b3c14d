import type { ServerResponse } from "node:http";
import { InputError } from "../plan/faults/fault.ts";
import type { TaskAddress } from "../runs/heavy-thread.ts";
import { lightOnly, type Services } from "../runs/services.ts";
import { requestError } from "../schema/core/errors.ts";
import { HeavyWork } from "../threads/heavy-work.ts";
import { QueueFullError } from "../threads/pool.ts";
import { type DownloadedFile, FILE_DOWNLOADS } from "./file-downloads.ts";

export const DOWNLOADS_PATH = "/downloads";

/** RFC 6266: a plain name for every client, and the true one for those that read it. */
function attachment(fileName: string): string {
  const name = fileName.replace(/[\p{Cc}\p{Cs}/\\]/gu, "_");
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${name.replace(/[^\w .-]/g, "_")}"; filename*=UTF-8''${encoded}`;
}

const FIND_FILE: TaskAddress<typeof findFile> = { module: "server/downloads", name: "findFile" };

/** `path` is what follows `/downloads`. */
export async function findFile(
  services: Services,
  path: string,
  signal: AbortSignal,
): Promise<DownloadedFile | undefined> {
  for (const download of FILE_DOWNLOADS) {
    const match = download.path.exec(path);
    if (match) return download.respond({ match, services, signal });
  }
  return undefined;
}

async function findWhereItFits(
  services: Services,
  path: string,
  signal: AbortSignal,
): Promise<DownloadedFile | undefined> {
  try {
    return await findFile(lightOnly(services), path, signal).catch((error) =>
      error instanceof HeavyWork ? services.heavy.request(FIND_FILE, path, signal) : Promise.reject(error),
    );
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof QueueFullError) throw error;
    throw requestError(error.faults[0]?.code === "NOT_FOUND" ? "NOT_FOUND" : "BAD_REQUEST", error.message);
  }
}

/** `signal` aborts when the client has gone. */
export async function serveDownload(
  url: URL,
  response: ServerResponse,
  services: Services,
  signal: AbortSignal,
): Promise<void> {
  const file = await findWhereItFits(services, url.pathname.slice(DOWNLOADS_PATH.length), signal);
  if (!file) throw requestError("NOT_FOUND", "There is no such file.");
  response.writeHead(200, {
    "content-type": file.contentType,
    "content-length": file.body.length,
    "content-disposition": attachment(file.fileName),
  });
  response.end(file.body);
}
