/** PostgreSQL's functions that belong to features MiniSQL lacks, so that they are refused and not "misspelled". */
const FAMILIES: readonly (readonly [RegExp, string])[] = [
  [/^(ts_\w+|\w*to_ts(vector|query)|setweight|tsvector_\w+|querytree|numnode)$/, 'full-text search'],
  [/^(\w*(int4|int8|num|ts|tstz|date)(multi)?range|range_\w+|(lower|upper)_in[cf]|isempty)$/, 'range types'],
  [/^(point|box|circle|line|lseg|path|polygon|area|center|diameter|radius)$/, 'geometric types'],
  [/^(host|hostmask|masklen|netmask|network|broadcast|set_masklen|inet_\w+)$/, 'network types'],
  [/^(xml\w*|xpath\w*|\w+_to_xml\w*)$/, 'XML'],
  [/^(lo_\w+|loread|lowrite)$/, 'large objects'],
  [/^(pg_(read|ls|stat)_(binary_)?(file|dir))$/, "the server's files"],
  [/^pg_(\w+_wal_\w+|\w*replication_\w+|logical_\w+|backup_\w+)$/, 'replication'],
  [/^pgp_\w+$/, 'PGP encryption'],
];

export function missingFeatureOf(name: string): string | undefined {
  return FAMILIES.find(([pattern]) => pattern.test(name))?.[1];
}
