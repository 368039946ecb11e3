import { z } from 'zod';
import { ROOT_SCHEMA_CALL, type WapiConnection } from './connection.js';
import { GatewayError } from './gateway-error.js';
import { compareVersions } from './address.js';

/** Published clients ask under 1.1. The others are for a grid that has dropped the old versions. */
export const PROBE_VERSIONS = ['1.1', '2.7', '2.13'] as const;

const rootSchema = z.object({ supported_versions: z.array(z.string()) });

/** The wanted version if the grid supports it. With none wanted, the grid's highest. */
export async function findVersion(
  connect: (version: string) => WapiConnection,
  origin: string,
  wanted: string | undefined,
): Promise<string> {
  for (const version of wanted === undefined ? PROBE_VERSIONS : [wanted, ...PROBE_VERSIONS]) {
    const highest = await askForHighest(connect(version), origin);
    if (highest === undefined) continue;
    if (wanted === undefined || version === wanted) return wanted ?? highest;
    throw new Error(
      `The grid does not support WAPI ${wanted}: set WAPI_VERSION (or the version in WAPI_URL) to one that it has, such as its highest, ${highest}.`,
    );
  }
  throw new Error(
    `The grid at ${origin} refused every WAPI version that was tried: set WAPI_VERSION to one that it supports.`,
  );
}

/** Resolves to undefined when the grid does not know the version under which it is asked. */
async function askForHighest(
  connection: WapiConnection,
  origin: string,
): Promise<string | undefined> {
  let answer: unknown;
  try {
    answer = await connection.send(ROOT_SCHEMA_CALL);
  } catch (error) {
    if (!(error instanceof GatewayError)) throw error;
    if (error.wapi?.status === 400 && /version/i.test(error.wapi.text)) return undefined;
    throw new Error(explain(error, origin), { cause: error });
  }
  const versions = rootSchema.safeParse(answer).data?.supported_versions ?? [];
  const highest = versions.sort(compareVersions).at(-1);
  if (highest !== undefined) return highest;
  throw new Error(`${origin} does not answer as a grid does: set WAPI_URL to the Grid Master.`);
}

function explain({ code, message }: GatewayError, origin: string): string {
  if (code === 'UNAUTHENTICATED') {
    return `The grid at ${origin} refused the login: check WAPI_USERNAME and WAPI_PASSWORD.`;
  }
  if (code === 'FORBIDDEN') {
    return `The grid at ${origin} refused access: give the group of WAPI_USERNAME API access, or wait if failed logins have locked the grid.`;
  }
  const namesItsRemedy = code === 'LIMIT_EXCEEDED' || /WAPI_(?:URL|CERT|PROXY)/.test(message);
  if (namesItsRemedy) return message;
  return `${message.slice(0, -1)}; check that WAPI_URL (${origin}) is the Grid Master's address.`;
}
