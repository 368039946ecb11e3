import type { GatewayParts } from '../gateway-parts.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/** Gives Envelop the schema, and the next one at each reload, so that plugins hear of it. */
export function useServedSchema({ served, events }: GatewayParts): GatewayPlugin {
  return {
    onPluginInit({ setSchema }) {
      setSchema(served().schema);
      events.on('reload', () => setSchema(served().schema));
    },
    // Envelop takes its schema at this same moment, so an operation never mixes two.
    onEnveloped: ({ extendContext }) => extendContext({ served: served() }),
  };
}
