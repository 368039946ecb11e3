import { DEFAULT_LIMITS } from '../../server/options/limits.js';
import * as read from './value-readers.js';

export interface Setting {
  readonly name: string;
  /** The path of the option that it sets. */
  readonly option: string;
  readonly read: read.ValueReader;
  /** It has a `_FILE` form, and no flag, since other users can see a command line. */
  readonly isSecret?: boolean;
  /** The variables of Ansible and Terraform that stand in for it. */
  readonly fallbacks?: readonly string[];
}

/** How to reach the grid. */
export const GRID_SETTINGS: readonly Setting[] = [
  {
    name: 'WAPI_URL',
    option: 'wapi.url',
    read: read.asText,
    fallbacks: ['INFOBLOX_HOST', 'INFOBLOX_SERVER'],
  },
  { name: 'WAPI_VERSION', option: 'wapi.version', read: read.asText },
  {
    name: 'WAPI_USERNAME',
    option: 'wapi.username',
    read: read.asText,
    isSecret: true,
    fallbacks: ['INFOBLOX_USERNAME'],
  },
  {
    name: 'WAPI_PASSWORD',
    option: 'wapi.password',
    read: read.asIs,
    isSecret: true,
    fallbacks: ['INFOBLOX_PASSWORD'],
  },
  { name: 'WAPI_CA_FILE', option: 'wapi.ca', read: read.asFileText },
  { name: 'WAPI_CERT_FINGERPRINT', option: 'wapi.fingerprint', read: read.asText },
  { name: 'WAPI_INSECURE', option: 'wapi.insecure', read: read.asFlag },
  { name: 'WAPI_PROXY', option: 'wapi.proxy', read: read.asText, isSecret: true },
  { name: 'WAPI_BATCH_SIZE', option: 'wapi.batchSize', read: read.asNumber },
  { name: 'WAPI_CONCURRENCY', option: 'wapi.concurrency', read: read.asNumber },
  { name: 'WAPI_TIMEOUT_MS', option: 'wapi.timeoutMs', read: read.asNumber },
  { name: 'WAPI_QUEUE_SIZE', option: 'wapi.queueSize', read: read.asNumber },
  { name: 'MAX_SESSIONS', option: 'wapi.maxSessions', read: read.asNumber },
];

export const SNAPSHOT_SETTING: Setting = {
  name: 'WAPI_SCHEMA_FILE',
  option: 'snapshot',
  read: read.asSnapshotFile,
};

export const OBJECTS_SETTING: Setting = {
  name: 'WAPI_OBJECTS',
  option: 'objects',
  read: read.asText,
};

/** What the GraphQL schema holds. */
export const SHAPE_SETTINGS: readonly Setting[] = [
  OBJECTS_SETTING,
  { name: 'WAPI_HIDDEN_FIELDS', option: 'hiddenFields', read: read.asText },
  { name: 'READ_ONLY', option: 'readOnly', read: read.asFlag },
  { name: 'DELETE_CASCADES', option: 'deleteCascades', read: read.asFlag },
  { name: 'FEDERATION', option: 'federation', read: read.asFlag },
];

/** Who may call, and from where. */
const DEPLOYMENT_SETTINGS: readonly Setting[] = [
  { name: 'HOST', option: 'listen.host', read: read.asText },
  { name: 'TLS_CERT_FILE', option: 'listen.cert', read: read.asFileText },
  { name: 'TLS_KEY_FILE', option: 'listen.key', read: read.asFileText },
  { name: 'AUTH', option: 'auth.mode', read: read.asWord },
  { name: 'AUTH_TOKENS', option: 'auth.tokens', read: read.asTokens, isSecret: true },
  { name: 'WAPI_ACCOUNTS', option: 'wapi.accounts', read: read.asAccounts, isSecret: true },
  { name: 'JWT_ISSUER', option: 'auth.issuer', read: read.asText },
  { name: 'JWT_AUDIENCE', option: 'auth.audience', read: read.asText },
  { name: 'JWT_JWKS_URL', option: 'auth.jwksUrl', read: read.asText },
  { name: 'JWT_SCOPE_CLAIM', option: 'auth.scopeClaim', read: read.asText },
  { name: 'AUTH_NONE_SCOPES', option: 'auth.scopes', read: read.asScopes },
  { name: 'AUTH_NONE_ALLOW_REMOTE', option: 'auth.allowRemote', read: read.asFlag },
  { name: 'REDIS_URL', option: 'redisUrl', read: read.asText, isSecret: true },
];

export const DEMO_SETTINGS: readonly Setting[] = [
  { name: 'PORT', option: 'listen.port', read: read.asNumber },
  { name: 'DRAIN_TIMEOUT_MS', option: 'listen.drainTimeoutMs', read: read.asNumber },
  { name: 'BASE_PATH', option: 'basePath', read: read.asText },
  { name: 'CORS_ORIGINS', option: 'corsOrigins', read: read.asList },
  { name: 'ALLOWED_HOSTS', option: 'allowedHosts', read: read.asList },
  { name: 'EXPLORER', option: 'explorer', read: read.asFlag },
  { name: 'JIT', option: 'jit', read: read.asFlag },
  { name: 'LOG_LEVEL', option: 'logLevel', read: read.asWord },
  {
    name: 'PERSISTED_OPERATIONS_FILE',
    option: 'persistedOperations.manifest',
    read: read.asJsonFile,
  },
  { name: 'PERSISTED_OPERATIONS_ONLY', option: 'persistedOperations.only', read: read.asFlag },
  ...SHAPE_SETTINGS,
  ...Object.keys(DEFAULT_LIMITS).map((limit) => ({
    name: limit.replace(/[A-Z]/g, '_$&').toUpperCase(),
    option: `limits.${limit}`,
    read: read.asNumber,
  })),
];

export const ALL_SETTINGS: readonly Setting[] = [
  ...GRID_SETTINGS,
  SNAPSHOT_SETTING,
  ...DEPLOYMENT_SETTINGS,
  ...DEMO_SETTINGS,
];

/** Each name under which a setting can be given. */
export function namesOf({ name, isSecret }: Setting): string[] {
  return isSecret ? [name, `${name}_FILE`] : [name];
}
