import { send } from "./request.ts";

const KEEP_BLOB_MS = 60_000;

/** A plain link cannot carry the key, so the file is fetched and then handed to the browser. */
export async function download(path: string): Promise<void> {
  const response = await send(path);
  const name = /filename\*=UTF-8''([^;]+)/.exec(response.headers.get("content-disposition") ?? "")?.[1];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = name ? decodeURIComponent(name) : "";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_BLOB_MS);
}
