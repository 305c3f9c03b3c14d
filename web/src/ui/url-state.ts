import { navigate, useSearch } from "wouter/use-browser-location";

/** A choice kept in the address, so that it survives a reload and can be shared. */
export function useUrlState(name: string): [string | undefined, (value: string | undefined) => void] {
  // Not wouter's `useSearchParams`, which decodes twice and would garble a name with a per cent sign.
  const current = new URLSearchParams(useSearch()).get(name) ?? undefined;
  function set(value: string | undefined): void {
    const url = new URL(location.href);
    if (value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
    navigate(url, { replace: true });
  }
  return [current, set];
}
