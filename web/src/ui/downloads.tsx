import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useId } from "react";
import { download } from "../api/download.ts";
import { Icon } from "./icon.tsx";
import { ErrorNotice } from "./states.tsx";

interface DownloadProps {
  path: string;
  className?: string;
  children: ReactNode;
}

export function DownloadButton({ path, className = "button", children }: DownloadProps): ReactNode {
  const saving = useMutation({ mutationFn: () => download(path) });
  return (
    <>
      <button
        type="button"
        className={className}
        aria-disabled={saving.isPending}
        onClick={() => saving.isPending || saving.mutate()}
      >
        {saving.isPending ? <span className="spinner" /> : <Icon name="download" />}
        {children}
      </button>
      <ErrorNotice error={saving.error} />
    </>
  );
}

export function DownloadMenu({ files }: { files: [path: string | null, title: string, about: string][] }): ReactNode {
  const id = useId();
  if (files.every(([path]) => path === null)) return null;
  return (
    <>
      <button type="button" className="button" popoverTarget={id}>
        Download <Icon name="down" />
      </button>
      <div id={id} popover="auto" className="menu">
        {files.map(
          ([path, title, about]) =>
            path && (
              <DownloadButton key={title} path={path} className="menu-item">
                <span>
                  {title}
                  <small>{about}</small>
                </span>
              </DownloadButton>
            ),
        )}
      </div>
    </>
  );
}
