export type { RequestHead, RequestState as Exchange } from './request-state.js';
