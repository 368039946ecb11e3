import { rowsOf } from '../rows.js';

// In this folder a key is `type.field`, where the type may have a `*`, or a field alone for all
// types. The first key that fits is used, so the narrower ones come first.

/** Fields that DNS and address objects share. */
export const COMMON_FIELDS = rowsOf(`
  addressac._ref A named ACL that stands in this place. Such an entry has no other member.
  addressac.address An address, a network as a CIDR, or "Any".
  addressac.permission Whether those clients are let in or kept out.
  tsig_key The secret of a TSIG key, in base64.
  tsig_key_alg The algorithm of the TSIG key.
  tsig_key_name The name of the TSIG key.
  allow_telnet Whether discovery may fall back from SSH to Telnet.
  cli_credentials The logins with which discovery reaches the device's command line.
  cloud_info Which cloud platform and tenant it belongs to.
  comment A free-text note.
  creation_time When it was made.
  device_description What the device is for.
  device_location Where the device is.
  device_type What kind of device it is.
  device_vendor Who made the device.
  disable Whether it is switched off.
  disable_discovery Whether discovery leaves it alone.
  discover_now_status How far a discovery that was started by hand has got.
  discovered_bgp_as The BGP autonomous system that discovery found.
  discovered_bridge_domain The bridge domain that discovery found.
  discovered_data What discovery knows of the device at the address.
  discovered_tenant The tenant that discovery found.
  discovered_vlan_id The VLAN numbers that discovery found, with commas between.
  discovered_vlan_name The VLAN names that discovery found, with commas between.
  discovered_vrf_description The description of the VRF that discovery found.
  discovered_vrf_name The name of the VRF that discovery found.
  discovered_vrf_rd The route distinguisher of the VRF that discovery found.
  discovery_basic_poll_settings How discovery polls its devices.
  discovery_blackout_setting When discovery must pause.
  discovery_engine_type Which kind of discovery found it.
  discovery_member The member that runs discovery on it.
  enable_discovery Whether discovery runs on it.
  enable_immediate_discovery Whether discovery runs on it at once.
  endpoint_sources The outside systems that supply data on its clients.
  extattrs Extensible attributes.
  federated_realms The realms in Infoblox's cloud IPAM that it belongs to.
  mgm_private Whether it is kept from the master grid.
  mgm_private_overridable Whether \`mgmPrivate\` can be set here.
  ms_ad_user_data How many Active Directory users are active on it.
  network_view The name of the network view.
  port_control_blackout_setting When ports must not be reconfigured.
  reserved_interface,reserved_port The switch port that is reserved for the address.
  restart_if_needed Whether the write also restarts the services that it concerns.
  same_port_control_discovery_blackout Whether port control pauses when discovery does.
  snmp3_credential The SNMPv3 login with which discovery reaches the device.
  snmp_credential The SNMP community with which discovery reaches the device.
  subscribe_settings What is fetched from Cisco ISE on its clients.
  use_cli_credentials Whether \`cliCredentials\` applies in place of the inherited value.
  use_snmp3_credential Whether \`snmp3Credential\` applies in place of the inherited value.
  use_snmp_credential Whether \`snmpCredential\` applies in place of the inherited value.
  view.name,networkview.name Its name, by which other objects refer to it.
  view.is_default,networkview.is_default Whether it is used where no view is named.
  view The name of the DNS view.
`);

/** Units and scales. They are added to the grid's own text too, which often has them wrong. */
export const UNITS = rowsOf(`
  utilization,dhcp_utilization In thousandths: 953 is 95.3%. It can be 15 minutes old.
  high_water_mark,high_water_mark_reset,low_water_mark,low_water_mark_reset In percent.
  split_scope_exclusion_percent In percent.
  ttl,*_ttl,soa_expire,soa_refresh,soa_retry,notify_delay In seconds.
  pxe_lease_time,lease_scavenge_time,*preferred_lifetime,valid_lifetime In seconds.
  dns_integrity_frequency In seconds.
  edns_udp_size,max_udp_size In bytes.
`);
