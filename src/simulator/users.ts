/** A right to the objects that fit all that it names. One that names nothing is the user's default. */
export interface Permission {
  /** `deny` also hides the objects. */
  access: 'deny' | 'read' | 'write';
  view?: string;
  networkView?: string;
  /** The zone, its records and the zones below it. */
  zone?: string;
  /** All that lies within this CIDR. */
  network?: string;
}

export interface SimulatorUser {
  name: string;
  password: string;
  readOnly?: boolean;
  /** The user's writes become tasks that wait for a superuser's approval. */
  needsApproval?: boolean;
  /** Object types that answer this user with a 403. */
  deniedTypes?: readonly string[];
  /** DNS views and network views whose objects this user cannot see. */
  hiddenViews?: readonly string[];
  /** The most specific one decides. What none of them covers may be read. */
  permissions?: readonly Permission[];
  /** With `false`, the login is good but every call gets a 403. */
  apiAccess?: boolean;
  /** By default, a user with none of the limits above. */
  superuser?: boolean;
}

export const ADMIN: SimulatorUser = { name: 'admin', password: 'infoblox' };

export function isSuperuser(user: SimulatorUser): boolean {
  const limits = [
    user.readOnly,
    user.needsApproval,
    user.deniedTypes,
    user.hiddenViews,
    user.permissions,
  ];
  return user.superuser ?? !limits.some(Boolean);
}
