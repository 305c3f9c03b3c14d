import type { DocumentTypeDecoration } from "@graphql-typed-document-node/core";
import { access, authorization, noteRefusal } from "./key.ts";
import { inPlainWords } from "./plain-words.ts";

export type Operation<Result, Variables> = DocumentTypeDecoration<Result, Variables> & { toString(): string };

export interface ServerError {
  message: string;
  extensions?: { code?: unknown };
}

const PASSING_CODES = new Set(["UNREACHABLE", "DATABASE_UNAVAILABLE", "RATE_LIMITED"]);

export class ApiError extends Error {
  readonly code: string;

  constructor({ message, extensions }: ServerError) {
    super(message);
    this.code = String(extensions?.code ?? "UNKNOWN");
  }
}

/** Whether trying again later may help. */
export function isPassing(error: unknown): boolean {
  return error instanceof ApiError && PASSING_CODES.has(error.code);
}

export function unreachable(): ApiError {
  const message = "The server cannot be reached. Check that Greenshop is running, and your connection.";
  return new ApiError({ message, extensions: { code: "UNREACHABLE" } });
}

interface SendOptions {
  signal?: AbortSignal;
  /** In place of the stored key. */
  key?: string;
  json?: object;
}

/** Resolves only with a successful response. */
export async function send(
  path: string,
  { signal, key = access.get().key, json }: SendOptions = {},
): Promise<Response> {
  const response = await fetch(path, {
    method: json ? "POST" : "GET",
    headers: { ...authorization(key), ...(json && { "content-type": "application/json" }) },
    body: json && JSON.stringify(json),
    signal,
  }).catch(() => Promise.reject(unreachable()));
  if (response.ok) return response;
  if (response.status === 401) noteRefusal(key);
  // A proxy in front of a stopped server answers with a page of its own.
  const error: ServerError | undefined = (await response.json().catch(() => undefined))?.errors?.[0];
  if (error) throw new ApiError(error);
  throw response.status >= 500 ? unreachable() : new Error(`The request was refused with status ${response.status}.`);
}

export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  options: Omit<SendOptions, "json"> = {},
): Promise<Result> {
  const response = await send("/graphql", { ...options, json: { query: operation.toString(), variables } });
  const { data, errors } = await response.json().catch(() => Promise.reject(unreachable()));
  if (errors) throw new ApiError(errors[0]);
  return data;
}

/** Returns a payload that has no user errors, or throws them, one a line. */
export function accepted<Payload extends { userErrors: { message: string }[] }>(payload: Payload): Payload {
  if (payload.userErrors.length > 0) throw new Error(payload.userErrors.map(inPlainWords).join("\n"));
  return payload;
}

/** The server's default limit. An operator may have lowered it. */
let largestPage = 5000;
const SMALLEST_PAGE = 20;

export async function withLargestPage<Result>(read: (first: number) => Promise<Result>): Promise<Result> {
  const first = largestPage;
  try {
    return await read(first);
  } catch (error) {
    if (!(error instanceof ApiError && error.code === "LIMIT_EXCEEDED") || first <= SMALLEST_PAGE) throw error;
    largestPage = Math.max(SMALLEST_PAGE, Math.floor(first / 2));
    return withLargestPage(read);
  }
}
