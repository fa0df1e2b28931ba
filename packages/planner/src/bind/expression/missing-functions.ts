/** The two halves of a name such as `int4pl`. */
const OPERAND_TYPES = 'int[248]{1,2}|float[48]{1,2}|text|bool|numeric_|date_|interval_|timestamp(tz)?_';
const OPERATIONS = 'pl|mi|mul|div|mod|um|eq|ne|lt|le|gt|ge|cat|len|larger|smaller';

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
  [/^(pgp_\w+|(en|de)crypt(_iv)?|(de)?armor)$/, 'encryption'],
  [
    /^(pg_current_(xact_id\w*|snapshot)|pg_(export_)?snapshot\w*|pg_xact_\w+|txid_\w+)$/,
    'transaction ids and snapshots',
  ],
  [
    /^(pg_column_(size|compression)|pg_relation_file\w+|pg_filenode_relation|pg_tablespace_\w+|(brin|gin)_\w+)$/,
    "PostgreSQL's storage",
  ],
  [/^pg_(stat_\w+|control_\w+|\w*log(file|dir)|ls_\w+)$/, 'server administration'],
  [/^pg_(reload_conf|conf_load_time|postmaster_start_time|switch_wal|promote)$/, 'server administration'],
  [/^pg_(describe_object|identify_object\w*|get_object_address|get_ruledef)$/, 'catalog inquiry'],
  [/^pg_(index\w*_has_property|\w+_is_(visible|updatable)|collation_\w+)$/, 'catalog inquiry'],
  [/^(pg_(blocking_pids|options_to_table)|acl(default|explode)|has_\w+_privilege)$/, 'catalog inquiry'],
  [/^(pg_partition_\w+|satisfies_hash_partition)$/, 'partitions'],
  [/^cash_\w+$/, 'type money'],
  [/^(to_ascii|hash(textextended|int[248]\w*|_(array|record|numeric)\w*))$/, 'internal encodings'],
  [new RegExp(`^((${OPERAND_TYPES})(${OPERATIONS})|(not)?like)$`), 'the functions behind operators'],
  [/^\*[<=>]+$/, 'comparing the images of records'],
];

export function missingFeatureOf(name: string): string | undefined {
  return FAMILIES.find(([pattern]) => pattern.test(name))?.[1];
}
