import { type GraphQLSchema, isAbstractType, isIntrospectionType, isObjectType } from "graphql";

/** What a client's normalising cache must be told about the schema. */
export interface CacheSettings {
  /** The options of Apollo Client's `InMemoryCache`. */
  apollo: { possibleTypes: Record<string, string[]>; typePolicies: Record<string, object> };
  /** The types that have no id, and are a part of whatever holds them. Graphcache needs a null key for each. */
  embeddedTypes: string[];
}

/** It is replaced as a whole under the same run, so merging would put one schedule's total beside another's parts. */
const NEVER_MERGED = { Run: { fields: { best: { merge: false } } } };

export function cacheSettingsOf(schema: GraphQLSchema): CacheSettings {
  const roots: unknown[] = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !roots.includes(type),
  );
  const namesOf = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name).sort();
  const embeddedTypes = namesOf(types.filter((type) => isObjectType(type) && !type.getFields().id));
  const possibleTypes = types.filter(isAbstractType).map((type) => [type.name, namesOf(schema.getPossibleTypes(type))]);
  const merged = embeddedTypes.map((name) => [name, { merge: true }]);
  return {
    apollo: {
      possibleTypes: Object.fromEntries(possibleTypes),
      typePolicies: { ...Object.fromEntries(merged), ...NEVER_MERGED },
    },
    embeddedTypes,
  };
}
