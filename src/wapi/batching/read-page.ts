export { type GridPage, readPage } from './read.js';
