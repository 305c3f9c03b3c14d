/** The parameters of a database's URL. `URL` itself cannot read one for a Unix socket, which has no host. */

function split(url: string): [place: string, parameters: URLSearchParams] {
  const [place, ...rest] = url.split("?");
  return [place, new URLSearchParams(rest.join("?"))];
}

export function parameterOf(url: string, name: string): string | undefined {
  return split(url)[1].get(name) || undefined;
}

/** A parameter that is undefined is taken out. */
export function withParameters(url: string, changes: Record<string, string | undefined>): string {
  const [place, parameters] = split(url);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) parameters.delete(name);
    else parameters.set(name, value);
  }
  return parameters.size > 0 ? `${place}?${parameters}` : place;
}

/** The schema that holds Greenshop's tables. `reachPostgres` writes it into every URL that it hands out. */
export function schemaOf(url: string): string {
  return parameterOf(url, "schema") ?? "public";
}
