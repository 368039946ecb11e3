import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { gatewayOptions } from '../../server/options/gateway-options.js';
import { faultsOf, OptionsError } from '../../server/options/options-error.js';
import { toError } from '../../wapi/gateway-error.js';

const moduleOptions = gatewayOptions.pick({ plugins: true, extendSchema: true });
const members = z.record(z.string(), z.unknown());

/**
 * Loads the module that `--config` names, for the two options that are code and so can be no
 * setting. They are its named exports, or the members of its default export.
 */
export async function loadConfigModule(
  path: string | undefined,
): Promise<z.output<typeof moduleOptions>> {
  if (path === undefined) return moduleOptions.parse({});
  const subject = `--config names "${path}", which`;
  if (!existsSync(path)) throw new Error(`${subject} does not exist.`);
  const exported: unknown = await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw new Error(`${subject} failed to load: ${toError(error).message}`, { cause: error });
  });
  const { default: main, ...named } = members.parse(Object.assign({}, exported));
  // A module may export helpers of its own, but an option such as readOnly must not be dropped.
  const given = {
    ...Object.fromEntries(Object.entries(named).filter(([name]) => name in gatewayOptions.shape)),
    ...members.safeParse(main).data,
  };
  if (Object.keys(given).length === 0) {
    throw new Error(`${subject} exports neither "plugins" nor "extendSchema".`);
  }
  const { data, error } = moduleOptions.safeParse(given);
  if (data) return data;
  throw new OptionsError(
    faultsOf(error).map(({ option, problem }) => ({
      option: `${option} in ${path}`,
      problem:
        option in moduleOptions.shape || option.includes('.')
          ? problem
          : 'has no effect there: the module gives "plugins" and "extendSchema", and settings give the rest.',
    })),
  );
}
