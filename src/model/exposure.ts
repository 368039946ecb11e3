export { governingType } from './type-pattern.js';
