export { listenFailure } from './listen.js';
