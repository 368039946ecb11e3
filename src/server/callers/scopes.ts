export { EVERY_SCOPE } from '../options/scopes.js';
