import { governingType } from '../model/type-pattern.js';
import type { Model } from '../model/model.js';
import { GatewayError } from '../wapi/gateway-error.js';
import type { Access } from './operation.js';

export type Right = 'read' | 'write';

export function isAllowed(model: Model, access: Access, right: Right, wapiType: string): boolean {
  const type = governingType(wapiType);
  return model.exposes(type) && (right === 'read' ? access.canRead(type) : access.canWrite(type));
}

/** Every path to an object ends here, so that scopes and `WAPI_OBJECTS` hold on all of them. */
export function authorize(model: Model, access: Access, right: Right, wapiType: string): void {
  if (isAllowed(model, access, right, wapiType)) return;
  throw new GatewayError(
    'FORBIDDEN',
    model.exposes(wapiType)
      ? `Your scopes do not allow you to ${right} "${governingType(wapiType)}" objects.`
      : `This gateway does not expose "${wapiType}" objects (WAPI_OBJECTS).`,
  );
}
