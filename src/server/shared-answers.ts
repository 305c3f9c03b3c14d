import { createHash } from "node:crypto";
import { type DocumentNode, Kind, visit } from "graphql";
import { LRUCache } from "lru-cache";
import type { StreamEvent } from "../runs/feed.ts";
import type { Services } from "../runs/services.ts";
import type { Operation } from "./execution.ts";
import { answerWhereItFits, textOf } from "./heavy-answers.ts";
import { resultOf, type SerialisedResult } from "./serialised.ts";

/** Long enough for all subscribers to have had their turn. What an event's fields load is at most this old. */
const FRESH_MS = 1000;
/** In characters of JSON. */
const CACHE_SIZE = 32_000_000;

interface Entry {
  result: SerialisedResult | Promise<SerialisedResult>;
}

/** Executes and serialises an event once for all the subscribers who ask the same about it. */
export class SharedAnswers {
  private readonly cache = new LRUCache<string, Entry>({
    max: 10_000,
    maxSize: CACHE_SIZE,
    ttl: FRESH_MS,
    ttlAutopurge: true,
  });

  constructor(
    private readonly services: Services,
    private readonly onExecution: () => void,
  ) {}

  /** The way for one subscriber to have its events answered. */
  answererOf(operation: Operation): (event: StreamEvent) => Entry["result"] {
    const question = questionOf(operation);
    return (event) => {
      const key = question + event.key;
      return (this.cache.get(key) ?? this.begin(key, { ...operation, event })).result;
    };
  }

  private begin(key: string, operation: Operation): Entry {
    this.onExecution();
    // It serves others too, so it does not end with the subscriber that began it.
    const result = answerWhereItFits(this.services, operation, new AbortController().signal).then(
      (serialised) => {
        const done = resultOf(serialised);
        if (serialised.hasErrors) this.cache.delete(key);
        else this.cache.set(key, { result: done }, { size: serialised.json.length });
        return done;
      },
      (error) => {
        this.cache.delete(key);
        throw error;
      },
    );
    const entry: Entry = { result };
    this.cache.set(key, entry, { size: 1, ttl: 0 });
    return entry;
  }
}

/** The same for operations that differ only in the variables that say what to follow, and from where. */
function questionOf({ document, operationName, variables }: Operation): string {
  const values = variablesInAnswer(document).map((name) => (variables?.[name] === undefined ? [] : [variables[name]]));
  return createHash("sha256")
    .update(JSON.stringify([textOf(document), operationName, values]))
    .digest("base64");
}

const known = new WeakMap<DocumentNode, string[]>();

function variablesInAnswer(document: DocumentNode): string[] {
  let names = known.get(document);
  if (!names) {
    const found = new Set<string>();
    const ofRootFields = new Set<unknown>(
      document.definitions
        .flatMap((definition) =>
          definition.kind === Kind.OPERATION_DEFINITION ? definition.selectionSet.selections : [],
        )
        .flatMap((selection) => (selection.kind === Kind.FIELD ? (selection.arguments ?? []) : [])),
    );
    visit(document, {
      VariableDefinition: () => false,
      Argument: (argument) => (ofRootFields.has(argument) ? false : undefined),
      Variable: ({ name }) => void found.add(name.value),
    });
    names = [...found];
    known.set(document, names);
  }
  return names;
}
