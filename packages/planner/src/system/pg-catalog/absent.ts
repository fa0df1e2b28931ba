/**
 * The relations of features that MiniSQL lacks. They are always empty, and exist because clients join them.
 * Nobody can define an operator or a family of them, and the built-in ones are not listed.
 */
import { assert } from '@minisql/errors';
import { builtinType } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import { type ColumnOf, defineTable } from '../define-table.js';

/** PostgreSQL numbers its system views from here. */
const FIRST_VIEW_OID = 12000;

/** A column is written `name:type`, with the type as in pg_type, or just `name` if it is an OID. */
function empty(oid: number, name: string, columns: string): SystemTable {
  const entries = columns.split(/\s+/).map((column): [string, ColumnOf<never>] => {
    const [columnName, typeName = 'oid'] = column.split(':');
    const type = builtinType(typeName);
    assert(type, `a type named ${typeName}`);
    return [columnName, [type]];
  });
  return defineTable<never>({
    oid,
    name,
    isView: oid >= FIRST_VIEW_OID,
    items: () => [],
    columns: Object.fromEntries(entries),
  });
}

export function absentTables(): SystemTable[] {
  return [
    empty(
      2602,
      'pg_amop',
      `oid amopfamily amoplefttype amoprighttype amopstrategy:int2 amoppurpose:char amopopr amopmethod
       amopsortfamily`,
    ),
    empty(2603, 'pg_amproc', 'oid amprocfamily amproclefttype amprocrighttype amprocnum:int2 amproc:regproc'),
    empty(1261, 'pg_auth_members', 'roleid member grantor admin_option:bool'),
    empty(
      2607,
      'pg_conversion',
      `oid conname:name connamespace conowner conforencoding:int4 contoencoding:int4 conproc:regproc
       condefault:bool`,
    ),
    empty(2964, 'pg_db_role_setting', 'setdatabase setrole setconfig:_text'),
    empty(826, 'pg_default_acl', 'oid defaclrole defaclnamespace defaclobjtype:char defaclacl:_aclitem'),
    empty(
      3466,
      'pg_event_trigger',
      'oid evtname:name evtevent:name evtowner evtfoid evtenabled:char evttags:_text',
    ),
    empty(
      2328,
      'pg_foreign_data_wrapper',
      'oid fdwname:name fdwowner fdwhandler fdwvalidator fdwacl:_aclitem fdwoptions:_text',
    ),
    empty(
      1417,
      'pg_foreign_server',
      'oid srvname:name srvowner srvfdw srvtype:text srvversion:text srvacl:_aclitem srvoptions:_text',
    ),
    empty(3118, 'pg_foreign_table', 'ftrelid ftserver ftoptions:_text'),
    empty(12010, 'pg_group', 'groname:name grosysid grolist:_oid'),
    empty(2611, 'pg_inherits', 'inhrelid inhparent inhseqno:int4 inhdetachpending:bool'),
    empty(3394, 'pg_init_privs', 'objoid classoid objsubid:int4 privtype:char initprivs:_aclitem'),
    empty(2613, 'pg_largeobject', 'loid pageno:int4 data:bytea'),
    empty(2995, 'pg_largeobject_metadata', 'oid lomowner lomacl:_aclitem'),
    empty(
      2617,
      'pg_operator',
      `oid oprname:name oprnamespace oprowner oprkind:char oprcanmerge:bool oprcanhash:bool oprleft
       oprright oprresult oprcom oprnegate oprcode:regproc oprrest:regproc oprjoin:regproc`,
    ),
    empty(2753, 'pg_opfamily', 'oid opfmethod opfname:name opfnamespace opfowner'),
    empty(6243, 'pg_parameter_acl', 'oid parname:text paracl:_aclitem'),
    empty(
      3350,
      'pg_partitioned_table',
      `partrelid partstrat:char partnatts:int2 partdefid partattrs:int2vector partclass:oidvector
       partcollation:oidvector partexprs:pg_node_tree`,
    ),
    empty(
      12018,
      'pg_policies',
      `schemaname:name tablename:name policyname:name permissive:text roles:_name cmd:text qual:text
       with_check:text`,
    ),
    empty(
      3256,
      'pg_policy',
      `oid polname:name polrelid polcmd:char polpermissive:bool polroles:_oid polqual:pg_node_tree
       polwithcheck:pg_node_tree`,
    ),
    empty(
      12090,
      'pg_prepared_xacts',
      'transaction:xid gid:text prepared:timestamptz owner:name database:name',
    ),
    empty(
      6104,
      'pg_publication',
      `oid pubname:name pubowner puballtables:bool pubinsert:bool pubupdate:bool pubdelete:bool
       pubtruncate:bool pubviaroot:bool`,
    ),
    empty(6237, 'pg_publication_namespace', 'oid pnpubid pnnspid'),
    empty(6106, 'pg_publication_rel', 'oid prpubid prrelid prqual:pg_node_tree prattrs:int2vector'),
    empty(
      12068,
      'pg_publication_tables',
      'pubname:name schemaname:name tablename:name attnames:_name rowfilter:text',
    ),
    empty(
      3541,
      'pg_range',
      'rngtypid rngsubtype rngmultitypid rngcollation rngsubopc rngcanonical:regproc rngsubdiff:regproc',
    ),
    empty(12023, 'pg_rules', 'schemaname:name tablename:name rulename:name definition:text'),
    empty(3596, 'pg_seclabel', 'objoid classoid objsubid:int4 provider:text label:text'),
    empty(
      12099,
      'pg_seclabels',
      'objoid classoid objsubid:int4 objtype:text objnamespace objname:text provider:text label:text',
    ),
    empty(1214, 'pg_shdepend', 'dbid classid objid objsubid:int4 refclassid refobjid deptype:char'),
    empty(2396, 'pg_shdescription', 'objoid classoid description:text'),
    empty(3592, 'pg_shseclabel', 'objoid classoid provider:text label:text'),
    empty(
      3381,
      'pg_statistic_ext',
      `oid stxrelid stxname:name stxnamespace stxowner stxstattarget:int4 stxkeys:int2vector stxkind:_char
       stxexprs:pg_node_tree`,
    ),
    empty(
      6100,
      'pg_subscription',
      `oid subdbid subskiplsn:text subname:name subowner subenabled:bool subbinary:bool substream:bool
       subtwophasestate:char subdisableonerr:bool subconninfo:text subslotname:name subsynccommit:text
       subpublications:_text`,
    ),
    empty(3576, 'pg_transform', 'oid trftype trflang trffromsql:regproc trftosql:regproc'),
    empty(3602, 'pg_ts_config', 'oid cfgname:name cfgnamespace cfgowner cfgparser'),
    empty(3600, 'pg_ts_dict', 'oid dictname:name dictnamespace dictowner dicttemplate dictinitoption:text'),
    empty(
      3601,
      'pg_ts_parser',
      `oid prsname:name prsnamespace prsstart:regproc prstoken:regproc prsend:regproc prsheadline:regproc
       prslextype:regproc`,
    ),
    empty(3764, 'pg_ts_template', 'oid tmplname:name tmplnamespace tmplinit:regproc tmpllexize:regproc'),
    empty(1418, 'pg_user_mapping', 'oid umuser umserver umoptions:_text'),
    empty(12327, 'pg_user_mappings', 'umid srvid srvname:name umuser usename:name umoptions:_text'),
  ];
}
