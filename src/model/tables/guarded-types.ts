import { typeMatcher } from '../type-pattern.js';

/**
 * Types through which a caller could widen their own rights, or read or redirect a credential.
 * Patterns, so that a later NIOS release's additions to these families are guarded too.
 */
export const isAdminType = typeMatcher(
  [
    // Accounts, rights and approvals
    'admin*,permission,userprofile,approvalworkflow,authpolicy,*authservice,*_auth_service',
    // Logins, keys and certificates
    'awsuser,azureuser,gcpuser,ftpuser,snmpuser,kerberoskey,hsm:*,*certificate,*credential*',
    'mastergrid,*license*,rir:organization,parentalcontrol:subscriber',
    // Systems that the grid logs in to
    '*:endpoint,allendpoints,notification:*,*:cloudclient,msserver,msserver:dhcp,msserver:dns',
    'discovery:gridproperties,discovery:memberproperties,discovery:diagnostictask',
    // The database as a whole
    'db_objects,dbsnapshot,request',
  ].join(','),
);

/** An import task, once changed, loads a file into objects of any type. */
export const isFileType = typeMatcher('fileop,csvimporttask');
