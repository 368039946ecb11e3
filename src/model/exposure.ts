import { OWNER_OF_PART } from './tables/quirks.js';
import { type TypeMatcher, typeMatcher } from './type-pattern.js';

/** The type whose scope and exposure govern this one: a host's addresses go with the host. */
export function governingType(wapiType: string): string {
  return OWNER_OF_PART.get(wapiType) ?? wapiType;
}

/** Which types a `WAPI_OBJECTS` list exposes. Global search has no objects of its own to hide. */
export function exposureMatcher(objects = ''): TypeMatcher {
  const matches = typeMatcher(objects);
  return (wapiType) => wapiType === 'search' || matches(governingType(wapiType));
}
