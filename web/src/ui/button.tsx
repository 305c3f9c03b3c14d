import type { ComponentProps, ReactNode } from "react";

interface ButtonProps extends ComponentProps<"button"> {
  look?: "primary" | "quiet" | "danger" | "link";
  /** It keeps the keyboard's focus, and ignores a press. */
  busy?: boolean;
}

export function Button({ look, busy, onClick, ...button }: ButtonProps): ReactNode {
  const className = look === "link" ? look : `button ${look ?? ""}`;
  return (
    <button type="button" className={className} aria-disabled={busy} onClick={busy ? undefined : onClick} {...button} />
  );
}
