import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { ViewerDocument } from "../api/generated/operations.ts";
import { setKey } from "../api/key.ts";
import { queryClient } from "../api/queries.ts";
import { ApiError, request } from "../api/request.ts";
import { Check, Input, Submit, submitted, textIn } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { ErrorNotice } from "../ui/states.tsx";

const WRONG_KEY = "The server does not know this key. Check that you copied all of it, and that it is not revoked.";

async function tryKey(form: FormData): Promise<void> {
  const key = textIn(form, "key") ?? "";
  // Anything else could not be sent in a header.
  if (!/^[!-~]+$/.test(key)) throw new Error(WRONG_KEY);
  await request(ViewerDocument, {}, { key }).catch((error) => {
    throw error instanceof ApiError && error.code === "UNAUTHENTICATED" ? new Error(WRONG_KEY) : error;
  });
  queryClient.removeQueries();
  setKey(key, form.has("remember"));
}

export function KeyPrompt({ hadKey }: { hadKey: boolean }): ReactNode {
  const trying = useMutation({ mutationFn: tryKey, gcTime: 0 });
  return (
    <div className="prompt">
      <title>Key needed · Greenshop</title>
      <Card title={hadKey ? "Your key no longer works" : "This server needs a key"}>
        <form className="card-body" onSubmit={submitted(trying.mutate)}>
          <p className="muted">
            Ask whoever runs it for one. They make it with <code>greenshop keys create NAME</code>.
          </p>
          <Input label="API key" name="key" type="password" placeholder="gsk_…" autoComplete="off" autoFocus required />
          <Check name="remember">Remember it on this computer</Check>
          <ErrorNotice error={trying.error} />
          <Submit busy={trying.isPending}>Continue</Submit>
        </form>
      </Card>
    </div>
  );
}
